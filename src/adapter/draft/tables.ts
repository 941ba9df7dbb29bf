import { copyFormula, splitReferences } from '../../formula/references.js'
import { formatSheetArea } from '../../formula/sheet-names.js'
import { areaOfRange, rangeOfArea, widthOf, type SheetArea } from '../../grid/address.js'
import { shiftIndex } from '../../grid/axis-edit.js'
import type { OpOf, TableRecord } from '../../plan/ops/types.js'
import type { DriverTable } from '../driver.js'
import { followArea, followFormula, type Move } from './moves.js'

/** A declared table, or plain cells under a header row, which have an empty name. */
export interface Table extends DriverTable {
  /** A row that is no record lies between its headers and its data: a blank one, units or totals. */
  readonly spacerRow?: boolean
}

export function isDeclared(table: Table): boolean {
  return table.name !== ''
}

export function showTable(table: Table): string {
  return isDeclared(table) ? `table ${table.name}` : `the table at ${formatSheetArea(table.area)}`
}

/** The data rows. With none, `bottom` is one less than `top`. */
export function bodyOf({ area, headerRow, spacerRow = false, totalsRow }: Table): SheetArea {
  return { ...area, top: area.top + Number(headerRow) + Number(spacerRow), bottom: area.bottom - Number(totalsRow) }
}

export function columnOf(area: SheetArea, index: number): SheetArea {
  return { ...area, left: area.left + index, right: area.left + index }
}

export function tableOfRecord(record: TableRecord): Table {
  const { name, columnNames, headerRow, totalsRow } = record
  return { name, area: areaOfRange(record), columnNames, headerRow, totalsRow }
}

export function opForTable({ name, area, columnNames, headerRow, totalsRow }: Table): OpOf<'upsertTable'> {
  return { kind: 'upsertTable', table: { name, ...rangeOfArea(area), columnNames, headerRow, totalsRow } }
}

/** A table after a move; undefined if it is gone. */
export function followTable(table: Table, move: Move): Table | undefined {
  const area = followArea(table.area, move)
  if (!area) return undefined
  const edit = 'edit' in move && area !== table.area ? move.edit : undefined
  const newIndex = (axis: string, index: number): number | undefined =>
    edit?.axis === axis ? shiftIndex(index, edit) : index
  const moved = {
    ...table,
    area,
    headerRow: table.headerRow && newIndex('row', table.area.top) !== undefined,
    ...(table.spacerRow && { spacerRow: newIndex('row', table.area.top + 1) !== undefined }),
    totalsRow: table.totalsRow && newIndex('row', table.area.bottom) !== undefined,
  }
  const rearranged = <T>(items: readonly T[], filler: T): T[] => {
    const result = new Array<T>(widthOf(area)).fill(filler)
    items.forEach((item, i) => {
      const at = (newIndex('column', table.area.left + i) ?? -1) - area.left
      if (at >= 0 && at < result.length) result[at] = item
    })
    return result
  }

  // A column formula reads as in the first data row, which may be deleted. So it is followed in a row that stays.
  const body = bodyOf(table)
  let row = body.top
  while (row < body.bottom && newIndex('row', row) === undefined) row++
  const back = bodyOf(moved).top - (newIndex('row', row) ?? row)
  const formulas = table.columnFormulas?.map((formula) => {
    if (formula === undefined) return formula
    const inRow = copyFormula(splitReferences(formula), row - body.top, 0)
    return copyFormula(splitReferences(followFormula(inRow, body.sheetName, move, { row, column: body.left })), back, 0)
  })
  return {
    ...moved,
    columnNames: rearranged(table.columnNames, ''),
    columnFormulas: formulas && rearranged(formulas, undefined),
  }
}
