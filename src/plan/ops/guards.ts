import { fits } from '../shapes/shape.js'
import { opBatch, opList, opShape } from './shapes.js'
import type { EngineOp, EngineOpBatch, WorkbookOp } from './types.js'

/**
 * Whether a value is an op with valid addresses, numbers and formulas.
 *
 * @example
 * ```ts
 * import { isWorkbookOp } from 'sheetplan'
 *
 * console.log(isWorkbookOp({ kind: 'clearCell', sheetName: 'Loan', address: 'B1' })) // true
 * ```
 */
export function isWorkbookOp(value: unknown): value is WorkbookOp {
  return fits(opShape, value)
}

/**
 * Another name for `isWorkbookOp`.
 *
 * @example
 * ```ts
 * import { isEngineOp } from 'sheetplan'
 *
 * console.log(isEngineOp({ kind: 'clearCell', sheetName: 'Loan', address: 'B1' })) // true
 * ```
 */
export const isEngineOp: (value: unknown) => value is EngineOp = isWorkbookOp

/**
 * Whether a value is an array of valid ops.
 *
 * @example
 * ```ts
 * import { isEngineOps } from 'sheetplan'
 *
 * console.log(isEngineOps([{ kind: 'clearCell', sheetName: 'Loan', address: 'B1' }])) // true
 * ```
 */
export function isEngineOps(value: unknown): value is EngineOp[] {
  return fits(opList, value)
}

/**
 * Whether a value is a batch of valid ops.
 *
 * @example
 * ```ts
 * import { isEngineOpBatch } from 'sheetplan'
 *
 * console.log(isEngineOpBatch({ id: 'a', replicaId: 'server', clock: { counter: 1 }, ops: [] })) // true
 * ```
 */
export function isEngineOpBatch(value: unknown): value is EngineOpBatch {
  return fits(opBatch, value)
}
