import { rangesOn } from '../../formula/references.js'
import { areaHasCell, formatAddress, heightOf, intersectAreas, widthOf, type SheetArea } from '../../grid/address.js'
import { isCellError } from '../../grid/values.js'
import { groupBy } from '../cells/areas.js'
import { isVisible } from '../cells/content.js'
import type { BookView } from '../draft/draft.js'
import { bodyOf, type Table } from '../draft/tables.js'
import type { DriverCell } from '../driver.js'
import { readsOwnRow } from './row-formulas.js'

/**
 * Whether the table has only the blank row that keeps it valid, which may hold the calculated columns. With a running
 * balance there are two, since its first row has another formula than the rest.
 */
export async function isEmptyTable(view: BookView, table: Table): Promise<boolean> {
  const body = bodyOf(table)
  if (body.top > body.bottom || heightOf(body) > 2) return body.top > body.bottom
  const cells = await view.read(body)
  const lines = [...groupBy(cells, ({ row }) => row).values()]
  const waits = (line: readonly DriverCell[]): boolean =>
    line.length < widthOf(body) &&
    line.every((cell) => cell.formula !== undefined || isLineNumber(cell, body)) &&
    (line.some((cell) => readsBlankOfRow(cell, line, body)) || (heightOf(body) === 1 && line.every(readsOwnRow)))
  return lines.every(waits)
}

/** The number of the line in the list's first column, typed or counted on from the line above. */
function isLineNumber({ row, column, value, formula }: DriverCell, body: SheetArea): boolean {
  const counts = formula?.replaceAll(' ', '') === `${formatAddress(row - 1, column)}+1`
  return column === body.left && (counts || value === row - body.top + 1)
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
  if (visible.length === widthOf(body)) return 'record'
  if (visible.every((cell) => isLineNumber(cell, body))) return visible[0]?.formula === undefined ? 'numbered' : 'spare'
  if (!visible.some(readsOwnRow)) return 'record'
  // A balance that is carried forward shows nothing new.
  const showsNothing = ({ column, value }: DriverCell): boolean =>
    !value ||
    isCellError(value) ||
    /^[\s-]*$/.test(String(value)) ||
    above.some((cell) => cell.column === column && cell.value === value && typeof value === 'number')
  const formulas = visible.filter(({ formula }) => formula !== undefined)
  const isIdle = visible.every((cell) => isLineNumber(cell, body) || (cell.formula !== undefined && showsNothing(cell)))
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

/** The data rows that hold records. With none, `bottom` is one less than `top`. */
export async function recordsOf(view: BookView, table: Table): Promise<SheetArea> {
  const body = bodyOf(table)
  return { ...body, bottom: body.bottom - (await countSpareLines(view, table)) }
}
