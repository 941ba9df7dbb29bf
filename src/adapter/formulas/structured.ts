import { formatSheetPrefix } from '../../formula/sheet-names.js'
import { parseStructured, rowsOfSections, type Structured } from '../../formula/structured.js'
import type { Token } from '../../formula/tokens.js'
import { formatFixedArea } from '../../formula/written-range.js'
import { areaHasCell, formatColumn, type SheetArea } from '../../grid/address.js'
import type { SheetCell } from '../cells/areas.js'
import { named } from '../draft/layout.js'
import { bodyOf, type Table } from '../draft/tables.js'
import type { WorkbookLayout } from '../driver.js'
import { findColumn } from '../resolve/lookup.js'

/** The cells that a structured reference covers, all data rows for `thisRow`; undefined if the table has no such rows. */
export function structuredArea(table: Table, { columns, sections }: Structured): SheetArea | undefined {
  const { area } = table
  const body = bodyOf(table)
  const rows = rowsOfSections({ area, firstData: body.top, lastData: body.bottom }, sections)
  const indexes = columns.map((column) => area.left + findColumn(table, column))
  const [left, right] = indexes.length > 0 ? [Math.min(...indexes), Math.max(...indexes)] : [area.left, area.right]
  return rows && { sheetName: area.sheetName, top: rows[0], left, bottom: rows[1], right }
}

/** A structured reference together with its table. */
export interface TablePart extends Structured {
  readonly owner: Table
}

/** The table part that a token names. `nearby` has tables that the layout does not declare, by lower-case name. */
export function tablePartOf(
  token: Token,
  layout: WorkbookLayout,
  at: SheetCell | undefined,
  nearby?: ReadonlyMap<string, Table>,
): TablePart | undefined {
  if (token.type === 'range_named') {
    const owner = named(layout.tables, token.value)
    return owner && { owner, table: owner.name, columns: [], sections: [], thisRow: false }
  }
  const parsed = token.type === 'structured' ? parseStructured(token.value) : undefined
  if (!parsed) return undefined
  const around = ({ area }: Table): boolean => area.sheetName === at?.sheetName && areaHasCell(area, at.row, at.column)
  const owner =
    (parsed.table ? named(layout.tables, parsed.table) : layout.tables.find(around)) ??
    nearby?.get(parsed.table.toLowerCase())
  return owner && { ...parsed, owner }
}

/** A table part in A1 form, as it reads from `row` of `ownSheet`. */
export function lowerTablePart(part: TablePart, ownSheet: string | undefined, row = 0): string {
  const area = structuredArea(part.owner, part)
  if (!area) return '#REF!'
  if (!part.thisRow) return formatFixedArea(area, ownSheet, 'range')
  const prefix = area.sheetName === ownSheet ? '' : formatSheetPrefix(area.sheetName)
  const [first, last] = [area.left, area.right].map((column) => `$${formatColumn(column)}${row + 1}`)
  return prefix + (first === last ? [first] : [first, last]).join(':')
}
