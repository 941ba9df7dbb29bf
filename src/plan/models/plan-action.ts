import { messageOf, SheetplanError } from '../../grid/errors.js'
import { didYouMean } from '../../grid/matching.js'
import { createChecks } from '../checks/check.js'
import { checkShape } from '../checks/shapes.js'
import type { WorkbookCheckResult } from '../checks/types.js'
import { concreteOpOf } from '../commands/concrete-ops.js'
import type { WorkbookActionCommand } from '../commands/types.js'
import { changeOf, createWriter } from '../commands/writer.js'
import { abandonPromise } from '../input/standard-schema.js'
import type { UndeclaredInput, WorkbookActionInput } from '../input/types.js'
import { validateInput } from '../input/validate.js'
import type { WorkbookOp } from '../ops/types.js'
import { distinctRefs, walkRefs } from '../refs/collect.js'
import { selectors } from '../refs/selectors.js'
import { refList } from '../refs/shapes.js'
import { seal } from '../sealed.js'
import { json, list } from '../shapes/containers.js'
import { contextFor, isPlainObject, Mismatch, readAs, type ReadContext } from '../shapes/shape.js'
import type { WorkbookActionPlan, WorkbookActionPlanResult, WorkbookPlanError, WorkbookPlanLimits } from '../types.js'
import { actionNamesOf, actionOf } from './define-model.js'
import type { ActionInputArgument, ActionNameArgument, WorkbookActionContext, WorkbookModel } from './types.js'

const checkList = list(checkShape)

/**
 * Plans an action with no workbook present. Bad input and a model that throws give a failed result.
 *
 * @example
 * ```ts
 * import { defineModel, planWorkbookAction } from 'sheetplan'
 *
 * const model = defineModel({
 *   name: 'loan',
 *   find: (workbook) => ({ rate: workbook.findByLabel({ label: 'Rate' }) }),
 *   actions: { reset: ({ refs, workbook }) => workbook.writeValue(refs.rate, 0.05) },
 * })
 * console.log(planWorkbookAction(model, 'reset').status) // planned
 * ```
 */
export function planWorkbookAction<Refs, Inputs = Record<string, unknown>, Name extends string = string, Given = never>(
  model: WorkbookModel<Refs, Inputs>,
  actionName: ActionNameArgument<Inputs, Name>,
  input?: ActionInputArgument<Inputs, Name, Given>,
  limits?: WorkbookPlanLimits,
): WorkbookActionPlanResult<Refs> {
  return planAction(model as WorkbookModel<Refs>, actionName, input, contextFor(limits))
}

/**
 * `planWorkbookAction` that returns the plan, or throws a `SheetplanError` with the first error's code and message.
 *
 * @example
 * ```ts
 * import { buildWorkbookActionPlan, defineModel } from 'sheetplan'
 *
 * const model = defineModel({
 *   name: 'loan',
 *   find: (workbook) => ({ rate: workbook.findByLabel({ label: 'Rate' }) }),
 *   actions: { reset: ({ refs, workbook }) => workbook.writeValue(refs.rate, 0.05) },
 * })
 * console.log(buildWorkbookActionPlan(model, 'reset').commands.length) // 1
 * ```
 */
export function buildWorkbookActionPlan<
  Refs,
  Inputs = Record<string, unknown>,
  Name extends string = string,
  Given = never,
>(
  model: WorkbookModel<Refs, Inputs>,
  actionName: ActionNameArgument<Inputs, Name>,
  input?: ActionInputArgument<Inputs, Name, Given>,
  limits?: WorkbookPlanLimits,
): WorkbookActionPlan<Refs> {
  const result = planAction(model as WorkbookModel<Refs>, actionName, input, contextFor(limits))
  if (result.status === 'planned') return result.plan
  const [error] = result.errors as [WorkbookPlanError]
  throw new SheetplanError(error.code, error.message, error)
}

export function planAction<Refs>(
  model: WorkbookModel<Refs>,
  actionName: string,
  given: unknown,
  context: ReadContext,
): WorkbookActionPlanResult<Refs> {
  const commands: WorkbookActionCommand[] = []
  const checks = new Set<WorkbookCheckResult>()
  let copied: { input?: WorkbookActionInput } = {}
  let stage: WorkbookPlanError['code'] = 'invalid_action_input'
  let isOver = false
  const whilePlanning =
    <T>(record: (item: T) => unknown) =>
    (item: T): void => {
      if (isOver)
        throw new SheetplanError('invalid_command', `The action ${actionName} has returned, and its plan is closed.`)
      record(item)
    }
  const addReturned = (returned: readonly WorkbookCheckResult[], subject: string): void =>
    readAs(checkList, returned, stage, subject, context).forEach((copy, i) => {
      if (!checks.has(returned[i] ?? copy)) checks.add(copy)
    })

  try {
    if (given !== undefined) copied = { input: json.read(given, context) }

    stage = 'action_not_found'
    const action = actionOf(model, actionName)
    if (!action) throw new SheetplanError(stage, describeMissingAction(model, actionName))

    stage = 'invalid_action_input'
    const input = validateInput(action.input, copied.input, context) as UndeclaredInput | undefined
    const received = input === undefined ? {} : { input }

    stage = 'find_failed'
    const refs = synchronous(model.find(selectors), 'find')
    const found = walkRefs(refs)
    const refsUsed = canonicalRefs(found.refs, context)

    stage = 'checks_failed'
    const check = createChecks(
      context,
      whilePlanning((item) => checks.add(item)),
    )
    const returned = synchronous(
      model.checks?.({ refs, workbook: Object.freeze({ ...selectors, check }), ...received }),
      'checks',
    )
    addReturned(returned ?? [], 'What checks returned')

    stage = 'action_failed'
    const writer = createWriter(
      context,
      whilePlanning((item) => commands.push(item)),
    )
    const workbook = Object.freeze(Object.assign({}, selectors, { check }, writer))
    const run: { run(context: WorkbookActionContext): unknown } = action
    const outcome = synchronous(run.run({ refs, workbook, ...received }), 'An action')
    // Dropping a list of checks, returned as from `checks`, would let the run end as done without them.
    if (Array.isArray(outcome)) addReturned(outcome.filter(isPlannedCheck), 'What the action returned')

    for (const container of found.containers) {
      if (Array.isArray(container) || isPlainObject(container)) Object.freeze(container)
    }
    const plan = {
      modelName: model.name,
      actionName,
      ...copied,
      refs,
      refsUsed,
      commands: Object.freeze(commands),
      ops: concreteOpsOf(commands),
      changed: Object.freeze(commands.map(changeOf)),
      checks: Object.freeze([...checks]),
    }
    return Object.freeze({ status: 'planned', plan: seal(plan, context) })
  } catch (thrown) {
    const detail =
      thrown instanceof Mismatch
        ? { message: thrown.describe('input'), path: thrown.pathFrom('input') }
        : { message: messageOf(thrown) }
    return Object.freeze({
      status: 'failed',
      modelName: model.name,
      actionName,
      ...copied,
      errors: [{ code: stage, ...detail }],
      checks: [...checks],
    })
  } finally {
    isOver = true
  }
}

export function isPlannedCheck(value: unknown): value is WorkbookCheckResult {
  return isPlainObject(value) && value.status === 'planned' && 'kind' in value
}

/** Refs that have been through JSON get their helpers and ids back. */
function canonicalRefs(found: WorkbookActionPlan['refsUsed'], context: ReadContext): WorkbookActionPlan['refsUsed'] {
  const refs = refList.read(found, context)
  return refs.every((ref, i) => ref === found[i]) ? refs : distinctRefs(refs)
}

export function concreteOpsOf(commands: readonly WorkbookActionCommand[]): readonly WorkbookOp[] {
  const ops: WorkbookOp[] = []
  for (const command of commands) {
    const op = concreteOpOf(command)
    if (op) ops.push(Object.freeze(op))
  }
  return Object.freeze(ops)
}

/** Whatever an async callback did after its first `await` would be missing from the plan. */
export function synchronous<T>(result: T, subject: string): T {
  if (!abandonPromise(result)) return result
  throw new SheetplanError(
    'invalid_model',
    `${subject} must be synchronous, but returned a promise. Fetch data first and pass it as input.`,
  )
}

function describeMissingAction(model: WorkbookModel, actionName: unknown): string {
  const [wanted, names] = [String(actionName), actionNamesOf(model)]
  return `No action "${wanted}" in model ${model.name}.${didYouMean(wanted, names) || ` It has: ${names.join(', ') || 'none'}.`}`
}
