import { messageOf, SheetplanError } from '../../grid/errors.js'
import { limitExceeded, limitFrom } from '../../grid/limits.js'
import { isSealed, seal } from '../sealed.js'
import { object } from '../shapes/containers.js'
import { text as anyText } from '../shapes/leaves.js'
import { contextFor, readAs, type ReadContext, type Shape } from '../shapes/shape.js'
import type { PlanContent, WorkbookActionPlan, WorkbookPlanLimits } from '../types.js'
import { PLAN_FORMAT, planDocument, planFields } from './plan-shape.js'
import { versionOf } from './plan-version.js'

/** Limits on the text that `parsePlan` accepts. */
export interface WorkbookParsePlanOptions extends WorkbookPlanLimits {
  /** The size of the text in UTF-8; 500 MiB by default. */
  readonly maxPlanBytes?: number
}

const wholePlan = object(planFields)
const onlyRefs = object({ refs: planFields.refs })

/**
 * A plan as canonical JSON: equal plans give the same text. Throws `invalid_plan` for a malformed one.
 *
 * @example
 * ```ts
 * import { planEdit, serializePlan } from 'sheetplan'
 *
 * const plan = planEdit((workbook) => workbook.writeValue('Loan!B1', 0.05))
 * console.log(serializePlan(plan)) // {"format":"sheetplan.plan","version":1,…
 * ```
 */
export function serializePlan(plan: WorkbookActionPlan, limits?: WorkbookPlanLimits): string {
  const context = contextForPlan(limits)
  const canonical = isSealed(plan, context)
    ? { ...plan, refs: read(onlyRefs, { refs: plan.refs }, context).refs }
    : read(wholePlan, plan, context)
  try {
    const ordered = inPlanOrder(canonical)
    return JSON.stringify({ format: PLAN_FORMAT, version: versionOf(ordered), ...ordered })
  } catch (cause) {
    const message = 'The plan is too large for one string, and so for maxPlanBytes. Write blocks with writeValues.'
    throw new SheetplanError('limit_exceeded', message, { cause })
  }
}

/**
 * The plan in a JSON text, which runs as the original does. Throws `invalid_plan` with a `path`, or
 * `limit_exceeded`. Whether the plan may run is for `verifyPlan` to say.
 *
 * @example
 * ```ts
 * import { parsePlan, planEdit, serializePlan } from 'sheetplan'
 *
 * const plan = planEdit((workbook) => workbook.writeValue('Loan!B1', 0.05))
 * console.log(parsePlan(serializePlan(plan)).commands.length) // 1
 * ```
 */
export function parsePlan(text: string, options?: WorkbookParsePlanOptions): WorkbookActionPlan {
  const context = { ...contextForPlan(options), exact: true }
  checkSize(readAs(anyText, text, 'invalid_plan', 'parsePlan takes JSON text'), limitFrom(options, 'maxPlanBytes'))
  let data: unknown
  try {
    data = JSON.parse(text.startsWith('\ufeff') ? text.slice(1) : text)
  } catch (cause) {
    throw new SheetplanError('invalid_plan', `Invalid plan: the text is not JSON. ${messageOf(cause)}`, {
      path: '',
      cause,
    })
  }
  return seal(inPlanOrder(read(planDocument, data, context)), context)
}

function contextForPlan(limits: WorkbookPlanLimits | undefined): ReadContext {
  return { ...contextFor(limits), formulas: new Set(), refs: new Map() }
}

function read<T>(shape: Shape<T>, value: unknown, context: ReadContext): T {
  return readAs(shape, value, 'invalid_plan', 'Invalid plan', context)
}

function inPlanOrder(plan: PlanContent & { readonly refs?: unknown }): WorkbookActionPlan {
  const { modelName, actionName, input, refs = Object.freeze({}), refsUsed, commands, ops, changed, checks } = plan
  return {
    modelName,
    actionName,
    ...(input !== undefined && { input }),
    refs,
    refsUsed,
    commands,
    ops,
    changed,
    checks,
  }
}

function checkSize(text: string, limit: number): void {
  // A UTF-16 unit takes one to three bytes, so the length nearly always settles it.
  if (text.length * 3 <= limit) return
  const bytes = text.length > limit ? text.length : new TextEncoder().encode(text).length
  if (bytes > limit) throw limitExceeded('maxPlanBytes', limit, `The plan takes at least ${bytes} bytes`)
}
