import { descriptionShape } from '../input/description.js'
import { isStandardSchema } from '../input/standard-schema.js'
import type { InputDeclaration } from '../input/types.js'
import { describeInput } from '../input/validate.js'
import { object, record } from '../shapes/containers.js'
import { leaf, trimmed } from '../shapes/leaves.js'
import { isObject, Mismatch, optional, readAs, refine, within, type Shape } from '../shapes/shape.js'
import type {
  InputsOf,
  WorkbookActionConfig,
  WorkbookModel,
  WorkbookModelConfig,
  WorkbookModelDescription,
} from './types.js'

const callback = leaf('a function', (value) => typeof value === 'function', {})

const inputDeclaration: Shape<InputDeclaration> = {
  read: (value, context) => (isStandardSchema(value) ? value : descriptionShape.read(value, context)),
  schema: {},
}

const actionConfig = object({ description: optional(trimmed), input: optional(inputDeclaration), run: callback })

const action: Shape<unknown> = {
  read: (value, context) => (typeof value === 'function' ? value : actionConfig.read(value, context)),
  schema: {},
}

const actionRecord = record(action, true)

const actions: Shape<unknown> = refine(
  // The copy takes the own members of a module or a class instance too.
  { ...actionRecord, read: (value, context) => actionRecord.read(isObject(value) ? { ...value } : value, context) },
  (byName) => {
    const names = Object.keys(byName)
    const blank = names.find((name) => name.trim() === '')

    if (blank !== undefined) throw within(blank, new Mismatch(' needs a name that is not blank.'))
    return byName
  },
)

const modelShape = object({
  name: trimmed,
  description: optional(trimmed),
  find: callback,
  checks: optional(callback),
  actions: optional(actions),
})

/**
 * Checks a model and returns it frozen. Runs none of its callbacks. Throws `invalid_model`.
 *
 * @example
 * ```ts
 * import { defineModel } from 'sheetplan'
 *
 * const model = defineModel({
 *   name: 'loan',
 *   find: (workbook) => ({ rate: workbook.findByLabel({ label: 'Rate' }) }),
 *   actions: { reset: ({ refs, workbook }) => workbook.writeValue(refs.rate, 0.05) },
 * })
 * console.log(model.name) // loan
 * ```
 */
export function defineModel<Refs, const Inputs = Record<string, unknown>, Names extends string = string>(
  model: WorkbookModelConfig<Refs, Inputs, Names>,
): WorkbookModel<Refs, InputsOf<Inputs, Names>> {
  const { actions = Object.freeze({}), ...parts } = readAs(modelShape, model, 'invalid_model', 'defineModel')
  return Object.freeze({ ...parts, actions }) as WorkbookModel<Refs, InputsOf<Inputs, Names>>
}

/** The action of that name, in its long form. An inherited name such as `toString` is none. */
export function actionOf(model: Pick<WorkbookModel, 'actions'>, name: string): WorkbookActionConfig | undefined {
  const action = Object.hasOwn(model.actions, name) ? model.actions[name] : undefined
  return typeof action === 'function' ? { run: action } : action
}

export function actionNamesOf(model: Pick<WorkbookModel, 'actions'>): string[] {
  return Object.keys(model.actions).sort()
}

/**
 * A model as plain data. Runs none of its callbacks.
 *
 * @example
 * ```ts
 * import { defineModel, findByLabel, inspectModel } from 'sheetplan'
 *
 * const model = defineModel({ name: 'loan', find: () => ({ rate: findByLabel({ label: 'Rate' }) }) })
 * console.log(inspectModel(model).name) // loan
 * ```
 */
export function inspectModel(model: WorkbookModel): WorkbookModelDescription {
  const actions = actionNamesOf(model)
  return {
    name: model.name,
    ...(model.description && { description: model.description }),
    actions,
    actionDetails: actions.map((name) => {
      const { description, input } = actionOf(model, name) ?? {}
      return { name, ...(description && { description }), ...(input && { input: describeInput(input) }) }
    }),
    hasChecks: model.checks !== undefined,
  }
}

/**
 * Another name for `inspectModel`.
 *
 * @example
 * ```ts
 * import { defineModel, describeModel, findByLabel } from 'sheetplan'
 *
 * const model = defineModel({ name: 'loan', find: () => ({ rate: findByLabel({ label: 'Rate' }) }) })
 * console.log(describeModel(model).name) // loan
 * ```
 */
export const describeModel: typeof inspectModel = inspectModel
