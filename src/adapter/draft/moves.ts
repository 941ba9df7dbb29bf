import type { SheetCopy } from '../../formula/copying.js'
import { resizeAlong, resizeFormula, type Resize } from '../../formula/resize.js'
import { deleteSheetInFormula, renameSheetInFormula, shiftFormula } from '../../formula/rewrite.js'
import {
  areaContains,
  areaOfRange,
  areasEqual,
  areasOverlap,
  WHOLE_SHEET,
  type Area,
  type Position,
  type SheetArea,
} from '../../grid/address.js'
import {
  axisLength,
  invertAxisEdit,
  scatteredDelete,
  shiftArea,
  spanOf,
  withSpan,
  type Axis,
  type GridEdit,
} from '../../grid/axis-edit.js'
import { firstIndexWhere } from '../../grid/search.js'
import type { AxisSpan } from '../../plan/ops/record-types.js'
import type { OpOf, WorkbookOp } from '../../plan/ops/types.js'
import { wholeSheet } from '../cells/areas.js'

interface Shift {
  readonly sheetName: string
  readonly edit: GridEdit
  /** Set when a table grows or shrinks: the first row under its data. A plan's author cannot foresee such a shift. */
  readonly underTable?: number
}

/** A shift of a block, on an engine that has no op for it: the cells are written to their new places. */
export interface Slide extends Shift {
  readonly kind: 'slide'
}

/** A change in where cells are, or in which of them references mean. */
export type Move =
  | ({ readonly kind: 'shift' } & Shift)
  | Slide
  | { readonly kind: 'resize'; readonly sheetName: string; readonly resize: Resize }
  | { readonly kind: 'renameSheet'; readonly sheetName: string; readonly newName: string }
  | { readonly kind: 'addSheet'; readonly sheetName: string; readonly copy?: SheetCopy }
  | { readonly kind: 'deleteSheet'; readonly sheetName: string; readonly sheetNames: readonly string[] }

export type LineOp = OpOf<`${'insert' | 'delete' | 'move'}${'Rows' | 'Columns'}` | 'insertCells' | 'deleteCells'>

export function isLineOp(op: WorkbookOp): op is LineOp {
  return /^(insert|delete|move)(Rows|Columns|Cells)$/.test(op.kind)
}

/** The lines that an op names, and the block to which it is confined if it is. */
export function linesOfOp(op: LineOp): AxisSpan & { readonly within?: SheetArea } {
  if (!('range' in op)) return op
  const within = areaOfRange(op.range)
  return { sheetName: within.sheetName, start: within.top, count: op.count, within }
}

/** Whether `next` deletes further up in the same sheet or block, so that the two can be done in one pass. */
export function continuesDelete(last: WorkbookOp, next: WorkbookOp): boolean {
  if ((last.kind !== 'deleteRows' && last.kind !== 'deleteCells') || next.kind !== last.kind) return false
  const [below, above] = [linesOfOp(last), linesOfOp(next)]
  const isSameBlock = !below.within || !above.within || areasEqual({ ...below.within, top: above.start }, above.within)
  return above.sheetName === below.sheetName && isSameBlock && above.start + above.count < below.start
}

/** For one op, or for a series that deletes from the bottom up. */
export function editOf(ops: readonly LineOp[]): GridEdit {
  const spans = ops.map(linesOfOp)
  const [op] = ops
  const { start = 0, count = 0, within } = spans.at(-1) ?? {}
  if (!op || ops.length > 1) return { ...scatteredDelete('row', spans), within }
  const { kind } = op
  const axis = kind.endsWith('Columns') ? 'column' : 'row'
  if ('target' in op) return { kind: 'move', axis, start, count, target: op.target }
  return { kind: kind.startsWith('insert') ? 'insert' : 'delete', axis, start, count, within }
}

/** How a batch moves cells, if it does. */
export function moveOf(ops: readonly WorkbookOp[], sheetNames: readonly string[]): Move | undefined {
  const [op] = ops
  if (!op) return undefined
  if (isLineOp(op)) return { kind: 'shift', sheetName: linesOfOp(op).sheetName, edit: editOf(ops as LineOp[]) }
  if (op.kind === 'resizeRanges') {
    const from = areaOfRange(op.range)
    const axis = op.axis ?? 'row'
    const to = withSpan(from, axis, [op.start, op.start + op.count - 1])
    return { kind: 'resize', sheetName: from.sheetName, resize: resizeAlong(axis, from, to, []) }
  }
  if (op.kind === 'copySheet') return { kind: 'addSheet', sheetName: op.newName, copy: op }
  if (op.kind === 'renameSheet') return { kind: op.kind, sheetName: op.oldName, newName: op.newName }
  if (op.kind === 'deleteSheet') return { kind: op.kind, sheetName: op.name, sheetNames }
  return op.kind === 'upsertSheet' && !sheetNames.includes(op.name)
    ? { kind: 'addSheet', sheetName: op.name }
    : undefined
}

export function linesOf(
  sheetName: string,
  axis: Axis,
  start: number,
  count: number,
  within: Area = WHOLE_SHEET,
): SheetArea {
  return withSpan({ ...within, sheetName }, axis, [start, Math.min(start + count, axisLength(axis)) - 1])
}

/** The cells that a move destroys. */
export function deletedAreas(move: Move): SheetArea[] {
  if (move.kind === 'deleteSheet') return [wholeSheet(move.sheetName)]
  if (move.kind !== 'shift') return []
  const { edit, sheetName } = move
  const blocks = edit.kind === 'scatteredDelete' ? edit.blocks : edit.kind === 'delete' ? [edit] : []
  return blocks.map(({ start, count }) => linesOf(sheetName, edit.axis, start, count, edit.within))
}

/** Where an area is after a move; undefined if it is gone. */
export function followArea(area: SheetArea, move: Move): SheetArea | undefined {
  if (area.sheetName !== move.sheetName || move.kind === 'resize') return area
  if ('edit' in move) return shiftArea(area, move.edit)
  return move.kind === 'renameSheet' ? { ...area, sheetName: move.newName } : undefined
}

/** An area around where these cells were before a move, exact for one cell; undefined if they are all new. */
export function traceArea(area: SheetArea, move: Exclude<Move, Slide>): SheetArea | undefined {
  if (move.kind === 'renameSheet')
    return area.sheetName === move.newName ? { ...area, sheetName: move.sheetName } : area
  if (area.sheetName !== move.sheetName || move.kind === 'resize') return area
  if (move.kind === 'addSheet') return move.copy && { ...area, sheetName: move.copy.sheetName }
  if (move.kind !== 'shift') return undefined
  const { within } = move.edit
  if (!within) return traceLines(area, move.edit)
  if (!areasOverlap(area, within)) return area
  if (!areaContains(within, area))
    return withSpan(area, 'row', [Math.min(area.top, within.top), Math.max(area.bottom, within.bottom)])
  const traced = traceLines(area, { ...move.edit, within: undefined })
  return traced && traced.top <= within.bottom
    ? { ...traced, bottom: Math.min(traced.bottom, within.bottom) }
    : undefined
}

function traceLines(area: SheetArea, edit: GridEdit): SheetArea | undefined {
  const [first, last] = spanOf(area, edit.axis)
  const end = axisLength(edit.axis) - 1
  if (edit.kind === 'scatteredDelete') {
    const earlier = (index: number): number => {
      const block = edit.blocks[firstIndexWhere(edit.blocks, ({ start, above }) => start - above > index) - 1]
      return Math.min(end, block ? index + block.above + block.count : index)
    }
    return withSpan(area, edit.axis, [earlier(first), earlier(last)])
  }
  if (edit.kind !== 'move' || first === last) return shiftArea(area, invertAxisEdit(edit))
  const [from, to] = [Math.min(edit.start, edit.target), Math.max(edit.start, edit.target) + edit.count - 1]
  return last < from || first > to ? area : withSpan(area, edit.axis, [Math.min(first, from), Math.max(last, to)])
}

/**
 * How an engine rewrites a formula on `ownSheet`. After a slide, that is done by ops. After a resize it is sure only
 * for a `cell` in the list, since elsewhere the engine also looks at the formula's neighbours.
 */
export function followFormula(formula: string, ownSheet: string | undefined, move: Move, cell?: Position): string {
  if (move.kind === 'resize')
    return resizeFormula(formula, { sheetName: ownSheet, cell, isFilled: () => false }, move.resize).formula
  if (move.kind === 'shift') return shiftFormula(formula, ownSheet, move.sheetName, move.edit)
  if (move.kind === 'renameSheet') return renameSheetInFormula(formula, move.sheetName, move.newName)
  return move.kind === 'deleteSheet' ? deleteSheetInFormula(formula, move.sheetName, move.sheetNames) : formula
}
