import type { CellValue } from '../../grid/values.js'
import type { Precedent } from '../contract.js'
import { refuse } from '../values/errors.js'
import type { Context, Value } from '../values/value.js'

export type Run<T = Value> = (context: Context) => T

/** Whether a term may have more than one row, and more than one column. When in doubt, it may. */
export interface Extent {
  readonly tall: boolean
  readonly wide: boolean
}

export const SINGLE: Extent = { tall: false, wide: false }
export const ANY_SIZE: Extent = { tall: true, wide: true }

/** A compiled part of a formula, with what is known about it before it runs. */
export interface Term extends Extent {
  readonly run: Run
  /** A shorter way to its value, for a term that has only one. */
  readonly scalar?: Run<CellValue> | undefined
  /** Any reference that it gives lies within these. Undefined if that is not known. */
  readonly bounds: readonly Precedent[] | undefined
  /** It is a reference written out, and gives exactly its bounds. */
  readonly isWritten?: boolean | undefined
  /** It is a number of at least this, or an error. */
  readonly least?: number | undefined
  /** It may be an array of references of this size. */
  readonly rangeArray?: Extent | undefined
  readonly constant?: CellValue | undefined
  readonly isLambda?: boolean | undefined
}

/** An argument left empty is undefined. */
export type Terms = readonly (Term | undefined)[]

export const NO_BOUNDS: readonly Precedent[] = []

export function scalarTerm(scalar: Run<CellValue>, least?: number, constant?: CellValue): Term {
  return { run: scalar, scalar, tall: false, wide: false, bounds: NO_BOUNDS, least, constant }
}

export function valueTerm(run: Run, { tall, wide }: Extent): Term {
  return { run, scalar: undefined, tall, wide, bounds: NO_BOUNDS }
}

/** A term that may hand on a reference from one of `sources`. */
export function derivedTerm(run: Run, { tall, wide }: Extent, sources: Terms): Term {
  const known = sources.every((source) => !source || source.bounds)
  const bounds = known ? [...new Set(sources.flatMap((source) => source?.bounds ?? NO_BOUNDS))] : undefined
  return { run, scalar: undefined, tall, wide, bounds }
}

/** A term about which nothing is known, such as a parameter of a LAMBDA. */
export function unknownTerm(run: Run): Term {
  return { run, scalar: undefined, tall: true, wide: true, bounds: undefined }
}

export function constantTerm(constant: CellValue): Term {
  return scalarTerm(() => constant, typeof constant === 'number' ? constant : undefined, constant)
}

/** Fails only if it is reached, so the other branch of an IF still calculates. */
export function refusedTerm(reason: string): Term {
  return scalarTerm(() => refuse(reason))
}

export function isSingle({ tall, wide }: Extent): boolean {
  return !tall && !wide
}

export function widestExtent(extents: readonly (Extent | undefined)[]): Extent {
  return { tall: extents.some((extent) => extent?.tall), wide: extents.some((extent) => extent?.wide) }
}
