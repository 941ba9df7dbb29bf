import type { WorkbookCheckResult } from '../plan/checks/types.js'
import type { WorkbookActionInput } from '../plan/input/types.js'
import type { ActionIdentity } from '../plan/types.js'
import type { WorkbookRunOptions } from '../run/options.js'
import type { WorkbookCellChange, WorkbookPlanPreview, WorkbookRunError } from '../run/result-types.js'
import type { WorkbookWarning } from '../run/warnings.js'
import type { CellDescription, CellLabel } from './workbook-view.js'

/** Options of `reviewPlan`, besides those of a run. */
export interface ReviewOptions extends WorkbookRunOptions {
  /** The most entries in each list; 200 by default. Written cells, errors and failed checks are kept first. */
  readonly limit?: number
}

/** A changed cell as a reader sees it. */
export interface ReviewedCell extends WorkbookCellChange, CellLabel {
  /** The old value in the cell's number format, with more digits where the format would hide the change. */
  readonly beforeText: string
  /** The new value, likewise. */
  readonly afterText: string
  /** The plan writes this cell. Otherwise it is a knock-on change. */
  readonly isWritten: boolean
  /** Its old formula, if the plan changes that; `null` for none. */
  readonly formulaBefore?: string | null
  /** Its new formula, likewise. */
  readonly formulaAfter?: string | null
}

/** A check, with what it found. */
export interface ReviewedCheck extends Pick<WorkbookCheckResult, 'status' | 'kind' | 'message'> {
  /** Its target after the run, if that is one cell. */
  readonly cell?: CellDescription
}

/** A preview made for people: labelled, formatted and of bounded size. Plain data. */
export interface PlanReview extends ActionIdentity, Pick<WorkbookPlanPreview, 'status' | 'fingerprint'> {
  /** The action's input. */
  readonly input?: WorkbookActionInput
  /** What each command does, in words. */
  readonly commands: readonly string[]
  /** Each written cell and each result that moves with it, at its address after the run. */
  readonly cells: readonly ReviewedCell[]
  /** The filled cells that go with deleted rows, columns or sheets, at their addresses before the run. */
  readonly removed: readonly CellDescription[]
  /** The plan's checks. */
  readonly checks: readonly ReviewedCheck[]
  /** Why the run would fail. */
  readonly errors: readonly Pick<WorkbookRunError, 'code' | 'message' | 'path'>[]
  /** What the reviewer should know besides. */
  readonly warnings: readonly WorkbookWarning[]
  /** Counts over the whole preview, whatever was cut. */
  readonly totals: Readonly<Record<'written' | 'knockOn' | 'removed' | 'unproven' | 'checks' | 'passed', number>>
  /** How many entries of each list were cut. */
  readonly omitted: Readonly<Record<ReviewList, number>>
}

export type ReviewList = 'commands' | 'cells' | 'removed' | 'checks' | 'errors' | 'warnings'
