import { serialOfIsoDate } from '../../grid/dates.js'
import { formatSheetCell } from '../../formula/sheet-names.js'
import { formatAddress, type SheetArea } from '../../grid/address.js'
import {
  isCellError,
  isUnproven,
  showValue,
  valuesAgree,
  type CellValue,
  type LiteralInput,
} from '../../grid/values.js'
import type { WorkbookRowFilter } from '../../plan/refs/types.js'
import { relates } from '../../run/expectations.js'
import { refusal } from '../../run/failure.js'
import type { WorkbookWarning } from '../../run/warnings.js'
import type { BookView } from '../draft/draft.js'
import { bodyOf, columnOf, type Table } from '../draft/tables.js'
import type { DriverCell, WorkbookLayout } from '../driver.js'
import { findColumn } from './lookup.js'
import { isEmptyTable } from './table-extent.js'

export interface Selection {
  /** The cells that were tested. */
  readonly tested: SheetArea
  /** The matching rows, in order. */
  readonly rows: readonly number[]
  readonly warning?: WorkbookWarning
}

/** Engines differ in the last bits of a fraction. Whole numbers may be long identifiers, so those must be equal. */
function isSame(value: CellValue, wanted: LiteralInput): boolean {
  if (value === wanted) return true
  return (
    typeof value === 'number' && !(Number.isInteger(value) && Number.isInteger(wanted)) && valuesAgree(value, wanted)
  )
}

function matches(value: CellValue, op: WorkbookRowFilter['op'], wanted: LiteralInput): boolean {
  if (isCellError(value)) return false
  if (op !== 'contains' && op !== 'startsWith') return relates(value, op, wanted, isSame(value, wanted))
  if (typeof value !== 'string' || typeof wanted !== 'string') return false
  return op === 'contains' ? value.includes(wanted) : value.startsWith(wanted)
}

/** The number that a person would read in a text. */
export function numberIn(text: string, { dateSystem = '1900' }: WorkbookLayout): number | undefined {
  const digits = text.replace(/[\s$€£¥']|,(?=\d{3}\b)/g, '')
  if (!/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?%?$/i.test(digits)) return serialOfIsoDate(text.trim(), dateSystem)
  return digits.endsWith('%') ? Number(digits.slice(0, -1)) / 100 : Number(digits)
}

/** The data rows that pass a filter. Types are strict, so a cell that misses only by its type is reported. */
export async function filterRows(
  view: BookView,
  table: Table,
  where: WorkbookRowFilter,
  label: string,
): Promise<Selection> {
  const { op, value: wanted } = where
  const tested = columnOf(bodyOf(table), findColumn(table, where.column))
  const rows: number[] = []
  if (await isEmptyTable(view, table)) return { tested, rows }

  const wantedNumber = typeof wanted === 'string' ? numberIn(wanted, view.layout) : wanted
  const comparesNumbers = typeof wantedNumber === 'number' && op !== 'contains' && op !== 'startsWith'
  const cells = await view.read(tested)
  let mistyped: DriverCell | undefined
  for (let row = tested.top, next = 0; row <= tested.bottom; row++) {
    const cell = cells[next]?.row === row ? cells[next++] : undefined
    const value = cell?.value ?? null
    if (isUnproven(value)) {
      const at = formatSheetCell(tested.sheetName, row, tested.left)
      throw refusal(
        'unproven_value',
        `${label} cannot be selected: the calculator cannot vouch for the result in ${at}.`,
      )
    }
    const isMatch = matches(value, op, wanted)
    if (isMatch) rows.push(row)
    if (comparesNumbers && !mistyped && typeof value !== typeof wanted) {
      const number = typeof value === 'string' ? numberIn(value, view.layout) : value
      if (typeof number === 'number' && matches(number, op, wantedNumber) !== isMatch) mistyped = cell
    }
  }
  if (!mistyped) return { tested, rows }

  const { row, column, value } = mistyped
  const [held, fix] =
    typeof value === 'string' ? ['text', 'a string, or store the cell as a number'] : ['number', 'a number']
  const cause = `${formatSheetCell(tested.sheetName, row, column)} holds the ${held} ${showValue(value)}`
  const advice = `${cause}, and text never compares with a number. Filter with ${fix}.`
  if (rows.length === 0) throw refusal('filter_type_mismatch', `${label} matches nothing: ${advice}`)
  const message = `${label} may not select what is meant: ${advice}`
  return {
    tested,
    rows,
    warning: {
      code: 'filter_type_mismatch',
      message,
      sheetName: tested.sheetName,
      address: formatAddress(row, column),
    },
  }
}
