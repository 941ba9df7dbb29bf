import { readTable } from '../adapter/records.js'
import { SheetplanError } from '../grid/errors.js'
import { showValue } from '../grid/values.js'
import type { WorkbookTableRef } from '../plan/refs/types.js'
import type { WorkbookRunAdapter } from '../run/adapter-types.js'
import { runEdit } from '../run/edit.js'
import { settingsOf, type WorkbookRunOptions } from '../run/options.js'
import type { WorkbookDoneResult } from '../run/result-types.js'
import { columnsOf, type Column } from './columns.js'
import { decodeCsv } from './decode.js'
import { columnFinder, layOut, type CsvLayout } from './layout.js'
import { assertDialect, invalidOption, refuseMisspelt, type CsvDialect } from './options.js'
import { recordsOf } from './records.js'

/** Where the records go, how the file is written, and the options of the run. */
export interface ImportCsvOptions extends CsvDialect, WorkbookRunOptions {
  /** A table's name, one of its headers, the name of a sheet with one list, or a ref. */
  readonly table: WorkbookTableRef | string
  /** The column, or columns, by which a record updates an existing one. Records that match none are appended. */
  readonly key?: string | readonly string[]
  /** Leave the table with the file's records and no others. */
  readonly replace?: boolean
}

/**
 * Appends the records of a CSV file to a table, or updates or replaces those that it has, in one strict run. The
 * table's columns decide the types. Throws a `SheetplanError`, and writes nothing, if a value does not fit or can be
 * read in two ways.
 *
 * @example
 * ```ts
 * import { importCsv } from 'sheetplan/csv'
 * import { createWorkbook } from 'sheetplan/workbook'
 *
 * const book = await createWorkbook({ sheets: { Stock: [['Item', 'Price'], ['Pen', 2]] } })
 * await importCsv(book.adapter, 'Item;Price\nInk;7,50', { table: 'Stock' })
 * ```
 */
export async function importCsv(
  adapter: WorkbookRunAdapter,
  csv: string | Uint8Array,
  options: ImportCsvOptions,
): Promise<WorkbookDoneResult> {
  assertOptions(options)
  return (await importRecords(adapter, csv, options)).result
}

/** `importCsv` for the command line, whose flags hold more than these options. It also counts the file's records. */
export async function importRecords(
  adapter: WorkbookRunAdapter,
  csv: string | Uint8Array,
  options: ImportCsvOptions,
): Promise<{ result: WorkbookDoneResult; records: number }> {
  assertDialect(options)
  const { table, key, replace, encoding, separator, decimal, dateOrder, ...run } = options
  const text = decodeCsv(csv, encoding)
  const reading = await readTable(adapter, table)
  const columns = columnsOf(reading)
  const layout = layOut(text, reading.columnNames, separator)
  const keys = key === undefined ? undefined : [key].flat().map((name) => keyColumn(name, columns, layout))
  const records = recordsOf(layout, columns, reading.dateSystem, { decimal, dateOrder })
  // Text gets among numbers only where the file marks it as text, or the column has such text already.
  const accept = [...(settingsOf(run).accept ?? []), 'type_mismatch']
  const result = await runEdit(
    adapter,
    (workbook) => {
      if (replace) workbook.replaceRows(table, records)
      else if (keys) workbook.upsertRows(table, records, { key: keys })
      else workbook.appendRows(table, records)
    },
    { ...run, accept },
  )
  return { result, records: records.length }
}

function assertOptions(options: Partial<Record<keyof ImportCsvOptions, unknown>> = {}): void {
  refuseMisspelt(options, ['table', 'key', 'replace', 'encoding', 'separator', 'decimal', 'dateOrder'])
  const { table, key, replace = false } = options
  if (table === undefined) throw invalidOption('table', 'the table that gets the records', table)
  if (typeof replace !== 'boolean') throw invalidOption('replace', 'a boolean', replace)
  if (key === undefined) return
  const names: unknown[] = [key].flat()
  if (names.length === 0 || names.some((name) => typeof name !== 'string')) {
    throw invalidOption('key', 'a header or a list of headers', key)
  }
  if (replace) throw new SheetplanError('invalid_option', 'Give key or replace, not both.')
}

function keyColumn(name: string, columns: readonly Column[], { columnIndexes }: CsvLayout): string {
  const index = columnFinder(columns.map((column) => column.name))(name)
  const column = index !== undefined && columnIndexes.includes(index) ? columns[index] : undefined
  if (column && !column.isCalculated) return column.name
  const problem = column
    ? 'is calculated. Use the columns that it is made from'
    : 'must be a column of the table and of the file'
  throw new SheetplanError('unknown_column', `The key ${showValue(name)} ${problem}.`)
}
