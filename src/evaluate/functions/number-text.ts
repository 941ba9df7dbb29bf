import { format, isDateFormat } from 'numfmt'
import { MAX_TEXT_LENGTH, type CellValue, type LiteralInput } from '../../grid/values.js'
import { dateOffset, numberOfText, serialOfText, textOf } from '../values/coerce.js'
import { refuse, VALUE } from '../values/errors.js'
import { rowsOf } from '../values/matrix.js'
import { isError, type Context } from '../values/value.js'
import { define, type FunctionTable } from './definition.js'
import { roundTo } from './rounding.js'

const OUT_OF_RANGE = '\0'
const formatOptions = { locale: 'en-US', dateSpanLarge: false, dateErrorNumber: false, overflow: OUT_OF_RANGE }

function formatted(context: Context, value: LiteralInput, pattern: string): CellValue {
  const given = typeof value === 'boolean' ? textOf(value) : (value ?? 0)
  const shown = typeof given === 'string' ? (numberOfText(given, context) ?? given) : given
  if (pattern === '') return typeof shown === 'number' ? '' : shown
  if (pattern.length > 255) return VALUE
  try {
    // Elapsed times count from zero in either date system.
    const isDate =
      typeof shown === 'number' && dateOffset(context) > 0 && isDateFormat(pattern) && !/\[[hms]+\]/i.test(pattern)
    if (dateOffset(context) > 0 && Number(shown) < 0 && isDateFormat(pattern)) refuse('formats a date before 1904')
    const text = format(pattern, isDate ? shown + dateOffset(context) : shown, formatOptions)
    return text === OUT_OF_RANGE ? VALUE : text
  } catch (thrown) {
    if (!(thrown instanceof Error)) throw thrown
    // It may be valid in the language of the workbook's author.
    return refuse(`calls TEXT with the format ${JSON.stringify(pattern)}, which cannot be read`)
  }
}

/** `digits` is the part of a format before the decimal point. */
function withDecimals(number: number, places: number, digits: string): string | undefined {
  const decimals = '0'.repeat(Math.max(0, Math.min(places, 128)))
  return places >= 128
    ? undefined
    : format(decimals ? `${digits}.${decimals}` : digits, roundTo(number, places), formatOptions)
}

function valueToText(value: CellValue, isStrict: boolean): string {
  if (isError(value)) return value.error
  return isStrict && typeof value === 'string' ? `"${value.replaceAll('"', '""')}"` : textOf(value)
}

export const numberTextFunctions: FunctionTable = {
  TEXT: define('value value', (context, value, pattern) =>
    typeof pattern === 'boolean' ? VALUE : formatted(context, value, textOf(pattern)),
  ),
  FIXED: define(
    'number number? logical?',
    (_, number, places = 2, ungrouped) => withDecimals(number, places, ungrouped ? '0' : '#,##0') ?? VALUE,
  ),
  DOLLAR: define('number number?', (_, number, places = 2) => {
    const amount = withDecimals(Math.abs(number), places, '$#,##0')
    return amount === undefined ? VALUE : number < 0 ? `(${amount})` : amount
  }),
  VALUE: define('value', (context, value) => {
    if (typeof value === 'string') return numberOfText(value, context) ?? VALUE
    return typeof value === 'boolean' ? VALUE : (value ?? 0)
  }),
  DATEVALUE: define('text', (context, text) => {
    const serial = serialOfText(text.trim(), context)
    return serial === undefined ? VALUE : Math.floor(serial)
  }),
  TIMEVALUE: define('text', (context, text) => {
    const serial = serialOfText(text.trim(), context)
    return serial === undefined ? VALUE : Math.round((serial % 1) * 86_400_000) / 86_400_000
  }),
  VALUETOTEXT: define('any [number]', (_, value, style = 0) =>
    style === 0 || style === 1 ? valueToText(value, style === 1) : VALUE,
  ),
  ARRAYTOTEXT: define('array [number]', (_, array, style = 0) => {
    if ((style !== 0 && style !== 1) || array.rows * array.columns > MAX_TEXT_LENGTH) return VALUE
    const rows = rowsOf(array.map((value) => valueToText(value, style === 1)))
    return style === 0 ? rows.flat().join(', ') : `{${rows.map((row) => row.join(',')).join(';')}}`
  }),
}
