import { areaOfRange, heightOf, widthOf, type CellRangeRef } from '../grid/address.js'
import { messageOf } from '../grid/errors.js'
import { limitExceeded } from '../grid/limits.js'
import { matchPlanOps } from '../plan/commands/concrete-ops.js'
import { rangeOfOp } from '../plan/ops/op-range.js'
import type { WorkbookRef } from '../plan/refs/types.js'
import type { WorkbookActionPlan } from '../plan/types.js'
import { callVerifier, opsOfPreview, readbacksOfRead, undoOfApply } from './adapter-output.js'
import type { MaybePromise, WorkbookRunAdapter, WorkbookRunReadback } from './adapter-types.js'
import type { WorkbookRunErrorCode } from './codes.js'
import { refuseExternal } from './external.js'
import { refusal } from './failure.js'
import type { RunSettings } from './options.js'
import { gridOf, readbackTargets, refKey } from './readback-grids.js'
import { proveExpectations } from './readbacks.js'
import { valuesOfReadbacks } from './ref-values.js'
import type { WorkbookUndoRef } from './result-types.js'
import type { Occasion } from './runtime.js'
import type { Session } from './session.js'

const lastTurns = new WeakMap<WorkbookRunAdapter, Promise<void>>()

/** Waits for the runs before it, and gives the function that lets the next one start. */
export async function takeHandWrittenTurn(adapter: WorkbookRunAdapter): Promise<() => void> {
  const previous = lastTurns.get(adapter)
  let endTurn = (): void => undefined
  lastTurns.set(adapter, new Promise((resolve) => (endTurn = resolve)))
  await previous
  return endTurn
}

/** A session on an adapter that has only the contract's methods. Runs through the same adapter take turns. */
export async function openHandWrittenSession(
  plan: WorkbookActionPlan,
  adapter: WorkbookRunAdapter,
  settings: RunSettings,
  { purpose, within }: Occasion,
): Promise<Session> {
  enforceGuards(plan, settings)
  const onlyReads = purpose === 'trial' && plan.commands.length === 0
  if (purpose === 'trial' && !onlyReads && !adapter.undo)
    throw refusal('unsupported_adapter', 'Trying inputs needs an adapter with an undo method, to put them back.')
  const endTurn = within === undefined ? await takeHandWrittenTurn(adapter) : undefined

  // `apply` gets the plan itself, which need not be frozen.
  const checks = plan.checks.map((check) => ({ ...check }))
  const read = async (targets: WorkbookRef[]): Promise<readonly WorkbookRunReadback[]> =>
    adapter.read && targets.length > 0
      ? readbacksOfRead(await orFail('readback_failed', () => adapter.read?.(targets, plan)))
      : []
  let earlier: Map<string, WorkbookRunReadback> | undefined
  let undo: WorkbookUndoRef | undefined
  return {
    listOps: async () =>
      adapter.preview && opsOfPreview(await orFail('runtime_rejected', () => adapter.preview?.(plan)), plan),
    async apply() {
      if (onlyReads) return undefined
      const before = await read(readbackTargets(checks.filter((check) => check.expectation?.kind === 'unchanged')))
      earlier = new Map(before.map((readback) => [refKey(readback.target), readback]))
      return (undo = undoOfApply(await orFail('apply_failed', () => adapter.apply(plan))))
    },
    prove: async () =>
      proveExpectations(checks, await read(readbackTargets(checks)), ({ kind }, target) => {
        const before = kind === 'unchanged' && earlier?.get(refKey(target))
        return before ? { other: gridOf(before, 'value', target) } : {}
      }),
    verify: async (judged) =>
      adapter.verifyChecks
        ? callVerifier(judged, (copies) =>
            orFail('check_verification_failed', () => adapter.verifyChecks?.(copies, plan)),
          )
        : judged,
    read: async (refs) => valuesOfReadbacks(refs, await read([...refs])),
    async end(keep) {
      try {
        if (keep || !earlier) return {}
        if (!undo || !adapter.undo) return { rolledBack: false }
        await adapter.undo(undo)
        return { rolledBack: true }
      } catch (thrown) {
        return { rolledBack: false, errors: [{ code: 'rollback_failed', message: messageOf(thrown) }] }
      } finally {
        endTurn?.()
      }
    },
  }
}

/** Whatever a hand-written method throws gets the code of its stage. */
async function orFail<T>(code: WorkbookRunErrorCode, call: () => MaybePromise<T>): Promise<T> {
  try {
    return await call()
  } catch (thrown) {
    throw refusal(code, messageOf(thrown))
  }
}

export function needsRuntime(what: string): Error {
  return refusal('unsupported_adapter', `${what} needs a ready-made adapter, or one made with createRunAdapter.`)
}

/** What can be told from the plan alone is enforced. The rest is refused, so that no guard is silently off. */
function enforceGuards(plan: WorkbookActionPlan, settings: RunSettings): void {
  if (!settings.allowExternal) refuseExternal(plan)
  if (settings.fingerprint !== undefined) throw needsRuntime('The option fingerprint')
  if (settings.protectFormulas) throw needsRuntime('The option protectFormulas')
  if (settings.maxCells === undefined) return
  const loose = matchPlanOps(plan).unaccounted.flatMap((index) => plan.ops[index] ?? [])
  const ranges = new Map<string, number>()
  const count = (range: CellRangeRef | undefined): void => {
    if (!range) throw needsRuntime('With targets whose size only the workbook knows, the option maxCells')
    const area = areaOfRange(range)
    ranges.set(JSON.stringify(area), heightOf(area) * widthOf(area))
  }
  for (const command of plan.commands) {
    const { kind, target } = command
    count(
      kind === 'op'
        ? rangeOfOp(command.op)
        : kind !== 'copyRange' && target?.kind === 'range'
          ? target.range
          : undefined,
    )
  }
  for (const op of loose) count(rangeOfOp(op))
  const cells = [...ranges.values()].reduce((sum, size) => sum + size, 0)
  if (cells > settings.maxCells) throw limitExceeded('maxCells', settings.maxCells, `The run writes ${cells} cells`)
}
