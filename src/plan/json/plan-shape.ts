import { isLiteral } from '../../grid/values.js'
import { checkShape } from '../checks/shapes.js'
import { changeShape, commandShape } from '../commands/shapes.js'
import { opList } from '../ops/shapes.js'
import { asRef, refList } from '../refs/shapes.js'
import { checkDepth, json, list, object, record } from '../shapes/containers.js'
import { oneOf, text } from '../shapes/leaves.js'
import { isObject, optional, type Shape } from '../shapes/shape.js'

export const PLAN_FORMAT = 'sheetplan.plan'

/**
 * What `find` returned, as far as JSON can hold it. It may be anything, so a function, or a way back to an
 * enclosing object, becomes `null`. A run does not use it.
 */
export const foundRefs: Shape<unknown> = {
  read(root, context) {
    const ancestors = new Set<unknown>()
    const member: Shape<unknown> = {
      read(value) {
        if (isLiteral(value)) return value === 0 ? 0 : value
        const ref = asRef(value, context)
        if (ref || typeof value !== 'object' || ancestors.has(value)) return ref ?? null
        checkDepth(ancestors.add(value).size, context)
        const copy = isObject(value) ? members.read({ ...value }, context) : array.read(value, context)
        ancestors.delete(value)
        return copy
      },
      schema: {},
    }
    const [array, members] = [list(member), record(member)]
    return member.read(root, context)
  },
  schema: {},
}

export const planFields = {
  modelName: text,
  actionName: text,
  input: optional(json),
  refs: optional(foundRefs),
  refsUsed: refList,
  commands: list(commandShape),
  ops: opList,
  changed: list(changeShape),
  checks: list(checkShape),
}

/** A plan as JSON holds it. The shipped schema is this shape's. */
export const planDocument = object({
  format: oneOf(PLAN_FORMAT),
  version: oneOf(1, 2),
  $schema: optional(text),
  ...planFields,
})
