import type { WorkbookCheckResult } from './checks/types.js'
import type { WorkbookActionCommand, WorkbookChangeSummary } from './commands/types.js'
import type { WorkbookActionInput } from './input/types.js'
import type { WorkbookOp } from './ops/types.js'
import type { WorkbookRef, WorkbookRefDescription } from './refs/types.js'

/** Which action of which model something is about. */
export interface ActionIdentity {
  /** The model's name. */
  readonly modelName: string
  /** The action's name. */
  readonly actionName: string
}

interface ActionCall extends ActionIdentity {
  /** The input as the caller gave it, with sorted keys. */
  readonly input?: WorkbookActionInput
}

/** All that a run needs. */
export interface PlanContent<Ref = WorkbookRef> extends ActionCall {
  /** Every ref that `find` returned, with the rows and tables behind them. */
  readonly refsUsed: readonly Ref[]
  /** What to do, in order. */
  readonly commands: readonly WorkbookActionCommand<Ref>[]
  /** The low-level ops that are known without a workbook. */
  readonly ops: readonly WorkbookOp[]
  /** What each command does, for a reviewer. */
  readonly changed: readonly WorkbookChangeSummary<Ref>[]
  /** What a run must prove. */
  readonly checks: readonly WorkbookCheckResult<Ref>[]
}

/** An action as data, which can be verified, reviewed, stored and run without the model's code. */
export interface WorkbookActionPlan<Refs = unknown> extends PlanContent {
  /** What `find` returned. */
  readonly refs: Refs
}

/** A plan without `refs` and without helper functions. */
export type WorkbookActionPlanDescription = PlanContent<WorkbookRefDescription>

/** Why an action could not be planned. */
export interface WorkbookPlanError {
  /** The stage that failed. */
  readonly code: 'action_not_found' | 'invalid_action_input' | 'find_failed' | 'checks_failed' | 'action_failed'
  /** What went wrong. */
  readonly message: string
  /** Where in the input, such as `input.lines[0].qty`. */
  readonly path?: string
}

interface Planned<Plan> {
  /** The action was planned. */
  readonly status: 'planned'
  /** The plan. */
  readonly plan: Plan
}

interface NotPlanned<Ref> extends ActionCall {
  /** The action could not be planned. */
  readonly status: 'failed'
  /** Why not. */
  readonly errors: readonly WorkbookPlanError[]
  /** The checks recorded up to then. */
  readonly checks: readonly WorkbookCheckResult<Ref>[]
}

/** A plan, or why there is none. */
export type WorkbookActionPlanResult<Refs = unknown> = Planned<WorkbookActionPlan<Refs>> | NotPlanned<WorkbookRef>

/** A plan result as plain data. */
export type WorkbookActionPlanResultDescription =
  Planned<WorkbookActionPlanDescription> | NotPlanned<WorkbookRefDescription>

/** Limits on what a plan may hold. */
export interface WorkbookPlanLimits {
  /** How deeply input may nest; 64 by default. */
  readonly maxInputDepth?: number
  /** How deeply a formula may nest; 128 by default. */
  readonly maxFormulaDepth?: number
}
