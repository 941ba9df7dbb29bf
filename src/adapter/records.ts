import { isoDateOfSerial } from '../grid/dates.js'
import { SheetplanError } from '../grid/errors.js'
import { showsDate } from '../grid/figures.js'
import { showValue, type CellValue, type DateInput } from '../grid/values.js'
import { tableOfTarget } from '../plan/refs/selectors.js'
import { selectRef, tableRef } from '../plan/refs/shapes.js'
import type { WorkbookTableRef } from '../plan/refs/types.js'
import { list, object } from '../plan/shapes/containers.js'
import { oneOf, text } from '../plan/shapes/leaves.js'
import { optional, readAs } from '../plan/shapes/shape.js'
import type { WorkbookRunAdapter } from '../run/adapter-types.js'
import { refusal } from '../run/failure.js'
import { errorsOfDoubts } from '../run/strict.js'
import { accessOf } from './access.js'
import type { TableCell, TableReading } from './lists/read-table.js'

/** Options of `book.records`. */
export interface WorkbookRecordsOptions {
  /** `text` gives every cell as it is displayed. */
  readonly as?: 'values' | 'text'
  /** The codes of the doubts to let pass, such as `rows_past_blank`. Any other is thrown. */
  readonly accept?: readonly string[]
}

const recordsOptions = object({ as: optional(oneOf('values', 'text')), accept: optional(list(text)) }, 'refuse')

export function readTable(adapter: WorkbookRunAdapter, target: WorkbookTableRef | string): Promise<TableReading> {
  return accessOf(adapter).readTable(selectRef(tableRef, 'The table', tableOfTarget(target)))
}

/** A table's data rows as objects by header. Cells that are formatted as dates come as `{ date }`. */
export async function readRecords(
  adapter: WorkbookRunAdapter,
  target: WorkbookTableRef | string,
  options: WorkbookRecordsOptions = {},
): Promise<Record<string, CellValue | DateInput>[]> {
  const { as, accept } = readAs(recordsOptions, options, 'invalid_option', 'The options of records')
  const { columnNames, dateSystem, rows, warnings } = await readTable(adapter, target)
  const [doubt] = errorsOfDoubts(warnings, { strict: true, accept })
  if (doubt) throw new SheetplanError(doubt.code, doubt.message)
  const repeated = columnNames.find((name, i) => name !== '' && columnNames.indexOf(name) < i)
  if (repeated !== undefined)
    throw refusal(
      'ambiguous_ref',
      `Two columns have the header ${showValue(repeated)}. Rename one, or read the cells with get.`,
    )

  const format = as === 'text' ? (await import('../grid/number-format.js')).formatValue : undefined
  const isDate = new Map<string | null, boolean>()
  const valueOf = ({ value, numberFormat }: TableCell): CellValue | DateInput => {
    if (format) return format(value, numberFormat, dateSystem)
    if (!isDate.has(numberFormat)) isDate.set(numberFormat, showsDate(numberFormat))
    const date = typeof value === 'number' && isDate.get(numberFormat) && isoDateOfSerial(value, dateSystem)
    return date ? { date } : value
  }
  return rows.map((cells) =>
    Object.fromEntries(cells.flatMap((cell, i) => (columnNames[i] ? [[columnNames[i], valueOf(cell)]] : []))),
  )
}
