import { SheetplanError } from '../../grid/errors.js'
import { limitFrom } from '../../grid/limits.js'
import { isLiteral, showValue } from '../../grid/values.js'
import type { WorkbookRef } from '../refs/types.js'
import type { WorkbookPlanLimits } from '../types.js'

export type JsonSchema = Readonly<Record<string, unknown>>

/** One definition of a piece of data: it checks it, makes its canonical frozen copy, and states it as JSON Schema. */
export interface Shape<T> {
  /** Throws a `Mismatch`. */
  readonly read: (value: unknown, context: ReadContext) => T
  readonly schema: JsonSchema
  readonly optional?: true
}

export interface ReadContext extends Required<WorkbookPlanLimits> {
  /** Refuse every unknown field, and not only one that looks like a misspelling. */
  readonly exact?: boolean
  /** Formulas already parsed. */
  readonly formulas?: Set<string>
  /** Refs already made, by id. */
  readonly refs?: Map<string, WorkbookRef>
}

export function contextFor(limits?: WorkbookPlanLimits): ReadContext {
  return { maxInputDepth: limitFrom(limits, 'maxInputDepth'), maxFormulaDepth: limitFrom(limits, 'maxFormulaDepth') }
}

export const defaultContext = contextFor()

/** Data that does not fit its shape. Containers add to `path` as it passes them, so that success costs nothing. */
export class Mismatch extends Error {
  path = ''
  /** `limit_exceeded` or `invalid_formula`, when that is the cause. */
  readonly code: string | undefined

  /** `problem` continues a sentence that starts with the path. */
  constructor(problem: string, code?: string) {
    super(problem)
    this.code = code
  }

  pathFrom(root: string): string {
    return root === '' ? this.path.replace(/^\./, '') : root + this.path
  }

  describe(root: string): string {
    return `${this.pathFrom(root) || 'the value'}${this.message}`
  }
}

export function expected(what: string, found: unknown): Mismatch {
  return new Mismatch(` must be ${what}, but is ${showFound(found)}.`)
}

export function mismatchFrom({ message, code }: SheetplanError): Mismatch {
  return new Mismatch(`: ${message}`, code)
}

/** `thrown`, placed under `key` if it is a mismatch. */
export function within<T>(key: string | number, thrown: T): T {
  if (thrown instanceof Mismatch) {
    const plain = typeof key === 'string' && /^[A-Za-z_$][\w$]{0,119}$/.test(key)
    thrown.path = (plain ? `.${key}` : `[${showValue(key)}]`) + thrown.path
  }
  return thrown
}

/** The canonical copy of `value`, or why there is none. */
export function attempt<T>(shape: Shape<T>, value: unknown, context = defaultContext): T | Mismatch {
  try {
    return shape.read(value, context)
  } catch (thrown) {
    if (thrown instanceof Mismatch) return thrown
    if (thrown instanceof RangeError) return new Mismatch(' nests too deeply.')
    throw thrown
  }
}

export function fits(shape: Shape<unknown>, value: unknown): boolean {
  return !(attempt(shape, value) instanceof Mismatch)
}

/** The canonical copy of `value`. Throws `code`, or `limit_exceeded`, with a message that starts with `subject`. */
export function readAs<T>(shape: Shape<T>, value: unknown, code: string, subject: string, context?: ReadContext): T {
  const result = attempt(shape, value, context)
  if (!(result instanceof Mismatch)) return result
  throw new SheetplanError(
    result.code === 'limit_exceeded' ? result.code : code,
    `${subject}: ${result.describe('')}`,
    {
      path: result.pathFrom(''),
    },
  )
}

/** `shape`, followed by a further check or conversion. `schema` adds what JSON Schema can say of it. */
export function refine<T, U>(
  shape: Shape<T>,
  convert: (value: T, context: ReadContext) => U,
  schema?: JsonSchema,
): Shape<U> {
  return {
    read: (value, context) => convert(shape.read(value, context), context),
    schema: { ...shape.schema, ...schema },
  }
}

/** Gives the shape a definition of its own in the shipped schema. */
export function titled<T>(title: string, shape: Shape<T>): Shape<T> {
  return { ...shape, schema: { title, ...shape.schema } }
}

export function optional<T>(shape: Shape<T>): Shape<T> & { readonly optional: true } {
  return { ...shape, optional: true }
}

export function nullable<T>(shape: Shape<T>): Shape<T | null> {
  return {
    read: (value, context) => (value === null ? null : shape.read(value, context)),
    schema: { anyOf: [shape.schema, { type: 'null' }] },
  }
}

/** Reads an object with one shape and anything else with another. */
export function objectOr<T, U>(forObject: Shape<T>, other: Shape<U>): Shape<T | U> {
  return {
    read: (value, context) => (isPlainObject(value) ? forObject : other).read(value, context),
    schema: { anyOf: [forObject.schema, other.schema] },
  }
}

export function isObject(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** The members of a value that should be an object; none if it is not. */
export function membersOf(value: unknown): Readonly<Record<string, unknown>> {
  return isObject(value) ? value : {}
}

/** Holds for an object literal from any realm, and for an object with no prototype. */
export function isPlainObject(value: unknown): value is Readonly<Record<string, unknown>> {
  if (!isObject(value)) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null
}

function showFound(value: unknown): string {
  if (value === undefined) return 'missing'
  if (value === null || typeof value === 'number') return String(value)
  if (isLiteral(value)) return showValue(value)
  if (Array.isArray(value)) return value.length === 0 ? 'an empty array' : 'an array'
  if (typeof value !== 'object') return `a ${typeof value}`
  const maker: unknown = value.constructor
  return isPlainObject(value) || typeof maker !== 'function' ? 'an object' : `an instance of ${maker.name}`
}
