import type { TableReading } from '../adapter/lists/read-table.js'
import { readTable } from '../adapter/records.js'
import { formatSheetCell } from '../formula/sheet-names.js'
import { SheetplanError } from '../grid/errors.js'
import { isUnproven } from '../grid/values.js'
import type { WorkbookTableRef } from '../plan/refs/types.js'
import type { WorkbookRunAdapter } from '../run/adapter-types.js'
import { settingsOf } from '../run/options.js'
import { errorsOfDoubts } from '../run/strict.js'
import { columnsOf } from './columns.js'
import { assertDialect, refuseMisspelt } from './options.js'
import { writeCsv } from './write.js'

/** Options of `exportCsv`. */
export interface ExportCsvOptions {
  /** The one character between fields; a comma by default. */
  readonly separator?: string
  /** The decimal mark; a point by default. */
  readonly decimal?: '.' | ','
  /** The codes of the doubts to let pass, such as `rows_past_blank`. Any other is thrown. */
  readonly accept?: readonly string[]
}

/**
 * A table's header and records as CSV, with ISO dates and numbers at full precision. Text that a spreadsheet program
 * would run gets an apostrophe, which `importCsv` takes off again. Throws a `SheetplanError` for an unproven cell.
 *
 * @example
 * ```ts
 * import { exportCsv } from 'sheetplan/csv'
 * import { createWorkbook } from 'sheetplan/workbook'
 *
 * const book = await createWorkbook({ sheets: { Stock: [['Item', 'Price'], ['Pen', 2.5]] } })
 * console.log(await exportCsv(book.adapter, 'Stock')) // 'Item,Price\nPen,2.5\n'
 * ```
 */
export async function exportCsv(
  adapter: WorkbookRunAdapter,
  target: WorkbookTableRef | string,
  options: ExportCsvOptions = {},
): Promise<string> {
  refuseMisspelt(options, ['separator', 'decimal', 'accept'])
  assertDialect(options)
  const { separator = ',', decimal = '.', accept } = options
  const table = await readProvenTable(adapter, target, accept)
  return writeCsv(columnsOf(table), table.rows, { separator, decimal, dateSystem: table.dateSystem })
}

/** Throws unless the records are all there and all proven: nothing marks them once they have left the workbook. */
export async function readProvenTable(
  adapter: WorkbookRunAdapter,
  target: WorkbookTableRef | string,
  accept?: readonly string[],
): Promise<TableReading> {
  const table = await readTable(adapter, target)
  const [doubt] = errorsOfDoubts(table.warnings, settingsOf({ strict: true, accept }))
  if (doubt) throw new SheetplanError(doubt.code, doubt.message)
  const { sheetName, top, left } = table.area
  table.rows.forEach((cells, row) => {
    const column = cells.findIndex(({ value }) => isUnproven(value))
    if (column < 0) return
    throw new SheetplanError(
      'unproven_value',
      `The calculator cannot vouch for ${formatSheetCell(sheetName, top + row, left + column)}. ` +
        'Open and save the workbook in a spreadsheet program, then export it.',
    )
  })
  return table
}
