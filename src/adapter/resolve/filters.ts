import { formatSheetArea, formatSheetCell } from '../../formula/sheet-names.js'
import { areasOverlap, type SheetArea } from '../../grid/address.js'
import { serialOfIsoDate } from '../../grid/dates.js'
import { showsDate } from '../../grid/figures.js'
import { isUnproven, showValue, type CellValue } from '../../grid/values.js'
import type { WorkbookRowFilter } from '../../plan/refs/types.js'
import { refusal } from '../../run/failure.js'
import { warningAt, type WorkbookWarning } from '../../run/warnings.js'
import { areaAt, areasOfRows } from '../cells/areas.js'
import { Snapshot } from '../cells/snapshot.js'
import type { BookView } from '../draft/draft.js'
import { bodyOf, columnOf, showTable, type Table } from '../draft/tables.js'
import type { DriverCell } from '../driver.js'
import { Condition } from './conditions.js'
import { findColumn } from './lookup.js'
import { isEmptyTable, recordsOf } from './spare-lines.js'
import { recordsPastBlank } from './table-extent.js'
import { sumsNeighbours } from './totals-row.js'

export interface Selection {
  /** The cells that were tested. */
  readonly tested: SheetArea
  /** The matching rows, in order. */
  readonly rows: readonly number[]
  /** Why other rows may have been meant. */
  readonly doubts?: readonly WorkbookWarning[]
}

/** The data rows that pass a filter. */
export async function filterRows(
  view: BookView,
  table: Table,
  where: WorkbookRowFilter,
  label: string,
): Promise<Selection> {
  const index = findColumn(table, where.column)
  const tested = columnOf(bodyOf(table), index)
  let rows: number[] = []
  if (await isEmptyTable(view, table)) return { tested, rows }

  const cells = await view.read(tested)
  const condition = new Condition(
    where,
    view.layout.dateSystem ?? '1900',
    await isDateFilter(view, tested, cells, where),
  )
  let mistyped: DriverCell | undefined
  let misspelt: DriverCell | undefined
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
    const isMatch = condition.matches(value)
    if (isMatch) rows.push(row)
    if (!mistyped && condition.missesByType(value, isMatch)) mistyped = cell
    if (!misspelt && condition.missesBySpelling(value, isMatch)) misspelt = cell
  }
  const wantsBlank = where.op === 'eq' && (where.value === null || where.value === '')
  if (rows.at(-1) === tested.bottom && !wantsBlank) {
    // A spare line is no record, unless something was typed into the tested cell.
    const { bottom } = await recordsOf(view, table)
    const typed = new Set(cells.flatMap(({ row, formula }) => (row > bottom && formula === undefined ? row : [])))
    rows = rows.filter((row) => row <= bottom || typed.has(row))
  }
  const rest = await recordsPastBlank(view, table)
  const passedOver = rest && (await view.read(columnOf(rest, index))).find(({ value }) => condition.matches(value))

  const doubts: WorkbookWarning[] = []
  const doubt = (code: string, { row, column, value }: DriverCell, cause: (found: string) => string): string => {
    const at = areaAt(tested.sheetName, row, column)
    const reason = `${formatSheetArea(at)} ${cause(showValue(value))}`
    doubts.push(warningAt(code, at, `${label} may not select what is meant: ${reason}`))
    return reason
  }
  if (mistyped) {
    const isOtherType = typeof mistyped.value !== typeof where.value
    const reason = doubt('filter_type_mismatch', mistyped, typeFault(mistyped.value, where))
    if (rows.length === 0 && isOtherType) throw refusal('filter_type_mismatch', `${label} matches nothing: ${reason}`)
  }
  if (misspelt)
    doubt(
      'filter_near_miss',
      misspelt,
      (found) => `holds ${found}, which differs only in case or spaces. Correct the cell, or filter for it too.`,
    )
  if (passedOver)
    doubt(
      'rows_past_blank',
      passedOver,
      (found) => `holds ${found}, but lies past the blank row that ends ${showTable(table)}. Delete that row.`,
    )
  const subtotal = where.op === 'eq' ? undefined : await firstSubtotal(view, bodyOf(table), rows)
  if (subtotal) doubt('not_a_record', subtotal, () => 'is a subtotal. Add a condition that leaves its row out.')
  const merged = await firstMergedOver(view, tested, rows)
  if (merged)
    doubt(
      'not_a_record',
      merged,
      () => 'is merged over several rows, and only the first is selected. Unmerge and fill it.',
    )
  return { tested, rows, doubts }
}

async function firstSubtotal(
  view: BookView,
  body: SheetArea,
  rows: readonly number[],
): Promise<DriverCell | undefined> {
  const areas = areasOfRows(rows, body)
  const cells = await new Snapshot((area) => view.read(area, 'formulas')).load(areas)
  return areas.flatMap((area) => cells.within(area)).find((cell) => sumsNeighbours(cell, 'above'))
}

async function firstMergedOver(
  view: BookView,
  tested: SheetArea,
  rows: readonly number[],
): Promise<DriverCell | undefined> {
  const merges = ((await view.readMerges?.(tested.sheetName)) ?? []).filter(
    (merge) => merge.top < merge.bottom && areasOverlap(merge, tested),
  )
  const selected = new Set(merges.length > 0 ? rows : [])
  const merge = merges.find(({ top }) => selected.has(top) && !selected.has(top + 1))
  return merge && { row: merge.top, column: tested.left, value: null }
}

function typeFault(value: CellValue, where: WorkbookRowFilter): (found: string) => string {
  return (found) => {
    if (typeof value !== 'string')
      return `holds the number ${found}, and text never compares with a number. Filter with a number, or with { date }.`
    if (typeof where.value === 'string')
      return `holds the text ${found}, which is compared letter by letter. Store the column as numbers or dates.`
    return `holds the text ${found}, and text never compares with a number. Filter with a string, or store the cell as a number.`
  }
}

/** Whether the filter's text is an ISO date, and the column's numbers are shown as dates. */
async function isDateFilter(
  view: BookView,
  column: SheetArea,
  cells: readonly DriverCell[],
  { value }: WorkbookRowFilter,
): Promise<boolean> {
  if (typeof value !== 'string' || serialOfIsoDate(value, '1900') === undefined) return false
  const numbers = cells.filter((cell) => typeof cell.value === 'number')
  for (const { row } of [...numbers.slice(0, 1), ...numbers.slice(-1)]) {
    const [format] = (await view.readFormats?.({ ...column, top: row, bottom: row })) ?? []
    // An engine with no formats cannot tell dates from other numbers.
    if (!format || showsDate(format.numberFormat)) return true
  }
  return false
}
