import type { ReadContext } from './shapes/shape.js'
import type { PlanContent, WorkbookPlanLimits } from './types.js'

const limitsBySealedPlan = new WeakMap<PlanContent, Required<WorkbookPlanLimits>>()

/** Freezes a plan whose parts all came from their shapes, and remembers that they need no second reading. */
export function seal<Plan extends PlanContent>(plan: Plan, { maxInputDepth, maxFormulaDepth }: ReadContext): Plan {
  limitsBySealedPlan.set(plan, { maxInputDepth, maxFormulaDepth })
  return Object.freeze(plan)
}

/** Whether the plan is known to be well formed, canonical and within the context's limits. */
export function isSealed(plan: PlanContent, context: ReadContext): boolean {
  const limits = limitsBySealedPlan.get(plan)
  return !!limits && limits.maxInputDepth <= context.maxInputDepth && limits.maxFormulaDepth <= context.maxFormulaDepth
}
