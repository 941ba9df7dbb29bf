import { areaContains, type Area, type SheetArea } from '../../grid/address.js'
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
import { deleteSheetInFormula, renameSheetInFormula, shiftFormula } from '../../formula/rewrite.js'
import { firstIndexWhere } from '../../grid/search.js'
import type { OpOf, WorkbookOp } from '../../plan/ops/types.js'
import { wholeSheet } from '../cells/areas.js'

interface Shift {
  readonly sheetName: string
  readonly edit: GridEdit
  /** Set when a table grows or shrinks: the first row under its data. A plan's author cannot foresee such a shift. */
  readonly underTable?: number
}

/** Rows inserted or deleted inside a block alone, by rewriting its cells. */
export interface Slide extends Shift {
  readonly kind: 'slide'
  readonly block: Area
}

/** A change in where cells are. */
export type Move =
  | ({ readonly kind: 'shift' } & Shift)
  | Slide
  | { readonly kind: 'renameSheet'; readonly sheetName: string; readonly newName: string }
  | { readonly kind: 'addSheet'; readonly sheetName: string }
  | { readonly kind: 'deleteSheet'; readonly sheetName: string; readonly sheetNames: readonly string[] }

export type LineOp = OpOf<`${'insert' | 'delete' | 'move'}${'Rows' | 'Columns'}`>

export function isLineOp(op: WorkbookOp): op is LineOp {
  return /^(insert|delete|move)(Rows|Columns)$/.test(op.kind)
}

/** For one op, or for a series that deletes rows from the bottom up. */
export function editOf(ops: readonly LineOp[]): GridEdit {
  const [op] = ops
  if (!op || ops.length > 1) return scatteredDelete('row', ops)
  const { kind, start, count } = op
  const axis = kind.endsWith('Rows') ? 'row' : 'column'
  if ('target' in op) return { kind: 'move', axis, start, count, target: op.target }
  return { kind: kind.startsWith('insert') ? 'insert' : 'delete', axis, start, count }
}

/** How a batch moves cells, if it does. */
export function moveOf(ops: readonly WorkbookOp[], sheetNames: readonly string[]): Move | undefined {
  const [op] = ops
  if (!op) return undefined
  if (isLineOp(op)) return { kind: 'shift', sheetName: op.sheetName, edit: editOf(ops as LineOp[]) }
  if (op.kind === 'renameSheet') return { kind: op.kind, sheetName: op.oldName, newName: op.newName }
  if (op.kind === 'deleteSheet') return { kind: op.kind, sheetName: op.name, sheetNames }
  return op.kind === 'upsertSheet' && !sheetNames.includes(op.name)
    ? { kind: 'addSheet', sheetName: op.name }
    : undefined
}

export function linesOf(sheetName: string, axis: Axis, start: number, count: number): SheetArea {
  return withSpan(wholeSheet(sheetName), axis, [start, Math.min(start + count, axisLength(axis)) - 1])
}

/** The cells that a move destroys. */
export function deletedAreas(move: Move): SheetArea[] {
  if (move.kind === 'deleteSheet') return [wholeSheet(move.sheetName)]
  if (move.kind !== 'shift') return []
  const { edit, sheetName } = move
  const blocks = edit.kind === 'scatteredDelete' ? edit.blocks : edit.kind === 'delete' ? [edit] : []
  return blocks.map(({ start, count }) => linesOf(sheetName, edit.axis, start, count))
}

/** As Excel does when it shifts cells, an area that sticks out at the side of the block stays as it is. */
export function slideArea<T extends Area>(area: T, { block, edit }: Slide): T | undefined {
  if (area.top > block.bottom || !areaContains({ ...block, top: 0, bottom: Infinity }, area)) return area
  const shifted = shiftArea(area, edit)
  return shifted && area.bottom > block.bottom ? { ...shifted, bottom: Math.max(shifted.top, area.bottom) } : shifted
}

/** Where an area is after a move; undefined if it is gone. */
export function followArea(area: SheetArea, move: Move): SheetArea | undefined {
  if (area.sheetName !== move.sheetName) return area
  if (move.kind === 'shift') return shiftArea(area, move.edit)
  if (move.kind === 'slide') return slideArea(area, move)
  return move.kind === 'renameSheet' ? { ...area, sheetName: move.newName } : undefined
}

/** An area around where these cells were before a move, exact for one cell; undefined if they are all new. */
export function traceArea(area: SheetArea, move: Exclude<Move, Slide>): SheetArea | undefined {
  if (move.kind === 'renameSheet')
    return area.sheetName === move.newName ? { ...area, sheetName: move.sheetName } : area
  if (area.sheetName !== move.sheetName) return area
  if (move.kind !== 'shift') return undefined
  const { edit } = move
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

/** How an engine rewrites a formula on `ownSheet`. After a slide, that is done by ops. */
export function followFormula(formula: string, ownSheet: string | undefined, move: Move): string {
  if (move.kind === 'shift') return shiftFormula(formula, ownSheet, move.sheetName, move.edit)
  if (move.kind === 'renameSheet') return renameSheetInFormula(formula, move.sheetName, move.newName)
  return move.kind === 'deleteSheet' ? deleteSheetInFormula(formula, move.sheetName, move.sheetNames) : formula
}
