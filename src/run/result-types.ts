import type { CellRangeRef } from '../grid/address.js'
import type { CellValue } from '../grid/values.js'
import type { WorkbookCheckResult } from '../plan/checks/types.js'
import type { WorkbookChangeSummary } from '../plan/commands/types.js'
import type { AtCell, WorkbookOp } from '../plan/ops/types.js'
import type { WorkbookRef, WorkbookRefDescription } from '../plan/refs/types.js'
import type { WorkbookReadbackIssueCode, WorkbookRunErrorCode } from './codes.js'
import type { WorkbookWarning } from './warnings.js'

/** A value, a formula, a count, or rows of values or formulas. */
export type Reading = CellValue | readonly (readonly CellValue[])[]

/** One reason why a run failed. */
export interface WorkbookRunError<Ref = WorkbookRef> {
  /** A stable identifier to branch on. */
  readonly code: WorkbookRunErrorCode
  /** What was expected, what was found, and where. */
  readonly message: string
  /** The part of the plan, input or adapter output concerned, such as `checks[0]`. */
  readonly path?: string
  /** The ref concerned. */
  readonly target?: Ref
  /** The check concerned. */
  readonly check?: WorkbookCheckResult<Ref>
  /** What the check expected. */
  readonly expected?: Reading
  /** What was read back. */
  readonly actual?: Reading
}

/** A check that its readback does not bear out. */
export interface WorkbookReadbackIssue extends WorkbookRunError {
  /** How the readback falls short. */
  readonly code: WorkbookReadbackIssueCode
  /** The check concerned. */
  readonly check: WorkbookCheckResult
}

interface HasChecks<Ref = WorkbookRef> {
  /** Every check, with the status that it reached. */
  readonly checks: readonly WorkbookCheckResult<Ref>[]
}

/** Checks held against readbacks. */
export interface WorkbookReadbackVerification extends HasChecks {
  /** `passed` if there are no issues. */
  readonly status: 'passed' | 'failed'
  /** The expectations that were not met. */
  readonly issues: readonly WorkbookReadbackIssue[]
}

/** How to reverse a run. Plain data, for `undoWorkbookRun`. */
export interface WorkbookUndoRef {
  /** Identifies the run to its adapter. */
  readonly id: string
  /** The ops that reverse it, in order. Left out if ops cannot express that. */
  readonly ops?: readonly WorkbookOp[]
  /** Lets a ready-made adapter tell whether the run's cells have changed since. Opaque. */
  readonly seal?: unknown
}

/** `WorkbookUndoRef`, which is plain data already. */
export type WorkbookUndoRefDescription = WorkbookUndoRef

/** What a run applied. */
export interface WorkbookAppliedSummary {
  /** How many ops. */
  readonly opCount: number
  /** The ops, in order. */
  readonly ops?: readonly WorkbookOp[]
}

/** `WorkbookAppliedSummary`, which is plain data already. */
export type WorkbookAppliedSummaryDescription = WorkbookAppliedSummary

interface Outcome<Ref> extends HasChecks<Ref> {
  /** What the caller should know besides. Left out if there is nothing. */
  readonly warnings?: readonly WorkbookWarning[]
}

interface Done<Ref> extends Outcome<Ref> {
  /** Every check has proof, and the changes are kept. */
  readonly status: 'done'
  /** What each command did. */
  readonly changed: readonly WorkbookChangeSummary<Ref>[]
  /** How to reverse the run. */
  readonly undo?: WorkbookUndoRef
  /** The ops that were applied, if the adapter has a `preview`. */
  readonly applied?: WorkbookAppliedSummary
  /** What the option `read` asked for, as the run left it. */
  readonly values?: Readonly<Record<string, Reading>>
}

interface Failed<Ref> extends Outcome<Ref> {
  /** The run was refused, or could not be proved. */
  readonly status: 'failed'
  /** Why. */
  readonly errors: readonly WorkbookRunError<Ref>[]
  /** Whether the workbook was put back as it was. Left out if the run was refused before it could write. */
  readonly rolledBack?: boolean
}

/** How a run ended. */
export type WorkbookRunResult<Ref = WorkbookRef> = Done<Ref> | Failed<Ref>

/** The result of a run that was kept. */
export type WorkbookDoneResult = Done<WorkbookRef>

/** A run result as plain data. */
export type WorkbookRunResultDescription = WorkbookRunResult<WorkbookRefDescription>

/** One cell before and after a run, at its address after the run. */
export interface WorkbookCellChange<T = CellValue> extends AtCell {
  /** As it is now. */
  readonly before: T
  /** As the run would leave it. */
  readonly after: T
}

/** What a run would change. */
export interface PlanEffects {
  /** The values of each written cell and of each result that moves with them, sheet by sheet and row by row. */
  readonly cells: readonly WorkbookCellChange[]
  /** Which of those cells are written. The rest follow from them. */
  readonly written: readonly CellRangeRef[]
  /** The written cells whose formula changes; `null` stands for no formula. */
  readonly formulas: readonly WorkbookCellChange<string | null>[]
  /** The filled cells that go with deleted rows, columns or sheets, at their addresses before the run. */
  readonly removed: readonly WorkbookCellChange[]
  /** Pass it to a run to have it refused if anything that this preview relied on has changed. */
  readonly fingerprint: string
}

/** What would happen if a plan were run now. A plan refused before any write has no cells and an empty fingerprint. */
export interface WorkbookPlanPreview extends PlanEffects, HasChecks {
  /** `ready` if the run would be done. */
  readonly status: 'ready' | 'failed'
  /** What the option `read` asked for, as the run would leave it. */
  readonly values?: Readonly<Record<string, Reading>>
  /** Why it would fail. */
  readonly errors: readonly WorkbookRunError[]
  /** What the caller should know besides. */
  readonly warnings: readonly WorkbookWarning[]
}
