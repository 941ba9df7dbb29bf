import type { Context, Value } from '../values/value.js'
import { isSingle, refusedTerm, scalarTerm, valueTerm, type Term } from './term.js'
import type { Scope, Unit } from './unit.js'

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
