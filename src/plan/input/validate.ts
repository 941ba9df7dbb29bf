import { expected, within, type JsonSchema, type ReadContext, type Shape } from '../shapes/shape.js'
import { describedShape } from './description.js'
import { applySchema, describeJsonSchema, isStandardSchema, jsonSchemaOf } from './standard-schema.js'
import type { InputDeclaration, WorkbookActionInput, WorkbookActionInputDescription } from './types.js'

const shapes = new WeakMap<WorkbookActionInputDescription, Shape<unknown>>()

/** `defineModel` freezes descriptions, so their shapes can be kept. */
function shapeOf(description: WorkbookActionInputDescription): Shape<unknown> {
  const shape = shapes.get(description) ?? describedShape(description)
  if (Object.isFrozen(description)) shapes.set(description, shape)
  return shape
}

/** What the action receives for this input. Throws a `Mismatch`. */
export function validateInput(
  declared: InputDeclaration | undefined,
  input: WorkbookActionInput | undefined,
  context: ReadContext,
): unknown {
  if (!declared) return input
  if (isStandardSchema(declared)) return applySchema(declared, input)
  if (input !== undefined) shapeOf(declared).read(input, context)
  else {
    const needed = Object.entries(declared.fields ?? {}).find(([, field]) => field.required)
    if (needed) throw within(needed[0], expected('given', input))
    if (declared.required) throw expected('given', input)
  }
  return input
}

/** A JSON Schema of what an action takes; `{}`, which allows anything, when that is not known. */
export function inputJsonSchema(declared: InputDeclaration | undefined): JsonSchema {
  if (!declared) return {}
  return isStandardSchema(declared) ? (jsonSchemaOf(declared) ?? {}) : describedShape(declared).schema
}

export function describeInput(declared: InputDeclaration): WorkbookActionInputDescription {
  return isStandardSchema(declared) ? describeJsonSchema(jsonSchemaOf(declared)) : declared
}
