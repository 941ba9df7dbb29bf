import { serialOfIsoDate } from '../../grid/dates.js'
import type { ValueInput } from '../../grid/values.js'
import { object } from './containers.js'
import { leaf, literal } from './leaves.js'
import { Mismatch, objectOr, titled, type Shape } from './shape.js'

export const isoDate = leaf<string>(
  'a date from 1900 on, written as "2024-01-15" or "2024-01-15T09:30:00"',
  (value) => typeof value === 'string' && serialOfIsoDate(value, '1900') !== undefined,
  { type: 'string', pattern: '^\\d{4}-\\d\\d-\\d\\d([T ]\\d\\d:\\d\\d(:\\d\\d(\\.\\d+)?)?Z?)?$' },
)

export const dateInput = object({ date: isoDate }, 'refuse')

const valueOrDate = objectOr(dateInput, literal)

/** A literal, or `{ date }`. */
export const valueInput: Shape<ValueInput> = titled('value', {
  read(value, context) {
    if (!(value instanceof Date)) return valueOrDate.read(value, context)
    throw new Mismatch(" is a Date, whose day depends on a time zone. Write { date: '2024-01-15' }.")
  },
  schema: valueOrDate.schema,
})
