import { SheetplanError } from '../grid/errors.js'
import type { WorkbookCheckResult } from '../plan/checks/types.js'
import type { WorkbookOp } from '../plan/ops/types.js'
import type { WorkbookRef } from '../plan/refs/types.js'
import type { WorkbookActionPlan } from '../plan/types.js'
import { verifyPlan } from '../plan/verify/verify-plan.js'
import type { WorkbookRunAdapter } from './adapter-types.js'
import type { WorkbookRunErrorCode } from './codes.js'
import { errorsOf, RunFailure, throwIfAborted, unlessAborted } from './failure.js'
import { needsRuntime, openHandWrittenSession } from './hand-written-session.js'
import { settingsOf, type RunSettings, type WorkbookRunOptions } from './options.js'
import { aboutCheck, checksAfter, errorsOfProof } from './readbacks.js'
import type { PlanEffects, WorkbookRunError, WorkbookUndoRef } from './result-types.js'
import { openRuntimeSession } from './runtime-session.js'
import { linkOf, type Purpose } from './runtime.js'
import type { RunEnding, Session } from './session.js'

/** How far a plan got. It succeeded if there are no errors. */
export interface Attempt extends RunEnding {
  errors: readonly WorkbookRunError[]
  checks: readonly WorkbookCheckResult[]
  ops?: readonly WorkbookOp[] | undefined
  undo?: WorkbookUndoRef | undefined
  effects?: PlanEffects | undefined
}

export function assertAdapter(adapter: WorkbookRunAdapter): void {
  if (typeof (adapter as Partial<WorkbookRunAdapter> | undefined)?.apply === 'function') return
  throw new SheetplanError('invalid_adapter', 'Expected an adapter with an apply method, such as book.adapter.')
}

/** Applies and proves a plan. Its changes are kept only if that succeeds and it is not a preview. */
export async function attemptPlan(
  plan: WorkbookActionPlan,
  adapter: WorkbookRunAdapter,
  options: WorkbookRunOptions,
  purpose: Purpose,
): Promise<Attempt> {
  assertAdapter(adapter)
  const settings = settingsOf(options)
  const { signal } = options
  const { issues } = verifyPlan(plan, settings)
  const attempt: Attempt = {
    checks: plan.checks.map((check) => (Object.isFrozen(check) ? check : { ...check })),
    errors: issues.map(({ code, message, path, ref }) => ({
      code,
      message,
      path,
      ...(ref && { target: ref as WorkbookRef }),
    })),
  }
  if (issues.length > 0) return attempt

  let session: Session | undefined
  let stageCode: WorkbookRunErrorCode = 'runtime_rejected'
  try {
    throwIfAborted(signal)
    session = await unlessAborted(openSession(plan, adapter, settings, purpose), signal, (late) => late.end(false))
    attempt.ops = await session.listOps()
    throwIfAborted(signal)
    stageCode = 'apply_failed'
    attempt.undo = await session.apply()
    throwIfAborted(signal)
    stageCode = 'readback_failed'
    if (purpose !== 'run') attempt.effects = await session.listEffects?.()
    const proof = await unlessAborted(session.prove(), signal)
    attempt.checks = checksAfter(attempt.checks, proof)
    attempt.errors = errorsOfProof(attempt.checks, proof)
    // A reviewer wants to see every check, not only those up to the first failing stage.
    if (attempt.errors.length === 0 || purpose === 'preview') {
      stageCode = 'check_verification_failed'
      attempt.checks = await unlessAborted(session.verify(attempt.checks), signal)
      throwIfAborted(signal)
      await demandProof(attempt.checks, session, (index) => !proof[index])
    }
  } catch (thrown) {
    attempt.errors = [...attempt.errors, ...errorsOf(thrown, stageCode)]
  }
  const ending = await session?.end(purpose !== 'preview' && attempt.errors.length === 0)
  return Object.assign(attempt, ending, { errors: withEnding(attempt.errors, ending ?? {}) })
}

/** A failure that left changes behind says so in its last error. */
export function withEnding(errors: readonly WorkbookRunError[], ending: RunEnding): readonly WorkbookRunError[] {
  const all = [...errors, ...(ending.errors ?? [])]
  const last = all.at(-1)
  if (!last || ending.rolledBack !== false) return all
  return all.with(-1, { ...last, message: `${last.message} (Not rolled back: the workbook may be partly changed.)` })
}

function openSession(
  plan: WorkbookActionPlan,
  adapter: WorkbookRunAdapter,
  settings: RunSettings,
  purpose: Purpose,
): Promise<Session> {
  const link = linkOf(adapter)
  if (link) return openRuntimeSession(plan, adapter, link, settings, purpose)
  if (purpose === 'preview') throw needsRuntime('previewWorkbookPlan')
  return openHandWrittenSession(plan, adapter, settings)
}

async function demandProof(
  checks: readonly WorkbookCheckResult[],
  session: Session,
  isUnreported: (index: number) => boolean,
): Promise<void> {
  if (checks.every((check) => check.status === 'passed')) return
  const reasons = await session.explain?.()
  const errorsFor = (status: WorkbookCheckResult['status'], code: WorkbookRunErrorCode): WorkbookRunError[] =>
    checks.flatMap((check, i) =>
      check.status === status && isUnreported(i) ? { code, ...aboutCheck(check, i, reasons?.[i]) } : [],
    )
  throw new RunFailure([...errorsFor('failed', 'check_failed'), ...errorsFor('planned', 'check_not_verified')])
}
