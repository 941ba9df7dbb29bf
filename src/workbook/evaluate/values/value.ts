import type { CellError, CellValue } from '../../../grid/values.js'
import type { Context } from './context.js'
import { buildMatrix, type Matrix } from './matrix.js'
import { Range, type Union } from './range.js'

/** What a part of a formula comes to. */
export type Value = CellValue | Matrix | Range | Union | RangeArray | Lambda

/** A value with rows and columns. */
export type Block = Matrix | Range

/** What OFFSET and INDIRECT give for an array of arguments. Only a parameter that wants a reference can take it. */
export class RangeArray {
  constructor(readonly ranges: Matrix<Range | CellError>) {}
}

export class Lambda {
  constructor(
    readonly fewestArguments: number,
    readonly mostArguments: number,
    /** An omitted argument is undefined. */
    readonly call: (context: Context, args: readonly (Value | undefined)[]) => Value,
  ) {}
}

export function isError(value: unknown): value is CellError {
  return typeof value === 'object' && value !== null && 'error' in value
}

export function isScalar(value: Value): value is CellValue {
  return typeof value !== 'object' || value === null || 'error' in value
}

/** Part of a block, which is still a reference if the block is one. */
export function partOf(block: Block, row: number, column: number, rows: number, columns: number): Block {
  if (block instanceof Range) return block.part(row, column, rows, columns)
  const heldRows = Math.max(1, Math.min(rows, block.heldRows - row))
  const heldColumns = Math.max(1, Math.min(columns, block.heldColumns - column))
  return buildMatrix(rows, columns, (r, c) => block.at(row + r, column + c), heldRows, heldColumns)
}
