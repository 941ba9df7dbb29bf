import { SheetplanError } from '../grid/errors.js'
import { planEdit } from '../plan/models/plan-edit.js'
import type { WorkbookEdit } from '../plan/models/types.js'
import type { WorkbookRunAdapter } from './adapter-types.js'
import type { WorkbookRunOptions } from './options.js'
import type { WorkbookDoneResult, WorkbookRunError, WorkbookRunResult } from './result-types.js'
import { runWorkbookPlan } from './run-plan.js'

/** Runs an edit, strictly unless the options say otherwise. Throws where a run would give a failed result. */
export async function runEdit(
  adapter: WorkbookRunAdapter,
  edit: WorkbookEdit,
  options: WorkbookRunOptions = {},
): Promise<WorkbookDoneResult> {
  return orThrow(
    await runWorkbookPlan(planEdit(edit, options), adapter, { ...options, strict: options.strict ?? true }),
  )
}

export function orThrow(result: WorkbookRunResult): WorkbookDoneResult {
  if (result.status === 'done') return result
  const [{ code, message, path }] = result.errors as [WorkbookRunError]
  throw new SheetplanError(code, message, { path, result })
}
