import { SheetplanError } from '../grid/errors.js'
import { didYouMean, looseKey, matchByName } from '../grid/matching.js'
import { showValue } from '../grid/values.js'
import { count, shorten } from '../report/text.js'
import { optionAndFlag } from './options.js'
import { parseRows, withPlainLineEnds, type CsvRow } from './rows.js'
import { markedText } from './words.js'

/** A CSV file, lined up with a table. */
export interface CsvLayout {
  /** For each field of a row, the index of its column in the table. A field with no header is empty throughout. */
  readonly columnIndexes: readonly (number | undefined)[]
  readonly titles: readonly CsvRow[]
  readonly records: readonly CsvRow[]
}

const SEPARATORS = [',', ';', '\t', '|']
const ROWS_SEARCHED = 100

/** Finds the separator and the header row: they are those that give the table's own column names. */
export function layOut(csv: string, columnNames: readonly string[], givenSeparator?: string): CsvLayout {
  assertDistinct(columnNames)
  const whole = withPlainLineEnds(csv)
  const [declaration = '', declared] = /^"?sep=(.)"?[,;\t ]*(?=\n|$)/i.exec(whole) ?? []
  const text = whole.slice(declaration.length)
  const indexOf = columnFinder(columnNames)
  const scoreOf = ({ fields }: CsvRow): number => new Set(fields.flatMap((field) => indexOf(field) ?? [])).size
  const known = givenSeparator ?? declared
  const tries = (known === undefined ? SEPARATORS : [known]).map((separator) => {
    const rows = parseRows(text, separator, ROWS_SEARCHED)
    return { separator, rows, score: Math.max(0, ...rows.map(scoreOf)) }
  })
  const best = tries.reduce((a, b) => (b.score > a.score ? b : a))
  // A title may share one word with the headers, but hardly two.
  const at = best.rows.findIndex((row) => scoreOf(row) >= (best.score > 1 ? 2 : 1))
  const rows = at < 0 ? best.rows : parseRows(text, best.separator)
  const broken = rows.find((row) => row.hasBadQuote)
  if (broken && (at >= 0 || broken === rows[0])) throw badQuote(broken)
  const header = rows[at]
  if (!header) throw noHeader(rows[0], columnNames)
  const columnIndexes = indexesOf(header, columnNames, indexOf)
  // Files that were joined repeat their header.
  const isHeader = ({ fields }: CsvRow): boolean =>
    header.fields.length > 1 && header.fields.every((name, i) => fields[i]?.replace(/^\ufeff/, '') === name)
  const records = rows.slice(at + 1).filter((row) => !isHeader(row))
  assertWidths(header, records, columnIndexes, best.separator)
  return { columnIndexes, titles: rows.slice(0, at), records }
}

/** Finds a column by its name, whatever the case, and with `unit_price` for `Unit price`. */
export function columnFinder(columnNames: readonly string[]): (header: string) => number | undefined {
  const squeeze = (name: string): string => looseKey(name).replace(/[ _-]/g, '')
  const columns = columnNames.map((name, index) => ({ name, index, squeezed: squeeze(name) }))
  return (header) => {
    const wanted = markedText(header) ?? header
    const key = squeeze(wanted)
    const near = wanted.trim() === '' ? [] : columns.filter(({ squeezed }) => squeezed === key)
    const matches = near.length > 1 ? matchByName(wanted, near, ({ name }) => name) : near
    return matches.length === 1 ? matches[0]?.index : undefined
  }
}

function assertDistinct(columnNames: readonly string[]): void {
  const repeated = columnNames.find((name, i) => name.trim() !== '' && columnNames.indexOf(name) < i)
  if (repeated === undefined) return
  throw new SheetplanError(
    'ambiguous_ref',
    `Two columns of the table have the header ${showValue(repeated)}. Rename one.`,
  )
}

function indexesOf(
  { fields, line }: CsvRow,
  columnNames: readonly string[],
  indexOf: (header: string) => number | undefined,
): (number | undefined)[] {
  const indexes = fields.map(indexOf)
  fields.forEach((field, i) => {
    const index = indexes[i]
    if (index === undefined && field.trim() !== '') {
      throw new SheetplanError(
        'unknown_column',
        `Line ${line}: the table has no single column ${showValue(field)}.${didYouMean(field, columnNames)} ` +
          `Its columns are ${listOf(columnNames)}. Rename that header, or take its column out of the file.`,
      )
    }
    if (index !== undefined && indexes.indexOf(index) < i) {
      throw new SheetplanError('invalid_csv', `Line ${line} has the header ${showValue(field)} twice. Remove one.`)
    }
  })
  return indexes
}

/** A separator after the last field does no harm on every row. On one row, it may be one inside a value. */
function assertWidths(
  header: CsvRow,
  records: readonly CsvRow[],
  columnIndexes: readonly (number | undefined)[],
  separator: string,
): void {
  const named = columnIndexes.findLastIndex((index) => index !== undefined) + 1
  const isEven = records.every(({ fields }) => fields.length === records[0]?.fields.length)
  for (const { fields, line } of records) {
    const stray = fields.findIndex((field, i) => columnIndexes[i] === undefined && field.trim() !== '')
    const fitsAnyway = isEven && fields.length >= named && stray < header.fields.length
    if (fields.length !== header.fields.length && !fitsAnyway) {
      const advice =
        fields.length > header.fields.length
          ? `Put quotes around a value that holds ${JSON.stringify(separator)}.`
          : 'Give it a field for each header, or remove it if it is no record.'
      throw new SheetplanError(
        'invalid_csv',
        `Line ${line} has ${count(fields.length, 'field')}, but the header on line ${header.line} has ${header.fields.length}. ${advice}`,
      )
    }
    if (stray >= 0) {
      throw new SheetplanError(
        'unknown_column',
        `Line ${line}: field ${stray + 1} holds ${showValue(fields[stray] ?? '')}, but has no header. Give it one, or take that column out of the file.`,
      )
    }
  }
}

function badQuote({ line }: CsvRow): SheetplanError {
  return new SheetplanError(
    'invalid_csv',
    `Line ${line} opens a quote that is not closed where its field ends. Close it, and write a quote inside a field as "".`,
  )
}

function noHeader(first: CsvRow | undefined, columnNames: readonly string[]): SheetplanError {
  if (!first) return new SheetplanError('invalid_csv', 'The file is empty. It needs a header row at least.')
  return new SheetplanError(
    'unknown_column',
    `No row names the table's columns, which are ${listOf(columnNames)}. Line ${first.line} has ${listOf(first.fields)}. ` +
      `Add a header row, or name the separator with ${optionAndFlag('separator')}.`,
  )
}

function listOf(names: readonly string[]): string {
  return shorten(names.map(showValue).join(', '), 300)
}
