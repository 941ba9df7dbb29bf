import { serialOfIsoDate, type DateSystem } from '../grid/dates.js'
import type { SheetplanError } from '../grid/errors.js'
import { MAX_TEXT_LENGTH, showValue, type ValueInput } from '../grid/values.js'
import type { Column } from './columns.js'
import { Convention, dateOrderQuestion, decimalQuestion } from './conventions.js'
import type { DateText } from './dates.js'
import { faultAt, readColumn, type Content, type Field } from './fields.js'
import type { CsvLayout } from './layout.js'
import type { NumberText } from './numbers.js'
import type { CsvDialect, DateOrder, DecimalMark } from './options.js'
import { refuseStrayRows } from './stray-rows.js'
import { isErrorText } from './words.js'

interface Conventions {
  readonly decimal: Convention<DecimalMark, number>
  readonly dateOrder: Convention<DateOrder, string>
}

interface ReadField extends Field {
  readonly content: Content
}

const examples: Partial<Record<Column['kind'], string>> = {
  number: 'numbers, such as 1234.5',
  date: 'dates, such as 2024-01-15',
  time: 'times, such as 09:30',
  boolean: 'TRUE or FALSE',
}

/** The file's records, typed by the table's columns and without the calculated ones. Throws on the first fault. */
export function recordsOf(
  layout: CsvLayout,
  columns: readonly Column[],
  dateSystem: DateSystem,
  dialect: CsvDialect,
): Record<string, ValueInput>[] {
  const inFile = layout.columnIndexes.map((index) => (index === undefined ? undefined : columns[index]))
  refuseStrayRows(layout, inFile)
  const textsAt = (i: number): string[] => layout.records.map(({ fields }) => fields[i] ?? '')
  const contents = inFile.map((column, i) => column && readColumn(column, textsAt(i)))
  const rows = layout.records.map(({ fields, line }, row) =>
    inFile.flatMap((column, i): ReadField[] => {
      const content = contents[i]?.[row]
      return column && content ? [{ text: fields[i] ?? '', line, column, content }] : []
    }),
  )
  const conventions = conventionsOf(rows, dialect)
  const currencies = new Map<Column, string>()
  const valueOf = (field: ReadField): ValueInput => {
    const { content } = field
    if (content.kind === 'misfit') throw misfit(field)
    if (content.kind === 'number') return numberOf(field, content, conventions, currencies)
    if (content.kind === 'date') return dateOf(field, content, conventions, dateSystem)
    if (typeof content.value !== 'string' || content.value.length <= MAX_TEXT_LENGTH) return content.value
    throw faultAt('invalid_field', field, `is longer than the ${MAX_TEXT_LENGTH} characters that a cell holds`)
  }
  return rows.map((row) =>
    Object.fromEntries(row.filter(({ column }) => !column.isCalculated).map((f) => [f.column.name, valueOf(f)])),
  )
}

/** Calculated columns are evidence too, though they are not written. */
function conventionsOf(rows: readonly (readonly ReadField[])[], dialect: CsvDialect): Conventions {
  const decimal = new Convention<DecimalMark, number>(decimalQuestion, dialect.decimal)
  const dateOrder = new Convention<DateOrder, string>(dateOrderQuestion, dialect.dateOrder)
  for (const row of rows) {
    for (const field of row) {
      const { content, text } = field
      if (content.kind === 'number') decimal.learn(field, content.readings)
      if (content.kind !== 'date') continue
      // A short year comes first in 24-01-15, but in 15/01/24 only if the caller says so or nothing else fits.
      const { dmy, mdy } = content.readings
      const isYearLast = dialect.dateOrder === undefined && /^\s*\d\d?[/.]/.test(text) && (dmy ?? mdy) !== undefined
      dateOrder.learn(field, isYearLast ? { dmy, mdy } : content.readings)
    }
  }
  return { decimal, dateOrder }
}

function numberOf(field: Field, number: NumberText, { decimal }: Conventions, currencies: Map<Column, string>): number {
  const { column, text } = field
  if (number.isTooLong) {
    throw faultAt('invalid_field', field, `has more than the 15 digits that a number keeps. For text, write '${text}`)
  }
  const currency = currencies.get(column) ?? number.currency
  if (currency !== undefined) currencies.set(column, currency)
  if (number.currency !== undefined && number.currency !== currency) {
    const problem = `is in another currency than the ${showValue(currency ?? '')} above it. Use one, or leave the signs out`
    throw faultAt('invalid_field', field, problem)
  }
  const value = decimal.settle(field, number.readings)
  if (column.showsPercent && !number.isPercent && Math.abs(value) > 1 && !column.hasMoreThanOne) {
    throw faultAt('ambiguous_number', field, `goes into a column of percentages. Write it with its sign, as ${text}%`)
  }
  if (number.isPercent && value !== 0 && !column.showsPercent && column.hasMoreThanOne && !column.hasFractions) {
    const problem = `is ${value}, but the column holds only numbers above 1. Write the number that is meant, without %`
    throw faultAt('ambiguous_number', field, problem)
  }
  return value
}

function dateOf(field: Field, text: DateText, { dateOrder }: Conventions, dateSystem: DateSystem): ValueInput {
  const date = dateOrder.settle(field, text.readings, text.customary)
  if (text.obstacle !== undefined) throw faultAt('ambiguous_date', field, text.obstacle)
  if (serialOfIsoDate(date, dateSystem) !== undefined) return { date }
  throw faultAt('invalid_field', field, `is before ${dateSystem}, where the workbook's dates start`)
}

function misfit(field: Field): SheetplanError {
  const problem = isErrorText(field.text)
    ? "is a spreadsheet's error"
    : `does not fit the column, which holds ${examples[field.column.kind] ?? 'other values'}`
  return faultAt('invalid_field', field, `${problem}. Correct it, or leave the field empty`)
}
