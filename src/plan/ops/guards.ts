import { fits } from '../shapes/shape.js'
import { opBatch, opList, opShape } from './shapes.js'
import type { EngineOp, EngineOpBatch, WorkbookOp } from './types.js'

/** Whether a value is an op with valid addresses, numbers and formulas. */
export function isWorkbookOp(value: unknown): value is WorkbookOp {
  return fits(opShape, value)
}

/** Another name for `isWorkbookOp`. */
export const isEngineOp: (value: unknown) => value is EngineOp = isWorkbookOp

/** Whether a value is an array of valid ops. */
export function isEngineOps(value: unknown): value is EngineOp[] {
  return fits(opList, value)
}

/** Whether a value is a batch of valid ops. */
export function isEngineOpBatch(value: unknown): value is EngineOpBatch {
  return fits(opBatch, value)
}
