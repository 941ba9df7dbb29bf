import { isObject, membersOf, Mismatch, within, type JsonSchema } from '../shapes/shape.js'
import type { StandardSchema, WorkbookActionInputDescription } from './types.js'

type PathKey = string | number

interface Outcome {
  readonly value?: unknown
  readonly issues?: readonly { readonly message: string; readonly path?: readonly (PathKey | { key: PathKey })[] }[]
}

interface OffersJsonSchema {
  readonly jsonSchema?: { readonly input: (options: { target: string }) => JsonSchema }
}

export function isStandardSchema(value: unknown): value is StandardSchema {
  // Some libraries' schemas are functions.
  return typeof (value as Partial<StandardSchema> | null | undefined)?.['~standard']?.validate === 'function'
}

/** The schema's output for `input`. Throws a `Mismatch` for its first issue. */
export function applySchema(schema: StandardSchema, input: unknown): unknown {
  const outcome = schema['~standard'].validate(input)
  if (abandonPromise(outcome)) {
    throw new Mismatch(' has a schema that validates asynchronously, and planning is synchronous.')
  }
  const { value, issues } = outcome as Outcome
  if (!issues) return value
  const mismatch = new Mismatch(`: ${issues[0]?.message ?? 'Invalid'}`)
  for (const step of issues[0]?.path?.toReversed() ?? []) within(typeof step === 'object' ? step.key : step, mismatch)
  throw mismatch
}

/** Whether a result is a promise. If so, nobody will wait for it, and its rejection must not end the process. */
export function abandonPromise(result: unknown): boolean {
  if (!isObject(result) || typeof result.then !== 'function') return false
  Promise.resolve(result).catch(() => undefined)
  return true
}

/** Undefined when the library offers no JSON Schema, or none for this schema. */
export function jsonSchemaOf(schema: StandardSchema): JsonSchema | undefined {
  try {
    return (schema['~standard'] as OffersJsonSchema).jsonSchema?.input({ target: 'draft-2020-12' })
  } catch {
    return undefined
  }
}

const kinds = ['object', 'array', 'string', 'number', 'boolean', 'null'] as const

/** As much of a JSON Schema as a description can say. */
export function describeJsonSchema(schema: unknown, isRequired = false): WorkbookActionInputDescription {
  const { type, description, properties, required, items } = membersOf(schema)
  const kind = kinds.find((name) => name === (type === 'integer' ? 'number' : type)) ?? 'json'
  const needed = new Set(Array.isArray(required) ? required : [])
  const field = (name: string): [string, WorkbookActionInputDescription] => [
    name,
    describeJsonSchema(membersOf(properties)[name], needed.has(name)),
  ]
  return {
    kind,
    ...(typeof description === 'string' && { description }),
    ...(isRequired && { required: true }),
    ...(kind === 'object' &&
      isObject(properties) && { fields: Object.fromEntries(Object.keys(properties).sort().map(field)) }),
    ...(kind === 'array' && isObject(items) && { items: describeJsonSchema(items) }),
  }
}
