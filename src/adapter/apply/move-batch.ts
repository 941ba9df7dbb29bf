import { areaHasCell, type SheetArea } from '../../grid/address.js'
import { axisLength, shiftIndex } from '../../grid/axis-edit.js'
import { firstIndexWhere } from '../../grid/search.js'
import { valuesIdentical } from '../../grid/values.js'
import type { OpOf, WorkbookOp } from '../../plan/ops/types.js'
import { comparePositions } from '../cells/areas.js'
import { constantOf } from '../cells/content.js'
import { formulasWhere } from '../cells/formula-scan.js'
import { shiftItems } from '../draft/draft.js'
import { editOf, linesOf, linesOfOp, type LineOp, type Move } from '../draft/moves.js'
import type { DriverCell, WorkbookDriver, WorkbookLayout } from '../driver.js'
import type { Batch } from './batch.js'
import { assessDamage } from './damage.js'
import { layoutText, notApplied } from './layout-batch.js'

export async function deleteSheetBatch(
  driver: WorkbookDriver,
  op: OpOf<'deleteSheet'>,
  layout: WorkbookLayout,
): Promise<Batch> {
  const { name } = op
  const move = { kind: op.kind, sheetName: name, sheetNames: layout.sheetNames }
  const { repairs, survivors, losses } = await assessDamage(driver, layout, move)
  const isGone = async (): Promise<boolean> => !(await driver.describe()).sheetNames.includes(name)
  const inverse = repairs && [
    { kind: 'upsertSheet', name, order: layout.sheetNames.indexOf(name) } as const,
    ...repairs,
  ]
  return {
    move,
    guarded: survivors,
    losses,
    inverse: (count) => (count > 0 ? inverse : []),
    tookEffect: isGone,
    async confirm() {
      if (!(await isGone())) throw notApplied(op)
    },
  }
}

/** For one insert, delete or move of rows, columns or cells, or for a series of deletes from the bottom up. */
export async function lineBatch(
  driver: WorkbookDriver,
  ops: readonly LineOp[],
  layout: WorkbookLayout,
): Promise<Batch> {
  const first = ops[0] as LineOp
  const shiftBy = (count: number): Extract<Move, { kind: 'shift' }> => ({
    kind: 'shift',
    sheetName: linesOfOp(first).sheetName,
    edit: editOf(ops.slice(0, count)),
  })
  const move = shiftBy(ops.length)
  const { repairs, survivors, losses } =
    move.edit.kind === 'insert' && !move.edit.within
      ? { repairs: [], survivors: [], losses: [] }
      : await assessDamage(driver, layout, move)

  // An engine that restores itself needs no more than a sample to show that the op was carried out.
  const restoresItself = driver.checkpoint !== undefined && layout.revision !== undefined
  const { watched, before } = await readMovingCells(driver, ops, restoresItself)
  const expectedAfter = (count: number): readonly DriverCell[] =>
    count > 0
      ? shiftItems(before, shiftBy(count), watched)
      : before.filter(({ row, column }) => areaHasCell(watched, row, column))
  // With no cells in the way, only references show whether an op that threw was carried out.
  const references = async (): Promise<string> =>
    layoutText(await driver.describe()) +
    (await formulasWhere(driver, layout, () => true)).map(({ formula }) => formula).join('\n')
  const referencesBefore = restoresItself ? undefined : await references()
  let wasDropped = false

  return {
    move,
    guarded: [...survivors, ...landmarks(move, before)],
    losses,
    // A repair holds for the workbook as it was, so it does no harm where its op was never applied.
    inverse: (count) =>
      count === 0 || wasDropped ? [] : repairs && [...ops.slice(0, count).map(oppositeOf).reverse(), ...repairs],
    async tookEffect(index) {
      if (!liesTheSame(await driver.read(watched), expectedAfter(index))) return true
      if (index > 0 || !liesTheSame(expectedAfter(1), expectedAfter(0))) return false
      return referencesBefore !== undefined && (await references()) !== referencesBefore
    },
    // An engine may fill new lines in a table, so only cells that have not moved at all count against it.
    async confirm() {
      const found = await driver.read(watched)
      wasDropped = !liesTheSame(found, expectedAfter(ops.length)) && liesTheSame(found, expectedAfter(0))
      if (wasDropped) throw notApplied(first)
    },
  }
}

/** The cells from the first line that the ops touch: all of them, or a sample that reaches past the last such line. */
async function readMovingCells(
  driver: WorkbookDriver,
  ops: readonly LineOp[],
  isSample: boolean,
): Promise<{ watched: SheetArea; before: readonly DriverCell[] }> {
  const { axis, within } = editOf(ops)
  const { sheetName, start, count } = linesOfOp(ops[0] as LineOp)
  const last = ops.at(-1) as LineOp
  const lowest = linesOfOp(last)
  const target = 'target' in last ? last.target : start
  if (within) return { watched: { ...within, sheetName }, before: await driver.read({ ...within, sheetName }) }
  const [from, past] = [Math.min(lowest.start, target), Math.max(start, target) + count]
  const deleted = ops.reduce((sum, op) => sum + op.count, 0)
  for (let reach = isSample ? 16 : axisLength(axis); ; reach *= 16) {
    const before = await driver.read(linesOf(sheetName, axis, from, past - from + reach + deleted))
    if (past + reach >= axisLength(axis) || before.some((cell) => cell[axis] >= past && cell[axis] < past + reach)) {
      return { watched: linesOf(sheetName, axis, from, past - from + reach), before }
    }
  }
}

/** Whether the same constants, and formulas of any text, are in the same places. */
function liesTheSame(a: readonly DriverCell[], b: readonly DriverCell[]): boolean {
  const [own, others] = [a.filter((cell) => !cell.spilled), b.filter((cell) => !cell.spilled)]
  const isSame = (cell: DriverCell, other = cell): boolean =>
    comparePositions(cell, other) === 0 && valuesIdentical(constantOf(cell), constantOf(other))
  return own.length === others.length && own.every((cell, i) => isSame(cell, others[i]))
}

function oppositeOf(op: LineOp): WorkbookOp {
  if ('range' in op) return { ...op, kind: op.kind === 'insertCells' ? 'deleteCells' : 'insertCells' }
  const { sheetName, start, count } = op
  if ('target' in op) return { ...op, start: op.target, target: start }
  const opposites = {
    insertRows: 'deleteRows',
    deleteRows: 'insertRows',
    insertColumns: 'deleteColumns',
    deleteColumns: 'insertColumns',
  } as const
  return { kind: opposites[op.kind], sheetName, start, count }
}

/** The lines from just before each edit to the first filled one after it. If they are unchanged, so is its place. */
function landmarks(
  { sheetName, edit }: Extract<Move, { kind: 'shift' }>,
  cellsBefore: readonly DriverCell[],
): SheetArea[] {
  const { axis, within } = edit
  const between = (first: number, last: number): SheetArea =>
    linesOf(sheetName, axis, Math.max(0, first), last - Math.max(0, first) + 1, within)
  if (edit.kind === 'move')
    return [between(Math.min(edit.start, edit.target), Math.max(edit.start, edit.target) + edit.count - 1)]
  const filled = [...new Set(cellsBefore.flatMap((cell) => shiftIndex(cell[axis], edit) ?? []))].sort((a, b) => a - b)
  const starts = edit.kind === 'scatteredDelete' ? edit.blocks.map(({ start, above }) => start - above) : [edit.start]
  const inserted = edit.kind === 'insert' ? edit.count : 0
  const lines = starts.map((start) =>
    between(start - 1, filled[firstIndexWhere(filled, (line) => line >= start)] ?? start + inserted),
  )
  // The opposite edit moves the same block, so nothing may have come into its last rows or joined them.
  return within ? [...lines, between(within.bottom - (edit.kind === 'insert' ? 0 : 1), within.bottom)] : lines
}
