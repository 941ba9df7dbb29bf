import { MAX_COLUMNS, MAX_ROWS, type Area } from './address.js'
import { firstIndexWhere } from './search.js'

export type Axis = 'row' | 'column'

interface OnAxis {
  readonly axis: Axis
  /**
   * For rows inserted or deleted in a block alone: only cells in its columns move, and none below it. An insert
   * uses up the block's last rows, and a delete leaves them blank.
   */
  readonly within?: Area | undefined
}

/**
 * Rows or columns inserted, deleted or moved, counted from 0.
 * A move takes the block out and puts it back so that its first line ends at index `target`.
 */
export type AxisEdit = OnAxis & { readonly start: number; readonly count: number } & (
    { readonly kind: 'insert' | 'delete' } | { readonly kind: 'move'; readonly target: number }
  )

/** Separate blocks of rows or columns deleted in one pass, so that a filtered delete stays linear. */
export interface ScatteredDelete extends OnAxis {
  readonly kind: 'scatteredDelete'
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

/** The last line that the edit can move. */
export function lastLineOf({ axis, within }: GridEdit): number {
  return within?.bottom ?? axisLength(axis) - 1
}

/** Whether an area lies in the columns that the edit moves. As in Excel, one that sticks out stays as it is. */
export function isInBand({ left, right }: Pick<Area, 'left' | 'right'>, { within }: GridEdit): boolean {
  return !within || (left >= within.left && right <= within.right)
}

/** Where one row or column of the edit's band ends up; undefined when it is deleted or pushed off the end. */
export function shiftIndex(index: number, edit: GridEdit): number | undefined {
  if (edit.within && index > edit.within.bottom) return index
  if (edit.kind === 'scatteredDelete') {
    const kept = keptBefore(index, edit)
    return keptBefore(index + 1, edit) > kept ? kept : undefined
  }
  const { start, count } = edit
  if (edit.kind === 'insert') {
    if (index < start) return index
    return index + count <= lastLineOf(edit) ? index + count : undefined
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
  const limit = lastLineOf(edit)
  if (first > limit) return [first, last]
  if (last > limit) return [shiftSpan(first, limit, edit)?.[0] ?? firstVacantLine(edit), last]
  if (edit.kind === 'scatteredDelete') {
    const [from, to] = [keptBefore(first, edit), keptBefore(last + 1, edit) - 1]
    return to < from ? undefined : [from, last === end ? end : to]
  }
  const { axis, start, count } = edit
  if (edit.kind === 'insert') {
    const shifted = shiftIndex(first, edit)
    return shifted === undefined ? undefined : [shifted, shiftIndex(last, edit) ?? limit]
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

/** The first line past those of a block that the edit leaves. */
function firstVacantLine(edit: GridEdit): number {
  const past = lastLineOf(edit) + 1
  if (edit.kind === 'scatteredDelete') return keptBefore(past, edit)
  return edit.kind === 'delete' ? past - edit.count : past
}

export function spanOf(area: Area, axis: Axis): [first: number, last: number] {
  return axis === 'row' ? [area.top, area.bottom] : [area.left, area.right]
}

export function withSpan<T extends Area>(area: T, axis: Axis, [first, last]: readonly [number, number]): T {
  return axis === 'row' ? { ...area, top: first, bottom: last } : { ...area, left: first, right: last }
}

/** `shiftSpan` for a rectangle. Other fields of `area` are kept. */
export function shiftArea<T extends Area>(area: T, edit: GridEdit): T | undefined {
  if (!isInBand(area, edit)) return area
  const span = shiftSpan(...spanOf(area, edit.axis), edit)
  return span && withSpan(area, edit.axis, span)
}

/** Where a cell's row or column, whichever the edit moves, ends up. */
export function shiftLineOf(row: number, column: number, edit: GridEdit): number | undefined {
  if (edit.within && (column < edit.within.left || column > edit.within.right)) return row
  return shiftIndex(edit.axis === 'row' ? row : column, edit)
}

/** The edit that puts surviving rows or columns back where they were. */
export function invertAxisEdit(edit: AxisEdit): AxisEdit {
  if (edit.kind === 'move') return { ...edit, start: edit.target, target: edit.start }
  return { ...edit, kind: edit.kind === 'insert' ? 'delete' : 'insert' }
}
