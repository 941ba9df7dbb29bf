import { cellError, type CellError } from '../../grid/values.js'
import { Uncalculable } from '../contract.js'

export const CALC = cellError('#CALC!')
export const DIV0 = cellError('#DIV/0!')
export const NA = cellError('#N/A')
export const NAME = cellError('#NAME?')
export const NULL = cellError('#NULL!')
export const NUM = cellError('#NUM!')
export const REF = cellError('#REF!')
export const SPILL = cellError('#SPILL!')
export const VALUE = cellError('#VALUE!')

const errorNumbers = new Map([NULL, DIV0, VALUE, REF, NAME, NUM, NA].map((error, i) => [error, i + 1]))
errorNumbers.set(SPILL, 9).set(CALC, 14)

/** What ERROR.TYPE gives, which is also the order in which errors sort; 0 for an unknown error. */
export function errorNumber(error: CellError): number {
  return errorNumbers.get(error) ?? 0
}

/** Gives up on the formula. `reason` follows the cell's name. */
export function refuse(reason: string): never {
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- a stack trace is slow and of no use
  throw new Uncalculable(reason)
}

const SMALLEST_NORMAL = 2 ** -1022

/** A number as a cell can hold it: finite, and neither -0 nor denormal. */
export function checked(number: number): number | CellError {
  const size = Math.abs(number)
  return size < Infinity ? (size < SMALLEST_NORMAL ? 0 : number) : NUM
}

export function isStackOverflow(thrown: unknown): boolean {
  return thrown instanceof Error && /call stack|too much recursion/i.test(thrown.message)
}
