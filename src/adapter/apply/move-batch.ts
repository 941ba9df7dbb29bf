import type { SheetArea } from '../../grid/address.js'
import { axisLength, shiftIndex, type Axis } from '../../grid/axis-edit.js'
import { firstIndexWhere } from '../../grid/search.js'
import type { OpOf, WorkbookOp } from '../../plan/ops/types.js'
import { wholeSheet } from '../cells/areas.js'
import { constantOf } from '../cells/content.js'
import { Digest } from '../cells/digest.js'
import { formulasWhere } from '../cells/formula-scan.js'
import { shiftItems } from '../draft/draft.js'
import { editOf, linesOf, type LineOp } from '../draft/moves.js'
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
  const { repairs, survivors } = await assessDamage(driver, layout, move)
  const isGone = async (): Promise<boolean> => !(await driver.describe()).sheetNames.includes(name)
  const inverse = repairs && [
    { kind: 'upsertSheet', name, order: layout.sheetNames.indexOf(name) } as const,
    ...repairs,
  ]
  return {
    move,
    guarded: survivors,
    inverse: (count) => (count > 0 ? inverse : []),
    tookEffect: isGone,
    async confirm() {
      if (!(await isGone())) throw notApplied(op)
    },
  }
}

/** For one insert, delete or move of rows or columns, or for a series of deletes from the bottom up. */
export async function lineBatch(
  driver: WorkbookDriver,
  ops: readonly LineOp[],
  layout: WorkbookLayout,
  hasCheckpoint: boolean,
): Promise<Batch> {
  const first = ops[0] as LineOp
  const { sheetName } = first
  const shiftBy = (count: number) => ({ kind: 'shift', sheetName, edit: editOf(ops.slice(0, count)) }) as const
  const move = shiftBy(ops.length)
  const { edit } = move
  const { repairs, survivors } =
    edit.kind === 'insert' ? { repairs: [], survivors: [] } : await assessDamage(driver, layout, move)

  // Everything from the first line that is touched, since lines before it stay where they are.
  const from = Math.min((ops.at(-1) ?? first).start, edit.kind === 'move' ? edit.target : Infinity)
  const moving = linesOf(sheetName, edit.axis, from, axisLength(edit.axis))
  const before = await driver.read(moving)
  const expectedAfter = (count: number): string =>
    placesOf(count > 0 ? shiftItems(before, shiftBy(count), wholeSheet(sheetName)) : before)
  // With no cells in the way, only references show whether an op that threw was carried out.
  const references = async (): Promise<string> =>
    layoutText(await driver.describe()) +
    (await formulasWhere(driver, layout, () => true)).map(({ formula }) => formula).join('\n')
  const referencesBefore = hasCheckpoint ? undefined : await references()

  return {
    move,
    guarded: [...survivors, ...landmarks(ops, before)],
    // A repair holds for the workbook as it was, so it does no harm where its op was never applied.
    inverse: (count) => (count === 0 ? [] : repairs && [...ops.slice(0, count).map(oppositeOf).reverse(), ...repairs]),
    async tookEffect(index) {
      if (placesOf(await driver.read(moving)) !== expectedAfter(index)) return true
      if (index > 0 || expectedAfter(1) !== expectedAfter(0)) return false
      return referencesBefore !== undefined && (await references()) !== referencesBefore
    },
    async confirm() {
      const found = placesOf(await driver.read(moving))
      if (found !== expectedAfter(ops.length) && found === expectedAfter(0)) throw notApplied(first)
    },
  }
}

/** Where the constants and formulas are, whatever the formulas now read. */
function placesOf(cells: readonly DriverCell[]): string {
  const digest = new Digest()
  for (const cell of cells)
    if (!cell.spilled) digest.cell({ row: cell.row, column: cell.column, value: constantOf(cell) })
  return digest.hex()
}

function oppositeOf(op: LineOp): WorkbookOp {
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
function landmarks(ops: readonly LineOp[], cellsBefore: readonly DriverCell[]): SheetArea[] {
  const edit = editOf(ops)
  const axis: Axis = edit.axis
  const sheetName = ops[0]?.sheetName ?? ''
  const between = (first: number, last: number): SheetArea =>
    linesOf(sheetName, axis, Math.max(0, first), last - Math.max(0, first) + 1)
  if (edit.kind === 'move')
    return [between(Math.min(edit.start, edit.target), Math.max(edit.start, edit.target) + edit.count - 1)]
  const filled = [...new Set(cellsBefore.flatMap((cell) => shiftIndex(cell[axis], edit) ?? []))].sort((a, b) => a - b)
  const starts = edit.kind === 'scatteredDelete' ? edit.blocks.map(({ start, above }) => start - above) : [edit.start]
  const inserted = edit.kind === 'insert' ? edit.count : 0
  return starts.map((start) =>
    between(start - 1, filled[firstIndexWhere(filled, (line) => line >= start)] ?? start + inserted),
  )
}
