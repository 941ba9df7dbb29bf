import type { WorkbookActionPlan } from '../plan/types.js'
import { callVerifier, opsOfPreview, readbacksOfRead, undoOfApply } from './adapter-output.js'
import type { MaybePromise, WorkbookRunAdapter } from './adapter-types.js'
import type { RunSettings } from './options.js'
import { readbackTargets } from './readback-grids.js'
import { valuesOfReadbacks } from './ref-values.js'
import type { Occasion, RuntimeLink, Stage } from './runtime.js'
import type { Session } from './session.js'

/**
 * A session on a ready-made adapter. Stages that are still its own go straight to the runtime. A wrapper's are
 * called as the contract says, and their output is checked.
 */
export async function openRuntimeSession(
  plan: WorkbookActionPlan,
  adapter: WorkbookRunAdapter,
  link: RuntimeLink,
  settings: RunSettings,
  occasion: Occasion,
): Promise<Session> {
  const { runtime } = link
  const run = await runtime.begin(plan, settings, occasion)
  const isOwn = (stage: Stage): boolean => adapter[stage] === link.stages[stage]
  const viaWrapper = async <T>(stage: Stage, call: () => MaybePromise<T>): Promise<T> => {
    await runtime.intervene(run)
    const output = await link.delegate({ run, plan, stage }, call)
    await runtime.intervene(run)
    return output
  }
  return {
    async listOps() {
      // Asked for in any case, so that the guards hold whatever a wrapper does.
      const ops = await runtime.listOps(run)
      if (isOwn('preview')) return ops
      return adapter.preview && opsOfPreview(await viaWrapper('preview', () => adapter.preview?.(plan)), plan)
    },
    apply: async () =>
      isOwn('apply') ? runtime.apply(run) : undoOfApply(await viaWrapper('apply', () => adapter.apply(plan))),
    listEffects: () => runtime.listEffects(run),
    async prove() {
      if (isOwn('read')) return runtime.prove(run)
      const targets = readbackTargets(plan.checks)
      const read =
        adapter.read && targets.length > 0 ? await viaWrapper('read', () => adapter.read?.(targets, plan)) : []
      return runtime.prove(run, readbacksOfRead(read))
    },
    async verify(checks) {
      if (!adapter.verifyChecks) return checks
      if (!isOwn('verifyChecks')) {
        return callVerifier(checks, (copies) => viaWrapper('verifyChecks', () => adapter.verifyChecks?.(copies, plan)))
      }
      if (checks.every((check) => check.expectation)) return checks
      const statuses = await runtime.verify(run, checks)
      return checks.map((check, i) => ({ ...check, status: statuses[i] ?? check.status }))
    },
    read: async (refs) =>
      isOwn('read')
        ? runtime.readRefs(refs, run)
        : valuesOfReadbacks(refs, await viaWrapper('read', () => adapter.read?.(refs, plan))),
    explain: () => runtime.explain(run),
    end: (keep) => runtime.end(run, keep),
  }
}
