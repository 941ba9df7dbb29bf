import type { Sheet } from '../../store/sheet.js'
import type { Precedent } from '../contract.js'
import type { Context } from '../values/context.js'
import type { Value } from '../values/value.js'
import type { Symbols } from './symbols.js'
import { isSingle, refusedTerm, scalarTerm, valueTerm, type Term } from './term.js'

export type Trait =
  'indirect' | 'volatile' | 'positional' | 'readsHiddenRows' | 'readsFormulas' | 'external' | 'approximate'

/** Where the text of a formula or a name stands. */
export interface Origin {
  /** Where references with no sheet point. */
  readonly sheet: Sheet
  /** The cell in which relative references read as written. */
  readonly row: number
  readonly column: number
  /** The sheet whose own names it sees. */
  readonly nameScope: Sheet | undefined
  /** `name` wraps references around the grid; `array` fills a fixed area. */
  readonly kind: 'cell' | 'array' | 'name'
  /** The number of the other workbook in which a name is defined. */
  readonly link?: number | undefined
}

/** One formula or one name, and what compiling it has found out. */
export class Unit {
  readonly precedents: Precedent[] = []
  readonly mentions: string[] = []
  readonly traits: Trait[] = []
  /** The names that it uses. */
  readonly uses: Unit[] = []
  text = ''
  isReadable = true
  /** Why Excel would not let it be typed. */
  fault: string | undefined
  /** How many calls are open while it is being compiled. */
  openCalls = 0
  /** It takes one value from a range where array evaluation would take them all. */
  intersects = false
  /** Running counts of the parts that can differ from cell to cell, only from column to column, and span many cells. */
  varyingParts = 0
  columnParts = 0
  largeParts = 0

  constructor(
    readonly symbols: Symbols,
    readonly origin: Origin,
  ) {}

  has(...traits: readonly Trait[]): void {
    for (const trait of traits) if (!this.traits.includes(trait)) this.traits.push(trait)
  }
}

/** A LET or LAMBDA parameter, in step with `Locals` at run time. */
export interface Binding {
  readonly name: string
  readonly term: Term | undefined
  readonly outer: Binding | undefined
}

export interface Scope {
  readonly unit: Unit
  /** Ranges count as arrays here, instead of being intersected. */
  readonly asArray: boolean
  /** What `asArray` goes back to inside IF and its like, which do not inherit it from SUMPRODUCT. */
  readonly asArrayInBranches: boolean
  readonly bindings: Binding | undefined
}

export function rootScope(unit: Unit, asArray: boolean): Scope {
  return { unit, asArray, asArrayInBranches: asArray, bindings: undefined }
}

export function withArrays(scope: Scope, asArray: boolean): Scope {
  return scope.asArray === asArray ? scope : { ...scope, asArray }
}

/** A term for a place that takes values. It gives a value or an array, never a reference. */
export function dereferenced(term: Term, scope: Scope): Term {
  const { run, scalar } = term
  if (scalar) return term.run === scalar ? term : scalarTerm(scalar)
  if (isSingle(term)) return scalarTerm((context) => context.first(run(context)), term.least)
  if (scope.asArray || term.bounds?.length === 0) return valueTerm((context) => context.values(run(context)), term)
  noteIntersection(scope)
  const intersected = (context: Context): Value => context.intersect(run(context))
  return term.isWritten
    ? scalarTerm((context) => context.first(intersected(context)))
    : valueTerm((context) => context.values(intersected(context)), term)
}

/** A part that has no meaning, and that Excel would not let be typed. */
export function faultyTerm(fault: string, unit: Unit): Term {
  unit.fault ??= fault
  return refusedTerm(fault)
}

export function noteIntersection({ unit }: Scope): void {
  unit.intersects = true
  unit.varyingParts++
  unit.has('positional')
}
