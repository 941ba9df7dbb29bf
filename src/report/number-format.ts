import { format, isDateFormat } from 'numfmt'
import type { DateSystem } from '../grid/dates.js'
import { isCellError, valuesIdentical, type CellValue } from '../grid/values.js'

const DAYS_FROM_1900_TO_1904 = 1462
const elapsedTime = /\[(h+|m+|s+)\]/i

/** A value as its cell shows it, without padding. A blank is empty text, and no format hides a value. */
export function formatValue(value: CellValue, numberFormat?: string | null, dateSystem: DateSystem = '1900'): string {
  if (value === null) return ''
  if (isCellError(value)) return value.error
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE'
  if (typeof value === 'string') return value
  return formatNumber(value, numberFormat ?? 'General', dateSystem) || formatNumber(value, 'General', dateSystem)
}

function formatNumber(value: number, pattern: string, dateSystem: DateSystem): string {
  // A spreadsheet rounds a long whole number to fit its column, but there is no column to fit here.
  if (/^(general|@)$/i.test(pattern) && Math.abs(value) >= 1e11 && Math.abs(value) < 1e15) return inFull(value)
  try {
    const isDate = isDateFormat(pattern) && !elapsedTime.test(pattern)
    if (isDate && value < 0) return ''
    return format(pattern, isDate && dateSystem === '1904' ? value + DAYS_FROM_1900_TO_1904 : value).trim()
  } catch {
    return ''
  }
}

/** A number to the 15 significant digits that a spreadsheet keeps. */
export function inFull(value: number): string {
  return String(Number(value.toPrecision(15)))
}

/** The texts for two values of one cell. Where a format would hide that they differ, they are given in full. */
export function tellApart(before: CellValue, after: CellValue, texts: [string, string]): [string, string] {
  if (texts[0] !== texts[1] || valuesIdentical(before, after)) return texts
  if (typeof before !== 'number' || typeof after !== 'number') {
    const quoted = (value: CellValue): string => (typeof value === 'string' ? `"${value}"` : texts[0])
    return [quoted(before), quoted(after)]
  }
  for (const digits of [8, 15]) {
    const [from, to] = [before, after].map((value) => String(Number(value.toPrecision(digits)))) as [string, string]
    if (from !== to) return [from, to]
  }
  return [String(before), String(after)]
}
