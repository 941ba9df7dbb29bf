import { format, isDateFormat, isValidFormat } from 'numfmt'
import type { DateSystem } from './dates.js'
import { isCellError, valuesIdentical, type CellValue } from './values.js'

const DAYS_FROM_1900_TO_1904 = 1462
const elapsedTime = /\[(h+|m+|s+)\]/i

/**
 * A value as its cell shows it, without padding. A blank is empty text, and no format hides a value.
 *
 * @example
 * ```ts
 * import { formatValue } from 'sheetplan/testing'
 *
 * console.log(formatValue(0.05, '0.0%')) // 5.0%
 * ```
 */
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
function inFull(value: number): string {
  return String(Number(value.toPrecision(15)))
}

/** A value with the number format of its cell. */
export type Formatted = readonly [value: CellValue, numberFormat?: string | null | undefined]

const MOST_DECIMALS_ADDED = 3

/** The texts for two values of one cell. Where a format would hide that they differ, they get more digits. */
export function formatChange(old: Formatted, now: Formatted, dateSystem?: DateSystem): [string, string] {
  const both = (show: (...formatted: Formatted) => string): [string, string] => [show(...old), show(...now)]
  const texts = both((value, pattern) => formatValue(value, pattern, dateSystem))
  if (texts[0] !== texts[1] || valuesIdentical(old[0], now[0])) return texts
  if (typeof old[0] !== 'number' || typeof now[0] !== 'number') {
    return both((value) => (typeof value === 'string' ? `"${value}"` : texts[0]))
  }
  for (let decimals = 1; decimals <= MOST_DECIMALS_ADDED; decimals++) {
    const finer = both((value, pattern) => formatValue(value, pattern && withDecimals(pattern, decimals), dateSystem))
    if (finer[0] !== finer[1]) return finer
  }
  const full = both((value) => inFull(value as number))
  return full[0] === full[1] ? both((value) => JSON.stringify(value)) : full
}

function withDecimals(pattern: string, decimals: number): string {
  // Dates, fractions, and digits with text between them have no one place for more.
  if (!isValidFormat(pattern) || isDateFormat(pattern) || /\/|[0#][-() \\]+[0#]/.test(pattern)) return pattern
  return pattern.replace(
    /"[^"]*"|\[[^\]]*\]|[\\_*].|[eE][-+]0+|([#,0]*0)(\.[0#]*)?/g,
    (part, whole?: string, fraction?: string) =>
      whole === undefined ? part : whole + (fraction ?? '.') + '0'.repeat(decimals),
  )
}
