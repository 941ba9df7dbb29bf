import { json, list, object, record } from '../shapes/containers.js'
import { finite, flag, leaf, oneOf, text, trimmed } from '../shapes/leaves.js'
import { Mismatch, optional, readAs, refine, within, type Shape } from '../shapes/shape.js'
import { checkLimits, limitFields, withLimits } from './limits.js'
import type { WorkbookActionInputDescription } from './types.js'

type Description = WorkbookActionInputDescription

const nested: Shape<Description> = { read: (value, context) => descriptionShape.read(value, context), schema: {} }

const fieldsShape = refine(record(nested, true), (fields) => {
  const byName = new Map<string, Description>()
  for (const [key, field] of Object.entries(fields)) {
    const name = key.trim()
    if (name === '' || byName.has(name)) throw within(key, new Mismatch(' needs a name of its own that is not blank.'))
    byName.set(name, field)
  }
  return Object.freeze(Object.fromEntries([...byName].sort(([a], [b]) => (a < b ? -1 : 1))))
})

export const descriptionShape: Shape<Description> = refine(
  object(
    {
      kind: oneOf('json', 'object', 'array', 'string', 'number', 'boolean', 'null'),
      description: optional(trimmed),
      required: optional(flag),
      fields: optional(fieldsShape),
      items: optional(nested),
      ...limitFields,
    },
    'refuse',
  ),
  (description) => {
    const { kind, fields, items } = description
    if (fields && kind !== 'object')
      throw within('fields', new Mismatch(` is only for the kind "object", not "${kind}".`))
    if (items && kind !== 'array') throw within('items', new Mismatch(` is only for the kind "array", not "${kind}".`))
    checkLimits(description)
    return description
  },
)

/**
 * A checked, trimmed and frozen copy of an input description. Throws `invalid_model` if it is malformed.
 *
 * @example
 * ```ts
 * import { normalizeWorkbookActionInputDescription } from 'sheetplan'
 *
 * console.log(normalizeWorkbookActionInputDescription({ kind: 'number', min: 0 }).kind) // number
 * ```
 */
export function normalizeWorkbookActionInputDescription(description: unknown): WorkbookActionInputDescription {
  return readAs(descriptionShape, description, 'invalid_model', 'Invalid input description')
}

/** Input that is already known to be JSON. */
const anything = leaf('given', (value) => value !== undefined, json.schema)

const shapeByKind = {
  json: anything,
  object: record(anything),
  array: list(anything),
  string: text,
  number: finite,
  boolean: flag,
  null: leaf('null', (value) => value === null, { type: 'null' }),
}

/** The shape of the input that a description asks for. */
export function describedShape(described: Description): Shape<unknown> {
  const { kind, description, required, fields, items } = described
  const members = fields && Object.entries(fields).map(([name, field]) => [name, describedShape(field)] as const)
  const ofKind = members
    ? object(Object.fromEntries(members), 'refuse')
    : items
      ? list(describedShape(items))
      : shapeByKind[kind]
  const { read, schema } = withLimits(ofKind, described)
  const shape = { read, schema: description ? { ...schema, description } : schema }
  return required ? shape : optional(shape)
}
