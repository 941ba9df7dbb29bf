import type { CellValue } from '../../grid/values.js'
import { isDate } from '../functions/dates.js'
import { asColumn, numbersIn } from '../functions/operands.js'
import { textOf } from '../values/coerce.js'
import { DIV0, NA, NUM, refuse, VALUE } from '../values/errors.js'
import { checkArraySize, isMatrix, type Matrix } from '../values/matrix.js'
import { isError, type Context } from '../values/value.js'
import type { LibraryArgument } from './library.js'

export type Result = CellValue | Matrix

export interface LibraryCall {
  readonly name: string
  readonly args: readonly LibraryArgument[]
  readonly context: Context
  /** Goes on to the next correction, and at last to the library. */
  readonly proceed: (args?: readonly LibraryArgument[]) => Result
}

/** Stands between a call and the library, where the library would differ from Excel. */
export type Correction = (call: LibraryCall) => Result

type NumberTest = (...args: number[]) => boolean

export function errorIf(test: NumberTest, error: CellValue = NUM): Correction {
  return ({ args, proceed }) => (test(...(args as number[])) ? error : proceed())
}

export function refuseIf(test: NumberTest, what: string): Correction {
  return ({ name, args, proceed }) => (test(...(args as number[])) ? refuse(`calls ${name} ${what}`) : proceed())
}

export function withArguments(change: (args: readonly LibraryArgument[]) => LibraryArgument[]): Correction {
  return ({ args, proceed }) => proceed(change(args))
}

/** Leaves only the numbers in the arrays at some positions. The library would count text that looks like one. */
export function numbersOnly(positions: readonly number[], whenNone?: CellValue): Correction {
  return ({ args, context, proceed }) => {
    const changed = [...args]
    for (const position of positions) {
      const arg = args[position]
      if (!isMatrix(arg)) continue
      const numbers = numbersIn(context, [arg])
      if (isError(numbers)) return numbers
      if (numbers.length === 0 && whenNone !== undefined) return whenNone
      changed[position] = numbers.length > 0 ? asColumn(numbers) : undefined
    }
    return proceed(changed)
  }
}

/** Keeps the places at which two arrays both hold a number. */
export function numberPairs(first: number): Correction {
  return ({ args, proceed }) => {
    const [a, b] = args.slice(first, first + 2) as [Matrix, Matrix]
    const count = a.rows * a.columns
    if (count !== b.rows * b.columns) return NA
    const error = a.held.find(isError) ?? b.held.find(isError)
    if (error) return error
    const [xs, ys]: [number[], number[]] = [[], []]
    const end = Math.min(
      ...[a, b].map((side) =>
        side.held.slice(-side.heldColumns).some(isNumber) ? count : side.heldRows * side.columns,
      ),
    )
    checkArraySize(end)
    for (let i = 0; i < end; i++) {
      const x = a.at(Math.floor(i / a.columns), i % a.columns)
      const y = b.at(Math.floor(i / b.columns), i % b.columns)
      if (!isNumber(x) || !isNumber(y)) continue
      xs.push(x)
      ys.push(y)
    }
    return xs.length === 0 ? DIV0 : proceed(args.with(first, asColumn(xs)).with(first + 1, asColumn(ys)))
  }
}

function withoutBoolean(value: CellValue): CellValue {
  return typeof value === 'boolean' ? VALUE : value
}

function isNumber(value: unknown): value is number {
  return typeof value === 'number'
}

/** Arrays have to be numbers throughout. */
export function allNumbers(otherwise: CellValue = VALUE): Correction {
  return ({ args, proceed }) => {
    for (const arg of args) {
      const odd = isMatrix(arg) ? arg.held.findIndex((value) => !isNumber(value)) : -1
      if (isMatrix(arg) && odd >= 0) return arg.held.find(isError) ?? otherwise
    }
    return proceed()
  }
}

/** The library gives a complex number with no imaginary part as a number, and reads no empty text as zero. */
export const complexText: Correction = ({ args, proceed }) => {
  const zeroed = (value: CellValue): CellValue => (value === '' || value === null ? '0' : value)
  const result = proceed(args.map((arg) => (isMatrix(arg) ? arg.map(zeroed) : arg === '' ? '0' : arg)))
  return typeof result === 'number' ? textOf(result) : result
}

/** The library's bit operations hold 32 bits, and Excel's 48. */
export const inHalves: Correction = ({ args, proceed }) => {
  const numbers = args as number[]
  if (numbers.some((number) => number < 0 || number >= 2 ** 48 || number % 1 !== 0)) return NUM
  const high = proceed(numbers.map((number) => Math.floor(number / 2 ** 24)))
  return Number(high) * 2 ** 24 + Number(proceed(numbers.map((number) => number % 2 ** 24)))
}

/** Checks the leading arguments that are dates, and hands them on as whole days. */
export function dates(count: number): Correction {
  return ({ args, context, proceed }) => {
    if (!args.slice(0, count).every((serial) => isDate(serial as number, context))) return NUM
    return proceed(args.map((arg, i) => (i < count ? Math.floor(arg as number) : arg)))
  }
}

/** A list of holidays may have gaps and dates in text, but nothing else. */
export function holidays(position: number): Correction {
  return ({ args, context, proceed }) => {
    const list = args[position]
    if (!isMatrix(list)) return proceed()
    const given = list.held.filter((value) => value !== null).map(withoutBoolean)
    const days = numbersIn(context, given)
    if (isError(days)) return days
    return proceed(args.with(position, days.length > 0 ? asColumn(days.map(Math.floor)) : undefined))
  }
}

/** Numbers in text count, but booleans do not. The library gives #VALUE! for a result that is too large. */
export const wholeNumbers: Correction = ({ args, context, proceed }) => {
  const arrays = args as Matrix[]
  const given = arrays.flatMap(({ held }) => (held.length === 1 && held[0] === null ? [] : held))
  const numbers = numbersIn(context, given.map(withoutBoolean))
  if (isError(numbers)) return numbers
  if (numbers.length === 0) return VALUE
  const result = proceed([asColumn(numbers)])
  return result === VALUE ? NUM : result
}
