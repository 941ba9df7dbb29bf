import type { CellAndFormatOp } from './cell-ops.js'
import type { GridOp } from './grid-ops.js'
import type { ObjectOp } from './object-ops.js'
import type { Identified, Kind } from './record-types.js'
import type { RuleOp } from './rule-ops.js'
import type { BookOp } from './workbook-ops.js'

export type * from './record-types.js'
export type * from './style-types.js'

/**
 * One low-level change to a workbook. Row and column positions count from 0.
 *
 * @useDeclaredType
 * @inline
 */
export type WorkbookOp = CellAndFormatOp | GridOp | BookOp | RuleOp | ObjectOp

/** The ops of the given kinds. */
export type OpOf<K extends WorkbookOp['kind']> = Extract<WorkbookOp, Kind<K>>

/** Another name for `WorkbookOp`. */
export type EngineOp = WorkbookOp

/** Ops that are applied together. */
export interface WorkbookTxn {
  /** The ops, in order. */
  readonly ops: readonly WorkbookOp[]
  /** How many cells they may add, as a hint. */
  readonly potentialNewCells?: number
}

/** Ops as one replica of a workbook sends them to another. */
export interface EngineOpBatch extends Identified {
  /** The sender. */
  readonly replicaId: string
  /** The sender's logical clock. */
  readonly clock: {
    /** Counts its batches. */
    readonly counter: number
  }
  /** The ops, in order. */
  readonly ops: readonly WorkbookOp[]
}

/** Another name for `EngineOpBatch`. */
export type WorkbookOpBatch = EngineOpBatch
