import type { CellError, CellValue } from '../../grid/values.js'
import { pushRepeated } from '../indexes/sorted-numbers.js'
import { toNumber } from '../values/coerce.js'
import { forEachHeld, isMatrix, Matrix } from '../values/matrix.js'
import { Range, Union } from '../values/range.js'
import { isError, type Block, type Context, type Value } from '../values/value.js'

/** The arguments of a function such as SUM. An empty one is undefined. */
export type Operands = readonly (Value | undefined)[]

/** The blocks that an argument consists of; undefined for a value that was given directly. */
export function blocksOf(operand: Value | undefined): readonly Block[] | undefined {
  if (operand instanceof Range || isMatrix(operand)) return [operand]
  return operand instanceof Union ? operand.ranges : undefined
}

/** Visits every value in order, with how often it repeats. `isDirect` is false inside ranges and arrays. */
export function forEachValue(
  context: Context,
  operands: Operands,
  visit: (value: CellValue, times: number, isDirect: boolean) => void,
): void {
  for (const operand of operands) {
    const blocks = blocksOf(operand)
    if (!blocks) visit(context.first(operand ?? null), 1, true)
    for (const block of blocks ?? []) forEachHeld(context.settle(block), (value, times) => visit(value, times, false))
  }
}

/**
 * The numbers that a list function works on. Direct arguments are converted, while in ranges and arrays only
 * numbers count, or with `countsAll`, booleans and texts too as in AVERAGEA.
 */
export function numbersIn(context: Context, operands: Operands, countsAll = false): number[] | CellError {
  const numbers: number[] = []
  let error: CellError | undefined
  forEachValue(context, operands, (value, times, isDirect) => {
    const number = isDirect ? toNumber(value, context) : countsAll ? countedAs(value) : value
    if (typeof number === 'number') pushRepeated(numbers, number, times)
    else if (isError(number)) error ??= number
  })
  return error ?? numbers
}

function countedAs(value: CellValue): CellValue {
  return typeof value === 'boolean' ? Number(value) : typeof value === 'string' ? 0 : value
}

export function asColumn(values: readonly CellValue[]): Matrix {
  return new Matrix(values, values.length, 1)
}
