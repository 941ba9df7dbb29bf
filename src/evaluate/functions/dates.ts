import { dateFromSerial } from 'numfmt'
import { serialOfTime } from '../../grid/dates.js'
import type { CellValue } from '../../grid/values.js'
import { dateOffset } from '../values/coerce.js'
import { NUM } from '../values/errors.js'
import type { Context } from '../values/value.js'
import { define, type FunctionDefinition, type FunctionTable } from './definition.js'

/** 31 December 9999 in the 1900 system. */
const LAST_DAY = 2_958_465
const DAY_SECONDS = 86_400

interface Day {
  readonly serial: number
  readonly year: number
  readonly month: number
  readonly day: number
}

export function isDate(serial: number, context: Context): boolean {
  return serial >= 0 && serial + dateOffset(context) < LAST_DAY + 1
}

/** Excel rounds a time to the second before it takes the day from it. */
function wholeDay(serial: number): number {
  return Math.floor(serial + 0.5 / DAY_SECONDS)
}

function dayOf(serial: number, context: Context): Day {
  const [year, month, day] = dateFromSerial(serial + dateOffset(context))
  return { serial, year, month, day }
}

/** The month may lie outside the year. */
function startOfMonth(year: number, month: number, context: Context): number {
  return serialOfTime(Date.UTC(year, month - 1, 1), context.dateSystem)
}

function daysInMonth(year: number, month: number, context: Context): number {
  return startOfMonth(year, month + 1, context) - startOfMonth(year, month, context)
}

function checkedDate(serial: number, context: Context): CellValue {
  return isDate(serial, context) ? serial : NUM
}

function datePart(part: 'year' | 'month' | 'day'): FunctionDefinition {
  return define('number', (context, serial) => (isDate(serial, context) ? dayOf(wholeDay(serial), context)[part] : NUM))
}

function timePart(seconds: number, count: number): FunctionDefinition {
  return define('number', (context, serial) =>
    isDate(serial, context) ? Math.floor(Math.round((serial % 1) * DAY_SECONDS) / seconds) % count : NUM,
  )
}

function monthsLater(keepsDay: boolean): FunctionDefinition {
  return define('strict strict', (context, serial, months) => {
    if (!isDate(serial, context)) return NUM
    const { year, month, day } = dayOf(Math.floor(serial), context)
    const later = month + Math.trunc(months)
    const dayOfMonth = Math.min(keepsDay ? day : 31, daysInMonth(year, later, context))
    return checkedDate(startOfMonth(year, later, context) + dayOfMonth - 1, context)
  })
}

function isEndOfFebruary({ year, month, day }: Day, context: Context): boolean {
  return month === 2 && day === daysInMonth(year, 2, context)
}

/** Days between two dates in a year of twelve 30-day months. YEARFRAC's rule is not quite that of DAYS360. */
function days360(start: Day, end: Day, rule: 'European' | 'DAYS360' | 'YEARFRAC', context: Context): number {
  const isEuropean = rule === 'European'
  const from = !isEuropean && isEndOfFebruary(start, context) ? 30 : Math.min(30, start.day)
  let to = isEuropean || (rule === 'DAYS360' ? from : start.day) >= 30 ? Math.min(30, end.day) : end.day
  if (rule === 'YEARFRAC' && isEndOfFebruary(start, context) && isEndOfFebruary(end, context)) to = 30
  return (end.year - start.year) * 360 + (end.month - start.month) * 30 + to - from
}

/** The length of a year for actual/actual: that of the one year spanned, or else the mean of all that are touched. */
function actualYear(start: Day, end: Day, context: Context): number {
  const years = end.year - start.year + 1
  const isWithinAYear = years === 2 && (end.month < start.month || (end.month === start.month && end.day <= start.day))
  if (!isWithinAYear) return (startOfMonth(end.year + 1, 1, context) - startOfMonth(start.year, 1, context)) / years
  const hasLeapDay = [start.year, end.year].some((year) => {
    const leapDay = startOfMonth(year, 2, context) + 28
    return daysInMonth(year, 2, context) === 29 && start.serial <= leapDay && leapDay <= end.serial
  })
  return hasLeapDay ? 366 : 365
}

function yearFraction(context: Context, a: number, b: number, basis = 0): CellValue {
  if (!isDate(a, context) || !isDate(b, context) || basis < 0 || basis >= 5) return NUM
  const [start, end] = [dayOf(Math.floor(Math.min(a, b)), context), dayOf(Math.floor(Math.max(a, b)), context)]
  if (basis < 1 || basis >= 4) return days360(start, end, basis < 1 ? 'YEARFRAC' : 'European', context) / 360
  return (end.serial - start.serial) / (basis < 2 ? actualYear(start, end, context) : basis < 3 ? 360 : 365)
}

export const dateFunctions: FunctionTable = {
  DATE: define('number number number', (context, written, month, day) => {
    const year = Math.floor(written) + (written < 1900 ? 1900 : 0)
    const start = startOfMonth(year, Math.floor(month), context)
    if (written < 0 || year > 9999 || start + dateOffset(context) > LAST_DAY) return NUM
    return checkedDate(start + Math.floor(day) - 1, context)
  }),
  TIME: define('number number number', (_, ...parts) => {
    const seconds = parts.reduce((total, part) => total * 60 + Math.trunc(part), 0)
    return seconds < 0 || parts.some((part) => part >= 32_768) ? NUM : (seconds % DAY_SECONDS) / DAY_SECONDS
  }),
  YEAR: datePart('year'),
  MONTH: datePart('month'),
  DAY: datePart('day'),
  HOUR: timePart(3600, 24),
  MINUTE: timePart(60, 60),
  SECOND: timePart(1, 60),
  EDATE: monthsLater(true),
  EOMONTH: monthsLater(false),
  DAYS360: define('number number logical?', (context, start, end, isEuropean) => {
    if (!isDate(start, context) || !isDate(end, context)) return NUM
    return days360(
      dayOf(wholeDay(start), context),
      dayOf(wholeDay(end), context),
      isEuropean ? 'European' : 'DAYS360',
      context,
    )
  }),
  YEARFRAC: define('strict strict [strict]', yearFraction),
}
