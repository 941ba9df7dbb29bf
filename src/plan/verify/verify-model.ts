import { describePlanResult } from '../describe.js'
import type { WorkbookActionInput } from '../input/types.js'
import { actionNamesOf } from '../models/define-model.js'
import { planAction } from '../models/plan-action.js'
import type { WorkbookModel } from '../models/types.js'
import { describeRuntimeRequirements } from '../requirements/describe-requirements.js'
import type { WorkbookRuntimeRequirements } from '../requirements/types.js'
import { contextFor } from '../shapes/shape.js'
import type { WorkbookActionPlanResultDescription, WorkbookPlanLimits } from '../types.js'
import type { WorkbookPlanVerification } from './issues.js'
import { verifyPlan } from './verify-plan.js'

/** Options of `verifyModel`. */
export interface WorkbookModelVerificationOptions extends WorkbookPlanLimits {
  /** A sample input for each action that needs one, by the action's name. */
  readonly inputs?: Readonly<Partial<Record<string, WorkbookActionInput>>>
}

/** What `verifyModel` found for one action. */
export interface WorkbookModelActionVerification {
  /** The action's name. */
  readonly actionName: string
  /** Its plan, or why there is none. */
  readonly planning: WorkbookActionPlanResultDescription
  /** The plan's issues, if it was planned. */
  readonly verification?: WorkbookPlanVerification
  /** What the plan needs of an adapter, if it was planned. */
  readonly requirements?: WorkbookRuntimeRequirements
}

/** What `verifyModel` found. */
export interface WorkbookModelVerification {
  /** `valid` when every action gives a valid plan. */
  readonly status: 'valid' | 'invalid'
  /** The model's name. */
  readonly modelName: string
  /** The actions, sorted by name. */
  readonly actions: readonly WorkbookModelActionVerification[]
}

/**
 * Plans and verifies every action of a model, with no engine.
 *
 * @example
 * ```ts
 * import { defineModel, verifyModel } from 'sheetplan'
 *
 * const model = defineModel({
 *   name: 'loan',
 *   find: (workbook) => ({ rate: workbook.findByLabel({ label: 'Rate' }) }),
 *   actions: { reset: ({ refs, workbook }) => workbook.writeValue(refs.rate, 0.05) },
 * })
 * console.log(verifyModel(model).status) // valid
 * ```
 */
export function verifyModel(
  model: WorkbookModel,
  options: WorkbookModelVerificationOptions = {},
): WorkbookModelVerification {
  const { inputs = {} } = options
  const actions = actionNamesOf(model).map((actionName): WorkbookModelActionVerification => {
    const input = Object.hasOwn(inputs, actionName) ? inputs[actionName] : undefined
    const result = planAction(model, actionName, input, contextFor(options))
    const planning = describePlanResult(result)
    if (result.status === 'failed') return { actionName, planning }
    const { plan } = result
    return {
      actionName,
      planning,
      verification: verifyPlan(plan, options),
      requirements: describeRuntimeRequirements(plan),
    }
  })
  const isValid = actions.every(({ verification }) => verification?.status === 'valid')
  return { status: isValid ? 'valid' : 'invalid', modelName: model.name, actions }
}
