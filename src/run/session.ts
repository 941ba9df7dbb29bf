import type { WorkbookCheckResult } from '../plan/checks/types.js'
import type { WorkbookOp } from '../plan/ops/types.js'
import type { WorkbookRef } from '../plan/refs/types.js'
import type { Proof } from './readbacks.js'
import type { RefValues } from './ref-values.js'
import type { PlanEffects, WorkbookRunError, WorkbookUndoRef } from './result-types.js'
import type { WorkbookWarning } from './warnings.js'

/** What became of the workbook. */
export interface RunEnding {
  /** Set if changes may have been made and are not to be kept. */
  readonly rolledBack?: boolean
  readonly errors?: readonly WorkbookRunError[]
  readonly warnings?: readonly WorkbookWarning[]
}

/** One plan's turn on an adapter. The stages are called in this order, and `end` always is. */
export interface Session {
  /** Undefined if the adapter has no `preview`. */
  listOps(): Promise<readonly WorkbookOp[] | undefined>
  apply(): Promise<WorkbookUndoRef | undefined>
  listEffects?(): Promise<PlanEffects | undefined>
  prove(): Promise<Proof>
  verify(checks: readonly WorkbookCheckResult[]): Promise<readonly WorkbookCheckResult[]>
  /** Undefined for a ref that the adapter does not read. */
  read(refs: readonly WorkbookRef[]): Promise<readonly (RefValues | undefined)[]>
  explain?(): Promise<readonly (string | undefined)[]>
  end(keep: boolean): Promise<RunEnding>
}
