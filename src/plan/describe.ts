import type {
  WorkbookCheckExpectation,
  WorkbookCheckExpectationDescription,
  WorkbookCheckResult,
} from './checks/types.js'
import type { WorkbookActionCommand, WorkbookChangeSummary } from './commands/types.js'
import { describeRef } from './refs/describe.js'
import type { WorkbookRefDescription } from './refs/types.js'
import type {
  WorkbookActionPlan,
  WorkbookActionPlanDescription,
  WorkbookActionPlanResult,
  WorkbookActionPlanResultDescription,
} from './types.js'

type Described = WorkbookRefDescription

/**
 * A plan as plain data, without `refs` and without helper functions.
 *
 * @example
 * ```ts
 * import { describePlan, planEdit } from 'sheetplan'
 *
 * const plan = planEdit((workbook) => workbook.writeValue('Loan!B1', 0.05))
 * console.log(JSON.stringify(describePlan(plan)))
 * ```
 */
export function describePlan(plan: WorkbookActionPlan): WorkbookActionPlanDescription {
  return {
    modelName: plan.modelName,
    actionName: plan.actionName,
    ...(plan.input !== undefined && { input: plan.input }),
    refsUsed: plan.refsUsed.map(describeRef),
    commands: plan.commands.map(describeCommandRefs),
    ops: [...plan.ops],
    changed: plan.changed.map(describeChange),
    checks: plan.checks.map(describeCheck),
  }
}

/**
 * A plan result as plain data.
 *
 * @example
 * ```ts
 * import { defineModel, describePlanResult, planWorkbookAction } from 'sheetplan'
 *
 * const model = defineModel({
 *   name: 'loan',
 *   find: (workbook) => ({ rate: workbook.findByLabel({ label: 'Rate' }) }),
 *   actions: { reset: ({ refs, workbook }) => workbook.writeValue(refs.rate, 0.05) },
 * })
 * console.log(describePlanResult(planWorkbookAction(model, 'reset')).status) // planned
 * ```
 */
export function describePlanResult(result: WorkbookActionPlanResult): WorkbookActionPlanResultDescription {
  return result.status === 'planned'
    ? { status: 'planned', plan: describePlan(result.plan) }
    : { ...result, checks: result.checks.map(describeCheck) }
}

export function describeChange(change: WorkbookChangeSummary): WorkbookChangeSummary<Described> {
  return { ...change, ...(change.target && { target: describeRef(change.target) }) }
}

export function describeCheck(check: WorkbookCheckResult): WorkbookCheckResult<Described> {
  return {
    ...check,
    ...(check.target && { target: describeRef(check.target) }),
    ...(check.refs && { refs: check.refs.map(describeRef) }),
    ...(check.expectation && { expectation: describeExpectation(check.expectation) }),
  }
}

export function describeExpectation(expectation: WorkbookCheckExpectation): WorkbookCheckExpectationDescription {
  if ('inputs' in expectation) return { ...expectation, inputs: expectation.inputs.map(describeRef) }
  return 'other' in expectation ? { ...expectation, other: describeRef(expectation.other) } : expectation
}

function describeCommandRefs(command: WorkbookActionCommand): WorkbookActionCommand<Described> {
  return {
    ...command,
    ...(command.target && { target: describeRef(command.target) }),
    ...(command.kind === 'copyRange' && { source: describeRef(command.source) }),
    ...(command.kind === 'writeFormula' && { inputs: command.inputs.map(describeRef) }),
  } as WorkbookActionCommand<Described>
}
