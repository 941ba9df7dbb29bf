import { numberKindOf, showsPercent } from '../csv/columns.js'
import { readDate, readTime, type DateText } from '../csv/dates.js'
import { readNumber, type NumberText } from '../csv/numbers.js'
import { readBoolean } from '../csv/words.js'
import { SheetplanError } from '../grid/errors.js'
import { showValue, type CellFormula, type ValueInput } from '../grid/values.js'

type Refuse = (code: string, problem: string) => SheetplanError

/**
 * A value as a person types it into a cell of that format. The decimal mark is always the point, so that a script
 * means the same on every machine. Throws, with the way out, for what could be meant in two ways.
 */
export function readTypedValue(typed: string, target: string, numberFormat: string | null): ValueInput | CellFormula {
  const text = typed.trim()
  const refuse: Refuse = (code, problem) =>
    new SheetplanError(code, `${target}: ${showValue(typed)} ${problem}. For text, write '${text}`)
  if (typed.startsWith("'")) return typed.slice(1)
  if (text === '') return null
  if (text.startsWith('=')) return { formula: text.slice(1) }
  if (numberFormat === '@') return typed
  const number = readNumber(text)
  if (number) return numberOf(number, text, numberFormat, refuse)
  const date = readDate(text)
  if (date) return { date: dateOf(date, refuse) }
  if (/^\d{4}-\d\d?-\d\d?$|^\d\d?\/\d\d?\/\d{4}$/.test(text)) throw refuse('invalid_field', 'is no day of the calendar')
  // With no format for it, 9:30 would be shown as 0.3958.
  const time = numberKindOf(numberFormat) === 'time' ? readTime(text) : undefined
  return time ?? readBoolean(text) ?? typed
}

function numberOf(number: NumberText, text: string, numberFormat: string | null, refuse: Refuse): number {
  const { '.': value, ',': withComma } = number.readings
  if (value === undefined) {
    throw refuse('ambiguous_number', `has a decimal comma, or points between thousands. Write ${withComma ?? ''}`)
  }
  if (number.isTooLong) throw refuse('ambiguous_number', 'has more than the 15 digits that a number keeps')
  if (/^0\d+$/.test(text) && !/^00/.test(numberFormat ?? '')) {
    throw refuse('ambiguous_number', `would lose its leading zeros. For a number, write ${value}`)
  }
  if (showsPercent(numberFormat) && !number.isPercent && Math.abs(value) > 1) {
    const hundredfold = Number((value * 100).toPrecision(15))
    throw refuse('ambiguous_number', `goes into a cell that shows a percentage. Write ${value}% or ${hundredfold}%`)
  }
  return value
}

function dateOf({ readings, customary, obstacle }: DateText, refuse: Refuse): string {
  const usual = customary && readings[customary]
  const [date = '', ...others] = usual ? [usual] : new Set(Object.values(readings))
  if (others.length > 0) {
    throw refuse('ambiguous_date', `can be read in more than one way. Write ${[date, ...others].join(' or ')}`)
  }
  if (obstacle !== undefined) throw refuse('ambiguous_date', obstacle)
  return date
}
