import { messageOf } from '../../grid/errors.js'
import { canonicalJson } from '../json/canonical.js'
import { json, nonEmpty } from '../shapes/containers.js'
import { finite, natural, text } from '../shapes/leaves.js'
import { expected, Mismatch, optional, refine, within, type Shape } from '../shapes/shape.js'
import type { WorkbookActionInputDescription } from './types.js'

type Description = WorkbookActionInputDescription

/** For each kind that has a size: the members that bound it, and their keywords in JSON Schema. */
const bounds = [
  { kind: 'number', members: ['min', 'max'], keywords: ['minimum', 'maximum'], unit: '' },
  {
    kind: 'string',
    members: ['minLength', 'maxLength'],
    keywords: ['minLength', 'maxLength'],
    unit: ' characters long',
  },
  { kind: 'array', members: ['minItems', 'maxItems'], keywords: ['minItems', 'maxItems'], unit: ' items long' },
] as const

const regularExpression = refine(text, (pattern) => {
  try {
    new RegExp(pattern, 'u').test('')
    return pattern
  } catch (thrown) {
    throw new Mismatch(` is no regular expression: ${messageOf(thrown)}.`)
  }
})

export const limitFields = {
  values: optional(nonEmpty(json, 'value')),
  min: optional(finite),
  max: optional(finite),
  minLength: optional(natural),
  maxLength: optional(natural),
  pattern: optional(regularExpression),
  minItems: optional(natural),
  maxItems: optional(natural),
}

/** Throws a `Mismatch` for a limit that could never apply, or never be met. */
export function checkLimits(description: Description): void {
  const refuseUnless = (kind: string, member: keyof Description): void => {
    if (description[member] !== undefined && description.kind !== kind)
      throw within(member, new Mismatch(` is only for the kind "${kind}", not "${description.kind}".`))
  }
  refuseUnless('string', 'pattern')
  for (const { kind, members } of bounds) {
    for (const member of members) refuseUnless(kind, member)
    const [least = -Infinity, most = Infinity] = members.map((member) => description[member])
    if (least > most) throw within(members[0], new Mismatch(` is more than ${members[1]}.`))
  }
}

/** `shape`, held to the description's limits. */
export function withLimits(shape: Shape<unknown>, description: Description): Shape<unknown> {
  const { values, pattern } = description
  const bound = bounds.find(({ kind }) => kind === description.kind)
  const [least, most] = bound?.members.map((member) => description[member]) ?? []
  const allowed = values?.map((value) => canonicalJson(value))
  const syntax = pattern === undefined ? undefined : new RegExp(pattern, 'u')
  const check = (value: unknown): unknown => {
    const size = sizeOfInput(value)
    if (allowed?.includes(canonicalJson(value)) === false) throw expected(`one of ${allowed.join(', ')}`, value)
    if (size < (least ?? -Infinity)) throw expected(`at least ${String(least)}${bound?.unit ?? ''}`, value)
    if (size > (most ?? Infinity)) throw expected(`at most ${String(most)}${bound?.unit ?? ''}`, value)
    if (syntax?.test(value as string) === false) throw expected(`a string that matches /${pattern ?? ''}/`, value)
    return value
  }
  const keywords = { enum: values, pattern, ...(bound && { [bound.keywords[0]]: least, [bound.keywords[1]]: most }) }
  const given = Object.entries(keywords).filter(([, limit]) => limit !== undefined)
  return given.length > 0 ? refine(shape, check, Object.fromEntries(given)) : shape
}

/** As in JSON Schema, a string counts in code points. */
function sizeOfInput(value: unknown): number {
  return typeof value === 'string' ? Array.from(value).length : Array.isArray(value) ? value.length : Number(value)
}
