import type { TableCell } from '../adapter/lists/read-table.js'
import { isoDateOfSerial, serialOfIsoDate, type DateSystem } from '../grid/dates.js'
import { isCellError, numbersAgree } from '../grid/values.js'
import { numberKindOf, type Column } from './columns.js'
import { readTime } from './dates.js'
import type { DecimalMark } from './options.js'
import { needsApostrophe, readsAsValue } from './words.js'

/** `1.234`, which is over a thousand where the point groups digits. */
const twoWayNumber = /^-?[1-9]\d{0,2}\.\d{3}$/

export interface CsvStyle {
  readonly separator: string
  readonly decimal: DecimalMark
  readonly dateSystem: DateSystem
}

/** A table as CSV that an import reads back to the same cells. */
export function writeCsv(
  columns: readonly Column[],
  rows: readonly (readonly TableCell[])[],
  { separator, decimal, dateSystem }: CsvStyle,
): string {
  const showsDecimalMark = rows.some((row) => row.some(isTellingNumber))
  const quoted = (text: string, always = false): string =>
    // Any usual separator is quoted, or a program that splits at it could find a formula behind it.
    always || /[",;|\t\r\n]|^\s|\s$/.test(text) || text.includes(separator) ? `"${text.replaceAll('"', '""')}"` : text
  const textField = (text: string, isAmongText: boolean): string => {
    const isValueLike = readsAsValue(text)
    return needsApostrophe(text) || (isValueLike && !isAmongText)
      ? quoted(`'${text}`)
      : quoted(text, isValueLike && /\d/.test(text))
  }
  const field = ({ value, numberFormat }: TableCell, i: number): string => {
    if (value === null) return ''
    if (isCellError(value)) return quoted(value.error)
    if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE'
    if (typeof value === 'string') return textField(value, columns[i]?.kind === 'text')
    const moment = momentOf(value, numberFormat, dateSystem)
    const digits = digitsOf(value)
    const text =
      moment ?? (!showsDecimalMark && twoWayNumber.test(digits) ? `${digits}0` : digits).replace('.', decimal)
    return text.includes(separator) ? quoted(text) : text
  }
  const lines = [columns.map(({ name }) => textField(name, true)), ...rows.map((row) => row.map(field))]
  return lines.map((fields) => `${fields.join(separator)}\n`).join('')
}

/** The ISO date or the time that a number stands for under its format, if it does. */
export function momentOf(value: number, numberFormat: string | null, dateSystem: DateSystem): string | undefined {
  const kind = numberKindOf(numberFormat)
  return kind === 'date' ? isoDateOf(value, dateSystem) : kind === 'time' ? clockOf(value) : undefined
}

function isTellingNumber({ value, numberFormat }: TableCell): boolean {
  if (typeof value !== 'number' || numberKindOf(numberFormat) !== 'number') return false
  return digitsOf(value).includes('.') && !twoWayNumber.test(digitsOf(value))
}

/** The shortest text that gives the same number. Sixteen plain digits would read as a code. */
function digitsOf(value: number): string {
  return Math.abs(value) >= 1e15 ? value.toExponential() : String(value)
}

/** With as many decimals of a second as it takes. Undefined for a number that is no day of the calendar. */
function isoDateOf(serial: number, dateSystem: DateSystem): string | undefined {
  const day = Math.floor(serial + 1e-10)
  const date = isoDateOfSerial(day, dateSystem)
  if (date === undefined) return undefined
  return [date, ...clocksOf(Math.max(0, serial - day)).map((clock) => `${date}T${clock}`)].find((text) =>
    numbersAgree(serialOfIsoDate(text, dateSystem) ?? NaN, serial),
  )
}

function clockOf(days: number): string | undefined {
  if (days < 0 || days > 1e6) return undefined
  const clocks = clocksOf(days)
  return clocks.find((clock) => numbersAgree(readTime(clock) ?? NaN, days)) ?? clocks.at(-1)
}

/** A time as `hh:mm:ss`, with ever more decimals. */
function clocksOf(days: number): string[] {
  return [0, 3, 7, 12].map((decimals) => {
    const [whole = '', fraction] = (days * 86_400).toFixed(decimals).split('.')
    const seconds = Number(whole)
    const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60]
    return parts.map((part) => String(part).padStart(2, '0')).join(':') + (fraction ? `.${fraction}` : '')
  })
}
