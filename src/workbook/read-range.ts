import { heightOf, MAX_COLUMNS, MAX_ROWS, widthOf, type Area } from '../grid/address.js'
import { SheetplanError } from '../grid/errors.js'
import { limitExceeded } from '../grid/limits.js'
import { didYouMean, matchByName } from '../grid/matching.js'
import { parseSheetArea } from '../formula/sheet-names.js'
import { findSheet } from './find-sheet.js'
import type { Book } from './store/book.js'
import type { Sheet } from './store/sheet.js'

/** Rows of whatever `read` takes from each cell of a range, a name or a table. */
export function readRange<T>(
  book: Book,
  range: string,
  maxFilledCells: number,
  read: (sheet: Sheet, row: number, column: number) => T,
): T[][] {
  const { sheet, area: asked } = locate(book, range)
  const area = withoutEmptyEnds(sheet, asked)
  const [height, width] = [heightOf(area), widthOf(area)]
  if (height * width > maxFilledCells) {
    throw limitExceeded('maxFilledCells', maxFilledCells, `${range} has ${height * width} cells`)
  }
  const rows: T[][] = []
  for (let row = area.top; row <= area.bottom; row++) {
    const cells: T[] = []
    for (let column = area.left; column <= area.right; column++) cells.push(read(sheet, row, column))
    rows.push(cells)
  }
  return rows
}

function locate(book: Book, range: unknown): { sheet: Sheet; area: Area } {
  const text = typeof range === 'string' ? range : ''
  const { sheets, names, tables } = book.layout
  const globalNames = names.filter(({ scope }) => !scope)
  const [table] = matchByName(text, tables, ({ name }) => name)
  if (table) return table
  const area = parseSheetArea(matchByName(text, globalNames, ({ name }) => name)[0]?.formula ?? text)
  const sheetName = area?.sheetName ?? (sheets.length === 1 ? sheets[0]?.name : undefined)
  if (area && sheetName !== undefined) return { sheet: findSheet(book, sheetName), area }
  const near = didYouMean(
    text,
    [...globalNames, ...tables].map(({ name }) => name),
  )
  throw new SheetplanError(
    'invalid_address',
    `Expected a range with its sheet, such as Sheet1!A1:B2, or the name of one, but found "${String(range)}".${near}`,
  )
}

/** A range that runs to the edge of the grid, such as `A:B`, ends at its last filled row or column. */
function withoutEmptyEnds(sheet: Sheet, area: Area): Area {
  if (area.bottom < MAX_ROWS - 1 && area.right < MAX_COLUMNS - 1) return area
  let [bottom, right] = [area.top, area.left]
  for (let column = area.left; column <= area.right && column < sheet.columns.length; column++) {
    const last = sheet.columns[column]?.lastFilledRow() ?? -1
    if (last >= area.top) [bottom, right] = [Math.max(bottom, last), column]
  }
  return {
    ...area,
    bottom: area.bottom === MAX_ROWS - 1 ? bottom : area.bottom,
    right: area.right === MAX_COLUMNS - 1 ? right : area.right,
  }
}
