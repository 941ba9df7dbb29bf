import { identityOf, passCache } from '../indexes/pass-cache.js'
import { isMatrix } from '../values/matrix.js'
import type { Value } from '../values/value.js'
import type { Run, Term } from './term.js'
import type { Unit } from './unit.js'

/**
 * Compiles a term and, if it reads many cells and is the same all the way down a column, keeps its result for the
 * pass: the STDEV of `A2/STDEV(A:A)`.
 */
export function sharedIfInvariant(unit: Unit, compile: () => Term): Term {
  const { varyingParts, columnParts, largeParts } = unit
  const term = compile()
  if (unit.varyingParts !== varyingParts || unit.largeParts === largeParts) return term
  const key = `result ${identityOf(term)}`
  const byColumn = unit.columnParts !== columnParts
  const create = (): { uses: number; value?: Value } => ({ uses: 0 })
  const run: Run = (context) => {
    const cache = passCache(context)
    const entry = cache.entry(byColumn ? `${key},${context.column}` : key, create)
    if (entry.value !== undefined) return entry.value
    const value = term.run(context)
    // Most formulas stand in one cell only, and their arrays are not worth the memory.
    if (++entry.uses > 1) {
      entry.value = value
      if (isMatrix(value)) cache.grow(value.held.length)
    }
    return value
  }
  return { ...term, run, scalar: undefined }
}
