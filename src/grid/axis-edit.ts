import { MAX_COLUMNS, MAX_ROWS, type Area } from './address.js'
import { firstIndexWhere } from './search.js'

export type Axis = 'row' | 'column'

/**
 * Rows or columns inserted, deleted or moved, counted from 0.
 * A move takes the block out and puts it back so that its first line ends at index `target`.
 */
export type AxisEdit = { readonly axis: Axis; readonly start: number; readonly count: number } & (
  { readonly kind: 'insert' | 'delete' } | { readonly kind: 'move'; readonly target: number }
)

/** Separate blocks of rows or columns deleted in one pass, so that a filtered delete stays linear. */
export interface ScatteredDelete {
  readonly kind: 'scatteredDelete'
  readonly axis: Axis
  /** In ascending order, apart from each other. `above` counts the lines in the blocks before this one. */
  readonly blocks: readonly { readonly start: number; readonly count: number; readonly above: number }[]
}

export type GridEdit = AxisEdit | ScatteredDelete

/** `blocks` must not overlap, and are all given by their place before any of them is deleted. */
export function scatteredDelete(axis: Axis, blocks: readonly { start: number; count: number }[]): ScatteredDelete {
  let deleted = 0
  const ascending = [...blocks].sort((a, b) => a.start - b.start)
  const counted = ascending.map(({ start, count }) => ({ start, count, above: (deleted += count) - count }))
  return { kind: 'scatteredDelete', axis, blocks: counted }
}

/** How many lines before `index` are left. */
function keptBefore(index: number, { blocks }: ScatteredDelete): number {
  const block = blocks[firstIndexWhere(blocks, ({ start }) => start >= index) - 1]
  return block ? index - block.above - Math.min(block.count, index - block.start) : index
}

export function axisLength(axis: Axis): number {
  return axis === 'row' ? MAX_ROWS : MAX_COLUMNS
}

/** Where one row or column ends up; undefined when it is deleted or pushed off the grid. */
export function shiftIndex(index: number, edit: GridEdit): number | undefined {
  if (edit.kind === 'scatteredDelete') {
    const kept = keptBefore(index, edit)
    return keptBefore(index + 1, edit) > kept ? kept : undefined
  }
  const { start, count } = edit
  if (edit.kind === 'insert') {
    if (index < start) return index
    return index + count < axisLength(edit.axis) ? index + count : undefined
  }
  const inBlock = index >= start && index < start + count
  const closedUp = index < start ? index : index - count
  if (edit.kind !== 'move') return inBlock ? undefined : closedUp
  if (inBlock) return index - start + edit.target
  return closedUp < edit.target ? closedUp : closedUp + count
}

/**
 * Where a span ends up, as Excel adjusts a reference: it grows around an insert, shrinks around a delete, and
 * is undefined once all of it is gone. A span over the whole axis stays as it is.
 */
export function shiftSpan(first: number, last: number, edit: GridEdit): [first: number, last: number] | undefined {
  const end = axisLength(edit.axis) - 1
  if (first === 0 && last === end) return [first, last]
  if (edit.kind === 'scatteredDelete') {
    const [from, to] = [keptBefore(first, edit), keptBefore(last + 1, edit) - 1]
    return to < from ? undefined : [from, last === end ? end : to]
  }
  const { axis, start, count } = edit
  if (edit.kind === 'insert') {
    const shifted = shiftIndex(first, edit)
    return shifted === undefined ? undefined : [shifted, shiftIndex(last, edit) ?? end]
  }
  const inBlock = first >= start && last < start + count
  if (edit.kind !== 'move') {
    if (inBlock) return undefined
    return [shiftIndex(first, edit) ?? start, last === end ? end : (shiftIndex(last, edit) ?? start - 1)]
  }
  if (inBlock || edit.target === start) return [first - start + edit.target, last - start + edit.target]
  // Lines that only change places inside the span leave it covering the same cells.
  if (first <= Math.min(start, edit.target) && last >= Math.max(start, edit.target) + count - 1) return [first, last]
  const closedUp = shiftSpan(first, last, { kind: 'delete', axis, start, count })
  return closedUp && shiftSpan(closedUp[0], closedUp[1], { kind: 'insert', axis, start: edit.target, count })
}

export function spanOf(area: Area, axis: Axis): [first: number, last: number] {
  return axis === 'row' ? [area.top, area.bottom] : [area.left, area.right]
}

export function withSpan<T extends Area>(area: T, axis: Axis, [first, last]: readonly [number, number]): T {
  return axis === 'row' ? { ...area, top: first, bottom: last } : { ...area, left: first, right: last }
}

/** `shiftSpan` for a rectangle. Other fields of `area` are kept. */
export function shiftArea<T extends Area>(area: T, edit: GridEdit): T | undefined {
  const span = shiftSpan(...spanOf(area, edit.axis), edit)
  return span && withSpan(area, edit.axis, span)
}

/** The edit that puts surviving rows or columns back where they were. */
export function invertAxisEdit(edit: AxisEdit): AxisEdit {
  if (edit.kind === 'move') return { ...edit, start: edit.target, target: edit.start }
  return { ...edit, kind: edit.kind === 'insert' ? 'delete' : 'insert' }
}
