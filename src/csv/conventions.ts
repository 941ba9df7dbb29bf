import { SheetplanError } from '../grid/errors.js'
import { showValue } from '../grid/values.js'
import { faultAt, placeOfField, type Field } from './fields.js'
import { optionAndFlag, type DateOrder, type DecimalMark } from './options.js'

type Readings<Choice extends string, Value> = Partial<Record<Choice, Value>>

interface Question<Choice extends string> {
  readonly code: string
  readonly option: 'decimal' | 'dateOrder'
  readonly subject: string
  readonly choices: readonly Choice[]
}

export const decimalQuestion: Question<DecimalMark> = {
  code: 'ambiguous_number',
  option: 'decimal',
  subject: 'decimal mark',
  choices: ['.', ','],
}

export const dateOrderQuestion: Question<DateOrder> = {
  code: 'ambiguous_date',
  option: 'dateOrder',
  subject: 'order of day and month',
  choices: ['dmy', 'mdy', 'ymd'],
}

/** A way of writing that holds for a whole file. Each field rules out the choices that cannot read it. */
export class Convention<Choice extends string, Value extends string | number> {
  private open: readonly Choice[]
  private witness: Field | undefined

  constructor(
    private readonly question: Question<Choice>,
    private readonly given: Choice | undefined,
  ) {
    this.open = given === undefined ? question.choices : [given]
  }

  /** Takes a field as evidence. Throws if it contradicts the option, or an earlier field. */
  learn(field: Field, readings: Readings<Choice, Value>): void {
    const left = this.open.filter((choice) => readings[choice] !== undefined)
    if (left.length === 0) throw this.contradiction(field)
    if (left.length < this.open.length) [this.open, this.witness] = [left, field]
  }

  /** A field's value, once all have been learnt. Throws if the choices that are left disagree on it. */
  settle(field: Field, readings: Readings<Choice, Value>, customary?: Choice): Value {
    const choices = customary !== undefined && this.open.includes(customary) ? [customary] : this.open
    const values = choices.flatMap((choice): Value[] => (readings[choice] === undefined ? [] : [readings[choice]]))
    const [first] = values
    if (first !== undefined && values.every((value) => value === first)) return first
    const { code, option, subject } = this.question
    const ways = choices.map((choice) => `"${choice}" for ${String(readings[choice])}`).join(', or ')
    throw faultAt(
      code,
      field,
      `can be read in more than one way, and nothing in the file settles the ${subject}. Set ${optionAndFlag(option)} to ${ways}`,
    )
  }

  private contradiction(field: Field): SheetplanError {
    const { subject, option } = this.question
    const other = this.witness
      ? `${showValue(this.witness.text)} (${placeOfField(this.witness).replace('Line', 'line')})`
      : `"${this.given ?? ''}", which ${optionAndFlag(option)} gives`
    return faultAt('invalid_field', field, `has another ${subject} than ${other}. Write the whole file in one way`)
  }
}
