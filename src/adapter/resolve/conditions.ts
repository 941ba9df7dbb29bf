import { serialOfIsoDate, type DateSystem } from '../../grid/dates.js'
import { numberIn, readsAsFigure } from '../../grid/figures.js'
import { looseKey } from '../../grid/matching.js'
import { isCellError, isDateInput, valuesAgree, type CellValue, type LiteralInput } from '../../grid/values.js'
import type { WorkbookRowFilter } from '../../plan/refs/types.js'
import { relates } from '../../run/expectations.js'

/** How one filter judges the cells of its column. Types are strict, but near misses are told. */
export class Condition {
  readonly #op: WorkbookRowFilter['op']
  readonly #dateSystem: DateSystem
  /** The text or value that cells are held against; undefined for `{ date }`. */
  readonly #literal: LiteralInput | undefined
  readonly #looseText: string
  /** The serial of the date that numbers are held against, if the filter is about one. */
  readonly #serial: number | undefined
  readonly #isWholeDay: boolean
  /** The number that is meant, however it was given. */
  readonly #number: number | undefined

  /** With `holdsDates`, a text such as `2024-03-04` is a date too. */
  constructor({ op, value }: WorkbookRowFilter, dateSystem: DateSystem, holdsDates: boolean) {
    const date = isDateInput(value) ? value.date : holdsDates && typeof value === 'string' ? value : undefined
    this.#op = op
    this.#dateSystem = dateSystem
    this.#literal = isDateInput(value) ? undefined : value
    this.#looseText = typeof value === 'string' ? looseKey(value) : ''
    // A day before the workbook's first lies before all of its dates.
    this.#serial =
      date === undefined || isTextOp(op)
        ? undefined
        : (serialOfIsoDate(date, dateSystem) ?? (isDateInput(value) ? -1 : undefined))
    this.#isWholeDay = date?.length === 'yyyy-mm-dd'.length
    const number = typeof value === 'string' ? numberIn(value, dateSystem) : value
    this.#number = isTextOp(op) ? undefined : (this.#serial ?? (typeof number === 'number' ? number : undefined))
  }

  matches(value: CellValue): boolean {
    if (this.#serial !== undefined && typeof value === 'number') return this.#matchesNumber(value)
    if (this.#literal === undefined) return this.#op === 'neq' && !isCellError(value)
    return holds(value, this.#op, this.#literal)
  }

  /** Whether the answer would be another if numbers and dates counted as such, whether or not they are held as text. */
  missesByType(value: CellValue, isMatch: boolean): boolean {
    if (this.#number === undefined || (typeof value !== 'string' && typeof value !== 'number')) return false
    // As identifiers, "007" and "7" are rightly different.
    if (
      typeof value === 'string' &&
      typeof this.#literal === 'string' &&
      !isOrdering(this.#op) &&
      this.#serial === undefined
    )
      return false
    const number = typeof value === 'string' ? numberIn(value, this.#dateSystem) : value
    if (number !== undefined) return this.#matchesNumber(number) !== isMatch
    return typeof value === 'string' && readsAsFigure(value)
  }

  /** Whether the answer would be another if case and stray spaces did not count. */
  missesBySpelling(value: CellValue, isMatch: boolean): boolean {
    const wanted = this.#literal
    if (typeof value !== 'string' || isOrdering(this.#op) || isMatch === (this.#op !== 'neq')) return false
    if (typeof wanted !== 'string') return wanted === null && looseKey(value) === ''
    return holds(looseKey(value), this.#op, this.#looseText) !== isMatch
  }

  #matchesNumber(number: number): boolean {
    return holds(
      this.#serial !== undefined && this.#isWholeDay ? Math.floor(number) : number,
      this.#op,
      this.#number ?? null,
    )
  }
}

function isTextOp(op: WorkbookRowFilter['op']): op is 'contains' | 'startsWith' {
  return op === 'contains' || op === 'startsWith'
}

function isOrdering(op: WorkbookRowFilter['op']): boolean {
  return !isTextOp(op) && op !== 'eq' && op !== 'neq'
}

/** Engines differ in the last bits of a fraction. Whole numbers may be long identifiers, so those must be equal. */
function isSame(value: CellValue, wanted: LiteralInput): boolean {
  if (value === wanted) return true
  return (
    typeof value === 'number' && !(Number.isInteger(value) && Number.isInteger(wanted)) && valuesAgree(value, wanted)
  )
}

function holds(value: CellValue, op: WorkbookRowFilter['op'], wanted: LiteralInput): boolean {
  if (isCellError(value)) return false
  if (!isTextOp(op)) return relates(value, op, wanted, isSame(value, wanted))
  if (typeof value !== 'string' || typeof wanted !== 'string') return false
  return op === 'contains' ? value.includes(wanted) : value.startsWith(wanted)
}
