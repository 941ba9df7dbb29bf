import { pointsAt, splitReferences } from '../../../formula/references.js'
import { rewriteReferences } from '../../../formula/rewrite.js'
import type { WrittenRange } from '../../../formula/written-range.js'
import { MAX_COLUMNS, MAX_ROWS } from '../../../grid/address.js'
import { axisLength, isInBand, shiftSpan, withSpan, type Axis } from '../../../grid/axis-edit.js'
import type { Sheet } from '../../store/sheet.js'
import { nearestLine, type Shift } from '../lines/geometry.js'

// In names and rules, a reference without `$` is a distance from the cell that uses it, and wraps around the grid.

/** The two edges of a range along one axis. */
export interface Edges {
  readonly first: number
  readonly fixedFirst: boolean
  readonly last: number
  readonly fixedLast: boolean
}

export function edgesOf(range: WrittenRange, axis: Axis): Edges {
  return axis === 'row'
    ? { first: range.top, fixedFirst: range.fixedTop, last: range.bottom, fixedLast: range.fixedBottom }
    : { first: range.left, fixedFirst: range.fixedLeft, last: range.right, fixedLast: range.fixedRight }
}

export function hasDistances(formula: string, axis: Axis): boolean {
  return splitReferences(formula).some((part) => {
    const edges = typeof part !== 'string' && part.range && edgesOf(part.range, axis)
    return edges && !(edges.fixedFirst && edges.fixedLast)
  })
}

/** The formula as it reads `rows` further down and `columns` further right. */
export function copyWrapping(formula: string, rows: number, columns: number): string {
  if (rows === 0 && columns === 0) return formula
  const wrap = (edge: number, fixed: boolean, step: number, size: number): number =>
    fixed ? edge : (edge + step + size) % size
  return rewriteReferences(formula, (reference) => {
    const { range } = reference
    if (!range) return reference
    const top = wrap(range.top, range.fixedTop, rows, MAX_ROWS)
    const bottom = wrap(range.bottom, range.fixedBottom, rows, MAX_ROWS)
    const left = wrap(range.left, range.fixedLeft, columns, MAX_COLUMNS)
    const right = wrap(range.right, range.fixedRight, columns, MAX_COLUMNS)
    return { ...reference, range: { ...range, top, bottom, left, right } }
  })
}

/** Follows an edit with the `$` edges alone, and leaves distances as they are. */
export function shiftFixedEdges(formula: string, own: Sheet | undefined, { sheet, edit }: Shift): string {
  return rewriteReferences(formula, (reference) => {
    const { range } = reference
    if (!range || !pointsAt(reference, own?.name, sheet.name) || !isInBand(range, edit)) return reference
    const { first, fixedFirst, last, fixedLast } = edgesOf(range, edit.axis)
    const follow = (edge: number, fixed: boolean): number => (fixed ? nearestLine(edge, edit) : edge)
    const span =
      fixedFirst && fixedLast ? shiftSpan(first, last, edit) : [follow(first, fixedFirst), follow(last, fixedLast)]
    if (!span) return `${reference.prefix}#REF!`
    const [from = first, to = last] = span
    if (from === first && to === last) return reference
    return { ...reference, range: { ...range, ...withSpan(range, edit.axis, [from, to]) } }
  })
}

/** The shorter way round from one line to another. */
export function distanceBetween(from: number, to: number, axis: Axis): number {
  const size = axisLength(axis)
  return ((to - from + size * 1.5) % size) - size / 2
}
