import { formatSheetCell } from '../formula/sheet-names.js'
import { MAX_COLUMNS, MAX_ROWS } from '../grid/address.js'
import { SheetplanError } from '../grid/errors.js'
import { limitExceeded } from '../grid/limits.js'
import { isCellError, isDateInput, isLiteral, type CellContent, type DateInput } from '../grid/values.js'
import { dateInput } from '../plan/shapes/dates.js'
import { fits, isObject } from '../plan/shapes/shape.js'

/** The content of a new workbook. */
export interface WorkbookData {
  /** Each sheet's rows, from A1. A string is always text; a formula is `{ formula: 'B2*C2' }`, a date `{ date: '2024-01-15' }`. */
  readonly sheets: Readonly<Record<string, readonly (readonly (CellContent | DateInput)[])[]>>
  /** Defined names, each with formula text such as `Loan!B2`. A reference with no `$` is taken as absolute. */
  readonly names?: Readonly<Record<string, string>>
  /** Tables over cells of `sheets`. */
  readonly tables?: readonly WorkbookTableData[]
}

/** A table in a new workbook. */
export interface WorkbookTableData {
  /** The table's name. */
  readonly name: string
  /** The sheet that it is on. */
  readonly sheetName: string
  /** Its cells, header row first, such as `A1:D9`. */
  readonly range: string
  /** Whether the last row of `range` holds totals. */
  readonly totalsRow?: boolean
}

const errorValues = ['#NULL!', '#DIV/0!', '#VALUE!', '#REF!', '#NAME?', '#NUM!', '#N/A', '#SPILL!', '#CALC!']

export function invalidData(path: string, message: string): SheetplanError {
  return new SheetplanError('invalid_workbook_data', `${path}: ${message}`, { path })
}

/** Checks what the types promise, for callers without them. */
export function validateWorkbookData(data: unknown, maxFilledCells: number): asserts data is WorkbookData {
  const { sheets, names = {}, tables = [] } = isObject(data) ? data : ({} as Record<string, unknown>)
  if (!isObject(sheets) || Object.keys(sheets).length === 0) {
    throw invalidData('sheets', 'expected an object with the rows of at least one sheet.')
  }
  let filled = 0
  for (const [name, rows] of Object.entries(sheets)) {
    filled += countCells(name, rows)
    if (filled > maxFilledCells)
      throw limitExceeded('maxFilledCells', maxFilledCells, `The data has ${filled} or more cells`)
  }
  if (!isObject(names)) throw invalidData('names', 'expected an object of formula texts.')
  for (const [name, formula] of Object.entries(names)) {
    if (typeof formula !== 'string') throw invalidData(`names.${name}`, 'expected formula text, such as "Loan!B2".')
  }
  if (!Array.isArray(tables)) throw invalidData('tables', 'expected an array.')
  tables.forEach((table: unknown, index) => {
    if (isObject(table) && [table.name, table.sheetName, table.range].every((text) => typeof text === 'string')) return
    throw invalidData(`tables[${index}]`, 'expected name, sheetName and range, each a string.')
  })
}

function countCells(sheetName: string, rows: unknown): number {
  if (!Array.isArray(rows) || rows.length > MAX_ROWS) {
    throw invalidData(`sheets.${sheetName}`, `expected an array of at most ${MAX_ROWS} rows.`)
  }
  let filled = 0
  rows.forEach((cells: unknown, row) => {
    if (!Array.isArray(cells) || cells.length > MAX_COLUMNS) {
      throw invalidData(`sheets.${sheetName}[${row}]`, `expected an array of at most ${MAX_COLUMNS} cells.`)
    }
    cells.forEach((content: unknown, column) => {
      if (content === null || content === undefined) return
      filled++
      if (isContent(content)) return
      const found = content instanceof Date ? "a Date (write { date: '2024-01-15' })" : showUnknown(content)
      throw invalidData(
        `sheets.${sheetName}[${row}][${column}]`,
        `${formatSheetCell(sheetName, row, column)} can hold a finite number, a string, a boolean, null, ` +
          `{ date }, { formula } or { error } with a spreadsheet error, but found ${found}.`,
      )
    })
  })
  return filled
}

function isContent(content: unknown): boolean {
  if (isLiteral(content)) return true
  if (isDateInput(content)) return fits(dateInput, content)
  if (isObject(content) && 'formula' in content) return typeof content.formula === 'string'
  return isCellError(content) && errorValues.includes(content.error)
}

function showUnknown(content: unknown): string {
  if (isCellError(content)) return content.error
  return typeof content === 'number' ? String(content) : `a value of type ${typeof content}`
}
