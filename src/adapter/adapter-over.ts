import type { WorkbookCapabilities } from '../plan/capabilities.js'
import type { WorkbookCheckResult } from '../plan/checks/types.js'
import type { WorkbookRef } from '../plan/refs/types.js'
import { describeRuntimeRequirements } from '../plan/requirements/describe-requirements.js'
import type { WorkbookActionPlan } from '../plan/types.js'
import type {
  WorkbookRunAdapter,
  WorkbookRunApplyResult,
  WorkbookRunReadback,
  WorkbookRuntimePreview,
} from '../run/adapter-types.js'
import { errorsOf } from '../run/failure.js'
import type { Delegation, RunOrPlan, RuntimeLink, Stage } from '../run/runtime.js'
import type { InspectableRuntime } from './access.js'
import type { MaybePromise } from './driver.js'

/** A ready-made adapter. Its methods need no `this`, so `{ ...adapter, apply: wrapped }` is one too. */
export interface WorkbookAdapter extends WorkbookRunAdapter {
  /** What its engine can do. */
  readonly capabilities: WorkbookCapabilities
  /** Lists the ops that `apply` would apply, and writes nothing. Throws a `SheetplanError` to refuse the plan. */
  readonly preview: (plan: WorkbookActionPlan) => Promise<WorkbookRuntimePreview>
  /** Applies all of the plan's commands or none, and proves no check. */
  readonly apply: (plan: WorkbookActionPlan) => Promise<WorkbookRunApplyResult>
  /** Reads each target. Given the plan that was just applied, it reads the rows that its filters selected. */
  readonly read: (targets: readonly WorkbookRef[], plan?: WorkbookActionPlan) => Promise<readonly WorkbookRunReadback[]>
  /** Judges `exists`, `noFormulaErrors` and custom checks. */
  readonly verifyChecks: (
    checks: readonly WorkbookCheckResult[],
    plan: WorkbookActionPlan,
  ) => Promise<readonly WorkbookCheckResult[]>
}

type Lend = <T>(callback: () => MaybePromise<T>) => Promise<T>

/** The contract's methods over a runtime, which may be a proxy for one behind a message port. */
export function adapterOver(
  runtime: InspectableRuntime,
  capabilities: WorkbookCapabilities,
  lend: Lend = async (callback) => callback(),
): WorkbookAdapter {
  const delegated = new Set<Delegation>()

  /** A wrapper may pass on a copy of the plan or none at all, but only in the stage that its run is waiting for. */
  const runFor = (stage: Stage, plan: WorkbookActionPlan | undefined): Delegation | undefined => {
    const waiting = [...delegated].reverse()
    const isLike = (other: WorkbookActionPlan): boolean =>
      !plan || (other.modelName === plan.modelName && other.actionName === plan.actionName)
    return (
      waiting.find((open) => open.plan === plan) ?? waiting.find((open) => open.stage === stage && isLike(open.plan))
    )
  }
  const join = async (stage: Stage, plan: WorkbookActionPlan): Promise<RunOrPlan> => {
    const open = runFor(stage, plan)
    if (open && open.plan !== plan) await runtime.intervene(open.run, plan)
    return open?.run ?? plan
  }

  const stages: Pick<WorkbookAdapter, Stage> = {
    async preview(plan) {
      const materializedOps = await runtime.listOps(await join('preview', plan))
      return { ...describeRuntimeRequirements(plan), materializedOps }
    },
    async apply(plan) {
      try {
        return { status: 'applied', undo: await runtime.apply(await join('apply', plan)) }
      } catch (thrown) {
        return { status: 'failed', errors: errorsOf(thrown, 'apply_failed') }
      }
    },
    read: (targets, plan) => runtime.read(runFor('read', plan)?.run ?? plan, targets),
    async verifyChecks(checks, plan) {
      const statuses = await runtime.verify(runFor('verifyChecks', plan)?.run ?? plan, checks)
      return checks.map((check, i) => ({ ...check, status: statuses[i] ?? check.status }))
    },
  }

  const link: RuntimeLink = {
    runtime,
    stages,
    // The entry outlives a run that stopped waiting, so that a late `apply` is refused rather than run on its own.
    delegate: (open, call) =>
      lend(async () => {
        delegated.add(open)
        try {
          return await call()
        } finally {
          delegated.delete(open)
        }
      }),
  }
  return { capabilities, runtime: link, ...stages }
}
