import { expectationShape } from '../checks/shapes.js'
import type { WorkbookCheckResult } from '../checks/types.js'
import { isWorkbookRef } from '../refs/shapes.js'
import { isSealed } from '../sealed.js'
import { json, list, object } from '../shapes/containers.js'
import { leaf, nonBlank, text } from '../shapes/leaves.js'
import { contextFor, isObject, membersOf, optional, readAs } from '../shapes/shape.js'
import type { WorkbookActionPlan, WorkbookPlanLimits } from '../types.js'
import { Findings } from './findings.js'
import type { WorkbookPlanVerification } from './issues.js'
import { verifyCommands } from './verify-commands.js'

const anyArray = leaf('an array', Array.isArray, {})
const anyValue = optional(leaf('', () => true, {}))

/** The faults that no issue code covers. A value with one of them is not a plan. */
const outline = object({
  modelName: text,
  actionName: text,
  refsUsed: list(leaf('a ref', isWorkbookRef, {})),
  commands: anyArray,
  ops: list(leaf('an object', isObject, {})),
  changed: list(object({ kind: text, target: anyValue, message: text })),
  checks: list(
    object({ kind: nonBlank, target: anyValue, refs: optional(anyArray), message: text, expectation: anyValue }),
  ),
  input: anyValue,
  refs: anyValue,
})

/**
 * Finds what would keep a plan from running, with no engine. Throws `invalid_plan` for a value that is no plan.
 *
 * @example
 * ```ts
 * import { planEdit, verifyPlan } from 'sheetplan'
 *
 * const plan = planEdit((workbook) => workbook.writeValue('Loan!B1', 0.05))
 * console.log(verifyPlan(plan).status) // valid
 * ```
 */
export function verifyPlan(plan: WorkbookActionPlan, limits?: WorkbookPlanLimits): WorkbookPlanVerification {
  const context = contextFor(limits)
  const isWellFormed = isSealed(plan, context)
  if (!isWellFormed) readAs(outline, plan, 'invalid_plan', 'Invalid plan')
  const findings = new Findings(isWellFormed ? undefined : context)

  if (plan.input !== undefined) findings.requireShape('invalid_action_input', 'input', json, plan.input)
  plan.refsUsed.forEach((ref, i) => {
    if (!findings.keepsMeaning(ref) || !findings.found.add(ref))
      findings.add('duplicate_ref', `refsUsed[${i}]`, `${ref.label} is in refsUsed twice.`, ref)
  })
  verifyCommands(plan, findings)
  plan.changed.forEach(({ target }, i) => {
    if (target !== undefined) findings.requireResolved('change_target_not_resolved', `changed[${i}].target`, target)
  })
  plan.checks.forEach((check, i) => verifyCheck(check, `checks[${i}]`, findings))

  const { issues } = findings
  return {
    status: issues.length === 0 ? 'valid' : 'invalid',
    modelName: plan.modelName,
    actionName: plan.actionName,
    issues,
  }
}

function verifyCheck(
  { status, target, refs, expectation }: WorkbookCheckResult,
  path: string,
  findings: Findings,
): void {
  if (status !== 'planned') {
    const message = `${path}.status must be "planned", but is ${JSON.stringify(status)}. Only a run can prove a check.`
    findings.add('check_status_not_planned', `${path}.status`, message)
  }
  if (target !== undefined) findings.requireResolved('check_target_not_resolved', `${path}.target`, target)
  if (refs) findings.requireAllResolved('check_ref_not_resolved', `${path}.refs`, refs)
  if (expectation === undefined) return

  const [at, unresolved] = [`${path}.expectation`, 'check_expectation_input_not_resolved'] as const
  const { inputs, other } = membersOf(expectation)
  if (inputs) findings.requireAllResolved(unresolved, `${at}.inputs`, inputs)
  if (other !== undefined) findings.requireResolved(unresolved, `${at}.other`, other)
  const mismatch = findings.mismatch(expectationShape, expectation)
  if (!mismatch) {
    if (expectation.kind !== 'formulaEquals') return
    findings.requireDeclaredInputs(unresolved, `${at}.formula`, expectation.formula, expectation.inputs)
  } else if (!/^\.(inputs\[|other\b)/.test(mismatch.path)) {
    findings.add('invalid_check_expectation_formula', mismatch.pathFrom(at), mismatch.describe(at))
  }
}
