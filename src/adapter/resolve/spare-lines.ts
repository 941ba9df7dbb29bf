import { rangesOn } from '../../formula/references.js'
import { areaHasCell, heightOf, intersectAreas, widthOf, type SheetArea } from '../../grid/address.js'
import { isCellError } from '../../grid/values.js'
import { groupBy } from '../cells/areas.js'
import { isVisible } from '../cells/content.js'
import type { BookView } from '../draft/draft.js'
import { bodyOf, type Table } from '../draft/tables.js'
import type { DriverCell } from '../driver.js'
import { readsOwnRow } from './row-formulas.js'

/** Whether the table's only data row is the blank one that keeps it valid. It may hold the calculated columns. */
export async function isEmptyTable(view: BookView, table: Table): Promise<boolean> {
  const body = bodyOf(table)
  if (body.top !== body.bottom) return body.top > body.bottom
  const cells = await view.read(body)
  return cells.length < table.columnNames.length && cells.every(readsOwnRow)
}

/** How many of a table's last data rows hold no record, but wait for one as the lines of a template do. */
export async function countSpareLines(view: BookView, table: Table): Promise<number> {
  const body = bodyOf(table)
  if (await isEmptyTable(view, table)) return Math.max(0, heightOf(body))
  let row = body.bottom
  let numbered = 0
  for (let height = 2; row >= body.top; height *= 8) {
    const top = Math.max(body.top, row - height + 1)
    const lines = groupBy(await view.read({ ...body, top: Math.max(0, top - 1), bottom: row }), (cell) => cell.row)
    for (; row >= top; row--) {
      const kind = kindOfLine(lines.get(row) ?? [], lines.get(row - 1) ?? [], body)
      // One line with only its number may as well be a record that has nothing else yet.
      if (kind === 'record') return body.bottom - row === 1 && numbered === 1 ? 0 : body.bottom - row
      if (kind === 'numbered') numbered++
    }
  }
  return heightOf(body)
}

function kindOfLine(
  cells: readonly DriverCell[],
  above: readonly DriverCell[],
  body: SheetArea,
): 'record' | 'numbered' | 'spare' {
  const visible = cells.filter(isVisible)
  if (visible.length === 0) return 'spare'
  if (visible.length === widthOf(body) || !visible.some(readsOwnRow)) return 'record'
  const isLineNumber = ({ row, column, value }: DriverCell): boolean =>
    column === body.left && value === row - body.top + 1
  // A balance that is carried forward shows nothing new.
  const showsNothing = ({ column, value }: DriverCell): boolean =>
    !value ||
    isCellError(value) ||
    /^[\s-]*$/.test(String(value)) ||
    above.some((cell) => cell.column === column && cell.value === value && typeof value === 'number')
  const formulas = visible.filter(({ formula }) => formula !== undefined)
  const isIdle = visible.every((cell) => isLineNumber(cell) || (cell.formula !== undefined && showsNothing(cell)))
  // Where every result only repeats the one above, the list is calculated throughout and has no inputs to wait for.
  if (!isIdle || !formulas.some((cell) => readsBlankOfRow(cell, visible, body))) return 'record'
  return formulas.length < visible.length ? 'numbered' : 'spare'
}

function readsBlankOfRow({ formula = '', row }: DriverCell, filled: readonly DriverCell[], body: SheetArea): boolean {
  if (formula.includes('[')) return true
  return rangesOn(formula, body.sheetName, body.sheetName).some((range) => {
    const read = intersectAreas(range, { ...body, top: row, bottom: row })
    return read !== undefined && filled.filter(({ column }) => areaHasCell(read, row, column)).length < widthOf(read)
  })
}
