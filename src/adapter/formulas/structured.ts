import { parseStructRef } from '@borgar/fx'
import type { SheetArea } from '../../grid/address.js'
import { bodyOf, type Table } from '../draft/tables.js'
import { findColumn } from '../resolve/lookup.js'

/** A reference such as `Sales[Amount]` or `[@Amount]`, taken apart. */
export interface Structured {
  /** Empty for the table that the formula is in. */
  readonly table: string
  readonly columns: readonly string[]
  readonly sections: readonly string[]
  readonly thisRow: boolean
}

/** Undefined for other text, and for a table in another workbook. */
export function parseStructured(text: string): Structured | undefined {
  if (!text.endsWith(']')) return undefined
  // Excel lets `@` and `#` go unescaped inside a column's name, and fx does not.
  const parsed =
    parseStructRef(text) ?? parseStructRef(text.replace(/'.|(?<![[,] *)[@#]/gs, (sign) => sign.padStart(2, "'")))
  if (!parsed || (parsed.context?.length ?? 0) > 0) return undefined
  const { table = '', columns = [], sections = [] } = parsed
  return { table, columns, sections, thisRow: sections.includes('this row') }
}

export function formatStructured(tableName: string, columnName: string): string {
  const escaped = columnName.replace(/['#@[\]]/g, "'$&")
  // Spaces at the ends, and most punctuation, need a second pair of brackets.
  return /^\s|\s$|[,:]/.test(escaped) ? `${tableName}[[${escaped}]]` : `${tableName}[${escaped}]`
}

/** The cells that it covers, all data rows for `thisRow`; undefined if the table has no such rows. */
export function structuredArea(table: Table, { columns, sections, thisRow }: Structured): SheetArea | undefined {
  const { area } = table
  const body = bodyOf(table)
  const has = (section: string): boolean => sections.includes(section) || sections.includes('all')
  const hasData = has('data') || thisRow || sections.length === 0
  const top = has('headers') ? area.top : hasData ? body.top : body.bottom + 1
  const bottom = has('totals') ? area.bottom : hasData ? body.bottom : body.top - 1
  const indexes = columns.map((column) => area.left + findColumn(table, column))
  const [left, right] = indexes.length > 0 ? [Math.min(...indexes), Math.max(...indexes)] : [area.left, area.right]
  return top > bottom ? undefined : { sheetName: area.sheetName, top, left, bottom, right }
}
