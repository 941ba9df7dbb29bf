import { didYouMean } from '../grid/matching.js'
import type { WorkbookActionInput } from '../plan/input/types.js'
import { inputJsonSchema } from '../plan/input/validate.js'
import { actionNamesOf, actionOf } from '../plan/models/define-model.js'
import { planWorkbookAction } from '../plan/models/plan-action.js'
import type { WorkbookModel } from '../plan/models/types.js'
import { isPlainObject } from '../plan/shapes/shape.js'
import { readJsonFlag } from './files.js'
import type { WorkbookFlags } from './flags.js'
import { badUsage } from './outcome.js'

export const inputsFlag = [
  '--inputs <json>',
  "a sample input for each action, by the action's name; @file reads a file",
] as const

interface Schema {
  readonly type?: string | readonly string[]
  readonly const?: WorkbookActionInput
  readonly default?: WorkbookActionInput
  readonly enum?: readonly WorkbookActionInput[]
  readonly anyOf?: readonly Schema[]
  readonly oneOf?: readonly Schema[]
  readonly properties?: Readonly<Record<string, Schema>>
  readonly items?: Schema
  readonly minItems?: number
  readonly minimum?: number
  readonly maximum?: number
}

interface Filler {
  readonly number: number
  readonly string: string
}

/** Tried in turn, since an action may take only a share, a date or a short code. */
const fillers: Filler[] = [
  { number: 1, string: '2026-01-15' },
  { number: 0.05, string: '2026-01-15' },
  { number: 100, string: 'A1' },
]

/** An input for each action that declares one: from `--inputs`, or else made up from the declaration. */
export async function sampleInputs(
  model: WorkbookModel,
  flags: WorkbookFlags & { readonly inputs?: string },
): Promise<{ inputs: Record<string, WorkbookActionInput>; madeUp: Set<string> }> {
  const given = flags.inputs === undefined ? {} : await readJsonFlag('--inputs', flags.inputs, flags)
  if (!isPlainObject(given)) throw badUsage('--inputs must be an object of inputs by action name.')
  const names = actionNamesOf(model)
  const stray = Object.keys(given).find((name) => !names.includes(name))
  if (stray !== undefined) {
    throw badUsage(`--inputs names "${stray}", but the actions are ${names.join(', ')}.${didYouMean(stray, names)}`)
  }
  const inputs = new Map(Object.entries(given as Record<string, WorkbookActionInput>))
  const madeUp = new Set<string>()
  for (const name of names) {
    const schema: Schema = inputJsonSchema(actionOf(model, name)?.input)
    const samples = inputs.has(name) ? [] : fillers.map((filler) => sampleOf(schema, filler))
    const sample = samples.find((input) => planWorkbookAction(model, name, input).status === 'planned') ?? samples[0]
    if (sample === undefined) continue
    inputs.set(name, sample)
    madeUp.add(name)
  }
  return { inputs: Object.fromEntries(inputs), madeUp }
}

function sampleOf(schema: Schema, filler: Filler): WorkbookActionInput | undefined {
  const fixed = schema.const ?? schema.default ?? schema.enum?.[0]
  const [choice] = schema.anyOf ?? schema.oneOf ?? []
  if (fixed !== undefined || choice) return fixed ?? (choice && sampleOf(choice, filler))
  const member = (inner: Schema): WorkbookActionInput => sampleOf(inner, filler) ?? filler.number
  switch (typeof schema.type === 'string' ? schema.type : schema.type?.[0]) {
    case 'object':
      return Object.fromEntries(Object.entries(schema.properties ?? {}).map(([key, inner]) => [key, member(inner)]))
    case 'array':
      return Array.from({ length: Math.max(1, schema.minItems ?? 1) }, () => member(schema.items ?? {}))
    case 'integer':
    case 'number':
      return Math.min(Math.max(filler.number, schema.minimum ?? -Infinity), schema.maximum ?? Infinity)
    case 'string':
      return filler.string
    case 'boolean':
      return true
    case 'null':
      return null
    default:
      return undefined
  }
}
