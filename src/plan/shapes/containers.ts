import { limitExceeded } from '../../grid/limits.js'
import { didYouMean } from '../../grid/matching.js'
import { isLiteral } from '../../grid/values.js'
import type { WorkbookActionInput } from '../input/types.js'
import { oneOf } from './leaves.js'
import {
  expected,
  isObject,
  isPlainObject,
  Mismatch,
  mismatchFrom,
  refine,
  within,
  type ReadContext,
  type Shape,
} from './shape.js'

export type Fields = Readonly<Record<string, Shape<unknown>>>

type ValueOf<S> = S extends Shape<infer T> ? T : never

export type ObjectOf<F extends Fields> = {
  readonly [K in keyof F as F[K] extends { optional: true } ? never : K]: ValueOf<F[K]>
} & { readonly [K in keyof F as F[K] extends { optional: true } ? K : never]?: ValueOf<F[K]> }

type VariantOf<V extends Record<string, Fields>> = { [K in keyof V]: { readonly kind: K } & ObjectOf<V[K]> }[keyof V]

/**
 * What becomes of a field that the shape does not list. By default it is dropped, unless it looks like a
 * misspelling or the context is exact.
 */
export type UnknownFields = 'keep' | 'refuse'

export function list<T>(item: Shape<T>): Shape<readonly T[]> {
  return {
    read(value, context) {
      if (!Array.isArray(value)) throw expected('an array', value)
      // Pushing would leave spare capacity in every row of a large block.
      const copy = ([] as T[]).concat(value as T[])
      let index = 0
      try {
        for (; index < copy.length; index++) copy[index] = item.read(copy[index], context)
      } catch (thrown) {
        throw within(index, thrown)
      }
      return Object.freeze(copy)
    },
    schema: { type: 'array', items: item.schema },
  }
}

export function nonEmpty<T>(item: Shape<T>, noun: string): Shape<readonly T[]> {
  const demandOne = (items: readonly T[]): readonly T[] => {
    if (items.length === 0) throw expected(`a list of at least one ${noun}`, items)
    return items
  }
  return refine(list(item), demandOne, { minItems: 1 })
}

/** Rows of equal length. */
export function matrix<T>(cell: Shape<T>): Shape<readonly (readonly T[])[]> {
  return refine(list(list(cell)), (rows) => {
    const width = rows[0]?.length
    const uneven = rows.findIndex((row) => row.length !== width)
    if (uneven < 0) return rows
    const problem = ` has ${String(rows[uneven]?.length)} cells and the first row ${String(width)}; rows must be rectangular.`
    throw within(uneven, new Mismatch(problem))
  })
}

/** Members under any keys, which come out sorted. An undefined member is dropped, unless it `mustBeDefined`. */
export function record<T>(member: Shape<T>, mustBeDefined = false): Shape<Readonly<Record<string, T>>> {
  return {
    read(value, context) {
      if (!isPlainObject(value)) throw expected('a plain object', value)
      const copy: Record<string, T> = {}
      for (const key of Object.keys(value).sort()) {
        if (mustBeDefined || value[key] !== undefined) copyMember(copy, key, member, value[key], context)
      }
      return Object.freeze(copy)
    },
    schema: { type: 'object', additionalProperties: member.schema },
  }
}

/** Listed members, which come out in the order of the list. An undefined member counts as left out. */
export function object<F extends Fields>(fields: F, unknownFields?: UnknownFields): Shape<ObjectOf<F>> {
  const keys = Object.keys(fields)
  const known = new Set(keys)
  const members = Object.entries(fields).map(([key, shape]) => ({ key, shape, isInherited: key in {} }))

  const unknownKeys = (value: Readonly<Record<string, unknown>>): string[] =>
    Object.keys(value).filter((key) => !known.has(key) && value[key] !== undefined)

  const refuseUnknown = (value: Readonly<Record<string, unknown>>, onlyMisspelt: boolean): void => {
    const absent = keys.filter((key) => !Object.hasOwn(value, key))
    for (const key of unknownKeys(value)) {
      const hint = didYouMean(key, absent)
      if (!hint && onlyMisspelt) continue
      throw within(key, new Mismatch(` is not a known field.${hint || ` Known fields: ${keys.join(', ') || 'none'}.`}`))
    }
  }

  return {
    read(value, context) {
      if (!isObject(value)) throw expected('an object', value)
      const copy: Record<string, unknown> = {}
      let unlisted = Object.keys(value).length
      for (const { key, shape, isInherited } of members) {
        const member = isInherited && !Object.hasOwn(value, key) ? undefined : value[key]
        if (member !== undefined) unlisted--
        else if (shape.optional) continue
        else refuseUnknown(value, true)
        copyMember(copy, key, shape, member, context)
      }
      if (unlisted !== 0 && unknownFields === 'keep') {
        for (const key of unknownKeys(value).sort()) copyMember(copy, key, json, value[key], context)
      } else if (unlisted !== 0) refuseUnknown(value, !unknownFields && !context.exact)
      return Object.freeze(copy) as ObjectOf<F>
    },
    schema: {
      type: 'object',
      properties: Object.fromEntries(members.map(({ key, shape }) => [key, shape.schema])),
      required: keys.filter((key) => !fields[key]?.optional),
      additionalProperties: unknownFields === 'keep',
    },
  }
}

/** An object of the given kind. */
export function ofKind<K extends string, F extends Fields>(
  kind: K,
  fields: F,
  unknownFields?: UnknownFields,
): Shape<{ readonly kind: K } & ObjectOf<F>> {
  return object({ kind: oneOf(kind), ...fields }, unknownFields) as Shape<{ readonly kind: K } & ObjectOf<F>>
}

/** One of several shapes, chosen by the object's `kind`. */
export function byKind<S extends Fields>(shapes: S): Shape<ValueOf<S[keyof S]>> {
  const choices = new Map<unknown, Shape<unknown>>(Object.entries(shapes))
  const unknownKind = object({ kind: oneOf(...Object.keys(shapes)) })
  return {
    read: (value, context) =>
      ((isObject(value) && choices.get(value.kind)) || unknownKind).read(value, context) as ValueOf<S[keyof S]>,
    schema: { anyOf: Object.values(shapes).map(({ schema }) => schema) },
  }
}

/** One of several lists of fields, chosen by the object's `kind`. */
export function variants<V extends Record<string, Fields>>(
  fieldsByKind: V,
  unknownFields?: UnknownFields,
): Shape<VariantOf<V>> {
  const shapes = Object.entries(fieldsByKind).map(
    ([kind, fields]) => [kind, ofKind(kind, fields, unknownFields)] as const,
  )
  return byKind(Object.fromEntries(shapes)) as Shape<VariantOf<V>>
}

/** Any JSON value, with sorted keys. */
export const json: Shape<WorkbookActionInput> = {
  read(root, context) {
    const ancestors = new Set<unknown>()
    const member: Shape<WorkbookActionInput> = {
      read(value) {
        if (isLiteral(value)) return value === 0 ? 0 : value
        if (value === undefined) throw new Mismatch(' is undefined, which JSON cannot hold.')
        if (!Array.isArray(value) && !isPlainObject(value)) throw expected('a JSON value', value)
        if (ancestors.has(value)) throw new Mismatch(' contains itself, and JSON has no cycles.')
        if (Object.getOwnPropertySymbols(value).length > 0) throw new Mismatch(' has a symbol as a key.')
        checkDepth(ancestors.add(value).size, context)
        const copy = (Array.isArray(value) ? array : members).read(value, context)
        ancestors.delete(value)
        return copy
      },
      schema: {},
    }
    const [array, members] = [list(member), record(member, true)]
    return member.read(root, context)
  },
  schema: {},
}

export function checkDepth(depth: number, { maxInputDepth }: ReadContext): void {
  if (depth > maxInputDepth) throw mismatchFrom(limitExceeded('maxInputDepth', maxInputDepth, `It nests ${depth} deep`))
}

function copyMember<T>(
  copy: Record<string, T>,
  key: string,
  shape: Shape<T>,
  member: unknown,
  context: ReadContext,
): void {
  try {
    const value = shape.read(member, context)
    if (key === '__proto__') Object.defineProperty(copy, key, { value, enumerable: true })
    else copy[key] = value
  } catch (thrown) {
    throw within(key, thrown)
  }
}
