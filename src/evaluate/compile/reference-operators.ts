import type { WrittenRange } from '../../formula/written-range.js'
import { intersectAreas } from '../../grid/address.js'
import type { CellError } from '../../grid/values.js'
import type { Precedent } from '../contract.js'
import { NULL, REF, refuse, SPILL, VALUE } from '../values/errors.js'
import { LinkedSheet } from '../values/linked-sheet.js'
import { isMatrix } from '../values/matrix.js'
import { Range, rangeOf, Union } from '../values/range.js'
import { isError, type Value } from '../values/value.js'
import { ANY_SIZE, derivedTerm, isSingle, SINGLE, unknownTerm, type Run, type Term } from './term.js'
import type { Scope, Unit } from './unit.js'

/** The range operator, as in `A1:INDEX(A:A,5)`. */
export function spanTerm(left: Term, right: Term, unit: Unit): Term {
  unit.largeParts++
  const run = onRanges(left, right, (a, b) => {
    const all = [...a, ...b]
    const edge = (pick: (...edges: number[]) => number, side: 'top' | 'left' | 'bottom' | 'right'): number =>
      pick(...all.map((range) => range[side]))
    const [top, bottom] = [edge(Math.min, 'top'), edge(Math.max, 'bottom')]
    return all[0] ? new Range(all[0].sheet, top, edge(Math.min, 'left'), bottom, edge(Math.max, 'right')) : REF
  })
  const bounds = left.bounds && right.bounds && between(left.bounds, right.bounds)
  if (!bounds) unit.has('indirect')
  for (const bound of bounds ?? []) unit.precedents.push(bound)
  return { run, tall: true, wide: true, bounds }
}

export function unionTerm(left: Term, right: Term): Term {
  const run = onRanges(left, right, (a, b) => new Union([...a, ...b]))
  // INDEX can pick a whole range from it.
  return derivedTerm(run, ANY_SIZE, [left, right])
}

export function intersectionTerm(left: Term, right: Term): Term {
  const run = onRanges(left, right, (a, b) => {
    const shared = a.flatMap((one) =>
      b.flatMap((other) => {
        const area = intersectAreas(one, other)
        return area ? [rangeOf(one.sheet, area)] : []
      }),
    )
    return shared.length > 1 ? new Union(shared) : (shared[0] ?? NULL)
  })
  return derivedTerm(run, { tall: left.tall && right.tall, wide: left.wide && right.wide }, [left, right])
}

/** `A1#`: the cells that the formula in A1 fills. */
export function spillTerm(anchor: Term, unit: Unit): Term {
  unit.largeParts++
  return unknownTerm((context) => {
    const cell = anchor.run(context)
    if (!(cell instanceof Range) || !cell.isCell) return isError(cell) ? cell : REF
    const { sheet, top, left } = cell
    if (sheet instanceof LinkedSheet) refuse('reads a spill in another workbook, whose size is not stored')
    const isBlocked = context.element(cell, 0, 0) === SPILL
    return !isBlocked && sheet.formula(top, left) ? rangeOf(sheet, sheet.resultArea(top, left)) : REF
  })
}

/** `@x`: the cell of a range that is in line with the formula, or the first value of an array. */
export function intersectedTerm(operand: Term, { unit }: Scope): Term {
  if (isSingle(operand)) return operand
  unit.varyingParts++
  unit.has('positional')
  const run: Run = (context) => {
    const value = operand.run(context)
    return isMatrix(value) ? value.at(0, 0) : context.intersect(value)
  }
  return derivedTerm(run, SINGLE, [operand])
}

function onRanges(left: Term, right: Term, combine: (a: readonly Range[], b: readonly Range[]) => Value): Run {
  return (context) => {
    const a = rangesOf(left.run(context))
    if (isError(a)) return a
    const b = rangesOf(right.run(context))
    if (isError(b)) return b
    return a[0]?.sheet === b[0]?.sheet ? combine(a, b) : VALUE
  }
}

function rangesOf(value: Value): readonly Range[] | CellError {
  if (value instanceof Range) return [value]
  if (value instanceof Union && !value.acrossSheets) return value.ranges
  return isError(value) ? value : VALUE
}

const MOST_PAIRS = 16

/** Ranges that cover everything between one of `starts` and one of `ends`, wherever the formula is filled. */
function between(starts: readonly Precedent[], ends: readonly Precedent[]): Precedent[] | undefined {
  if (starts.length * ends.length > MOST_PAIRS) return undefined
  return starts.flatMap(({ sheet, range: a }) =>
    ends
      .filter((end) => end.sheet === sheet && !(sheet instanceof LinkedSheet))
      .flatMap(({ range: b }) => [cross(a, a, b, b), cross(a, b, b, a), cross(b, a, a, b), cross(b, b, a, a)])
      .map((range) => ({ sheet, range })),
  )
}

/** The range with one edge from each of four others. */
function cross(
  ...[above, before, below, after]: [WrittenRange, WrittenRange, WrittenRange, WrittenRange]
): WrittenRange {
  const [{ top, fixedTop }, { left, fixedLeft }] = [above, before]
  const [{ bottom, fixedBottom }, { right, fixedRight }] = [below, after]
  return { top, left, bottom, right, shape: 'area', fixedTop, fixedLeft, fixedBottom, fixedRight }
}
