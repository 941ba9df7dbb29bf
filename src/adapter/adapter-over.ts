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
import type { RunOrPlan, RuntimeLink, Stage } from '../run/runtime.js'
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
  /** The runs that are waiting for a wrapper's method. */
  const delegated = new Set<{ run: number; plan: WorkbookActionPlan }>()

  /** A wrapper may pass on a copy of the plan, or one that it has edited. */
  const runFor = (plan: WorkbookActionPlan): { run: number; plan: WorkbookActionPlan } | undefined =>
    [...delegated].findLast(
      (open) => open.plan.modelName === plan.modelName && open.plan.actionName === plan.actionName,
    )
  const join = async (plan: WorkbookActionPlan): Promise<RunOrPlan> => {
    const open = runFor(plan)
    if (open && open.plan !== plan) await runtime.intervene(open.run, plan)
    return open?.run ?? plan
  }

  const stages: Pick<WorkbookAdapter, Stage> = {
    async preview(plan) {
      const materializedOps = await runtime.listOps(await join(plan))
      return { ...describeRuntimeRequirements(plan), materializedOps }
    },
    async apply(plan) {
      try {
        return { status: 'applied', undo: await runtime.apply(await join(plan)) }
      } catch (thrown) {
        return { status: 'failed', errors: errorsOf(thrown, 'apply_failed') }
      }
    },
    read: (targets, plan) => runtime.read(plan ? (runFor(plan)?.run ?? plan) : [...delegated].at(-1)?.run, targets),
    async verifyChecks(checks, plan) {
      const statuses = await runtime.verify(runFor(plan)?.run ?? plan, checks)
      return checks.map((check, i) => ({ ...check, status: statuses[i] ?? check.status }))
    },
  }

  const link: RuntimeLink = {
    runtime,
    stages,
    // The entry outlives a run that stopped waiting, so that a late `apply` is refused rather than run on its own.
    delegate: (run, plan, call) =>
      lend(async () => {
        const open = { run, plan }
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
