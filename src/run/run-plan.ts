import { planWorkbookAction } from '../plan/models/plan-action.js'
import type { ActionInputArgument, ActionNameArgument, WorkbookModel } from '../plan/models/types.js'
import type { WorkbookActionPlan } from '../plan/types.js'
import type { WorkbookRunAdapter } from './adapter-types.js'
import { attemptPlan, type Attempt } from './attempt.js'
import type { WorkbookRunOptions } from './options.js'
import type { WorkbookPlanPreview, WorkbookRunResult } from './result-types.js'

/**
 * Applies a plan, then either proves every check by reading results back or puts the workbook back as it was.
 *
 * @example
 * ```ts
 * import { planEdit, runWorkbookPlan } from 'sheetplan'
 * import { createWorkbook } from 'sheetplan/workbook'
 *
 * const book = await createWorkbook({ sheets: { Loan: [['Rate', 0.04]] } })
 * const plan = planEdit((workbook) => workbook.writeValue('Loan!B1', 0.05))
 * console.log((await runWorkbookPlan(plan, book.adapter, { strict: true })).status) // done
 * ```
 */
export async function runWorkbookPlan<Refs>(
  plan: WorkbookActionPlan<Refs>,
  adapter: WorkbookRunAdapter<Refs>,
  options: WorkbookRunOptions = {},
): Promise<WorkbookRunResult> {
  return resultOf(await attemptPlan(plan, adapter, options, 'run'), plan.changed)
}

/**
 * Plans one of a model's actions and runs it. A plan that cannot be made is a failed result too.
 *
 * @example
 * ```ts
 * import { defineModel, runWorkbookAction } from 'sheetplan'
 * import { createWorkbook } from 'sheetplan/workbook'
 *
 * const book = await createWorkbook({ sheets: { Loan: [['Rate', 0.04]] } })
 * const model = defineModel({
 *   name: 'loan',
 *   find: (workbook) => ({ rate: workbook.findByLabel({ label: 'Rate' }) }),
 *   actions: { reset: ({ refs, workbook }) => workbook.writeValue(refs.rate, 0.05) },
 * })
 * console.log((await runWorkbookAction(model, 'reset', book.adapter)).status) // done
 * ```
 */
export async function runWorkbookAction<Refs, Inputs, Name extends string, Given = never>(
  model: WorkbookModel<Refs, Inputs>,
  actionName: ActionNameArgument<Inputs, Name>,
  adapter: WorkbookRunAdapter<Refs>,
  input?: ActionInputArgument<Inputs, Name, Given>,
  options: WorkbookRunOptions = {},
): Promise<WorkbookRunResult> {
  const planning = planWorkbookAction(model, actionName, input, options)
  if (planning.status === 'planned') return runWorkbookPlan(planning.plan, adapter, options)
  return { status: 'failed', errors: planning.errors, checks: planning.checks }
}

/**
 * Runs a plan and always rolls it back, to show what it would change and whether its checks would pass.
 *
 * @example
 * ```ts
 * import { planEdit, previewWorkbookPlan } from 'sheetplan'
 * import { createWorkbook } from 'sheetplan/workbook'
 *
 * const book = await createWorkbook({ sheets: { Loan: [['Rate', 0.04]] } })
 * const plan = planEdit((workbook) => workbook.writeValue('Loan!B1', 0.05))
 * const { cells } = await previewWorkbookPlan(plan, book.adapter)
 * console.log(cells[0]?.before, cells[0]?.after) // 0.04 0.05
 * ```
 */
export async function previewWorkbookPlan<Refs>(
  plan: WorkbookActionPlan<Refs>,
  adapter: WorkbookRunAdapter<Refs>,
  options: WorkbookRunOptions = {},
): Promise<WorkbookPlanPreview> {
  const { errors, checks, effects, values, warnings = [] } = await attemptPlan(plan, adapter, options, 'preview')
  return {
    status: errors.length > 0 ? 'failed' : 'ready',
    ...(effects ?? { cells: [], written: [], formulas: [], removed: [], fingerprint: '' }),
    checks,
    errors,
    warnings,
    ...(values && { values }),
  }
}

export function resultOf(attempt: Attempt, changed: WorkbookActionPlan['changed']): WorkbookRunResult {
  const { errors, checks, ops, undo, rolledBack, values } = attempt
  const warnings = attempt.warnings?.length ? { warnings: attempt.warnings } : undefined
  if (errors.length > 0) {
    return { status: 'failed', errors, checks, ...(rolledBack !== undefined && { rolledBack }), ...warnings }
  }
  const applied = ops && { applied: { opCount: ops.length, ops } }
  return { status: 'done', changed, checks, ...(undo && { undo }), ...applied, ...(values && { values }), ...warnings }
}
