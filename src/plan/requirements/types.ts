import type { WorkbookCheckExpectationDescription } from '../checks/types.js'
import type { WorkbookActionCommand } from '../commands/types.js'
import type { WorkbookOp } from '../ops/types.js'
import type { WorkbookRefDescription } from '../refs/types.js'
import type { ActionIdentity } from '../types.js'

/** Something that an adapter must be able to do: a kind of command, a low-level op, a readback or a verification. */
export type WorkbookRuntimeCapability =
  Exclude<WorkbookActionCommand['kind'], 'op'> | 'applyOp' | 'read' | 'verifyCheck'

/** Where the ops of a step come from: the model, the planner, or the adapter once it sees the workbook. */
export type WorkbookRuntimeMaterialization = 'providedOp' | 'concreteOp' | 'adapterMaterialization'

/** One thing that a plan asks of an adapter. */
export interface WorkbookRuntimeRequirement {
  /** The stage of the run. */
  readonly kind: 'apply' | 'read' | 'verify'
  /** What the adapter must be able to do. */
  readonly capability: WorkbookRuntimeCapability
  /** The part of the plan that asks, such as `commands[0]`. */
  readonly path: string
  /** The requirement in words. */
  readonly message: string
  /** The command's place in `commands`. */
  readonly commandIndex?: number
  /** Where its ops come from. */
  readonly materialization?: WorkbookRuntimeMaterialization
  /** The places in `ops` of the command's own ops. */
  readonly opIndexes?: readonly number[]
  /** The place in `ops` of an op that belongs to no command. */
  readonly opIndex?: number
  /** The kind of a low-level op. */
  readonly opKind?: WorkbookOp['kind']
  /** The check's place in `checks`. */
  readonly checkIndex?: number
  /** The check's kind. */
  readonly checkKind?: string
  /** The cells concerned. */
  readonly target?: WorkbookRefDescription
  /** The further refs that a formula or a check reads. */
  readonly refs?: readonly WorkbookRefDescription[]
  /** What must be read back. */
  readonly expectation?: WorkbookCheckExpectationDescription
}

/** All that a plan asks of an adapter. */
export interface WorkbookRuntimeRequirements extends ActionIdentity {
  /** Commands, then further ops, then readbacks, then other checks. */
  readonly requirements: readonly WorkbookRuntimeRequirement[]
}

/** A requirement that an engine cannot meet. */
export interface WorkbookSupportIssue extends Pick<WorkbookRuntimeRequirement, 'capability' | 'path'> {
  /** What is lacking. */
  readonly code: 'unsupported_op' | 'unsupported_function'
  /** The lack in words. */
  readonly message: string
  /** The op that the engine cannot apply. */
  readonly opKind?: WorkbookOp['kind']
  /** The formula function that it does not have. */
  readonly functionName?: string
}

/** Whether an engine can run a plan. */
export interface WorkbookRuntimeSupport {
  /** `supported` when there are no issues. */
  readonly status: 'supported' | 'unsupported'
  /** The engine's short name. */
  readonly engine: string
  /** What it cannot do, in the order of the plan. */
  readonly issues: readonly WorkbookSupportIssue[]
}
