import type { CellValue } from '../grid/values.js'
import type { WorkbookCapabilities } from '../plan/capabilities.js'
import type { WorkbookCheckResult } from '../plan/checks/types.js'
import type { AtCell, WorkbookOp } from '../plan/ops/types.js'
import type { WorkbookRef } from '../plan/refs/types.js'
import type { WorkbookRuntimeRequirement } from '../plan/requirements/types.js'
import type { ActionIdentity, WorkbookActionPlan } from '../plan/types.js'
import type { WorkbookRunError, WorkbookUndoRef } from './result-types.js'

/** A result, or a promise of it. */
export type MaybePromise<T> = T | Promise<T>

/** Runs plans on one workbook. One written by hand needs only `apply` and `read`. */
export interface WorkbookRunAdapter<Refs = unknown> {
  /** What its engine can do. */
  readonly capabilities?: WorkbookCapabilities
  /** Ties a ready-made adapter to its workbook. Opaque; a wrapper keeps it by spreading the adapter. */
  readonly runtime?: object
  /** Lists the ops that `apply` would apply, and writes nothing. Throws to refuse the plan. */
  preview?(plan: WorkbookActionPlan<Refs>): MaybePromise<WorkbookRuntimePreview>
  /** Carries out the plan's commands. */
  apply(plan: WorkbookActionPlan<Refs>): MaybePromise<WorkbookRunApplyResult>
  /** Reads each target. */
  read?(targets: readonly WorkbookRef[], plan: WorkbookActionPlan<Refs>): MaybePromise<readonly WorkbookRunReadback[]>
  /** Proves the checks that have no expectation. Returns all the checks, in order, with only `status` changed. */
  verifyChecks?(
    checks: readonly WorkbookCheckResult[],
    plan: WorkbookActionPlan<Refs>,
  ): MaybePromise<readonly WorkbookCheckResult[]>
  /** Lets a hand-written adapter roll back and undo: reverses the `apply` that returned `undo`, or throws. */
  undo?(undo: WorkbookUndoRef): MaybePromise<void>
}

/** What an adapter would do for a plan. */
export interface WorkbookRuntimePreview extends ActionIdentity {
  /** What the plan needs of an engine. */
  readonly requirements: readonly WorkbookRuntimeRequirement[]
  /** The ops that would be applied, in order. */
  readonly materializedOps: readonly WorkbookOp[]
}

/** What an adapter's `apply` returns. */
export interface WorkbookRunApplyResult {
  /** Whether the commands were carried out. */
  readonly status: 'applied' | 'failed'
  /** Why not. */
  readonly errors?: readonly WorkbookRunError[]
  /** How to reverse them. */
  readonly undo?: WorkbookUndoRef
}

interface CellReading {
  /** The value of a single cell. */
  readonly value?: CellValue
  /** The formula of a single cell, without a leading `=`; `null` if it has none. */
  readonly formula?: string | null
}

/** One cell, read back. */
export interface WorkbookCellReadback extends AtCell, CellReading {}

/** What the cells of a target hold. */
export interface WorkbookRunReadback extends CellReading {
  /** The ref that was read. */
  readonly target: WorkbookRef
  /** Its values, row by row. */
  readonly values?: readonly (readonly CellValue[])[]
  /** Its formulas, row by row. */
  readonly formulas?: readonly (readonly (string | null)[])[]
  /** Its cells, row by row. */
  readonly cells?: readonly WorkbookCellReadback[]
  /** For a `rowCount` check, how many data rows match now. Without it, the rows of `values` are counted. */
  readonly rowCount?: number
}
