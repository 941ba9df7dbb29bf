import { formatSheetCell } from '../../formula/sheet-names.js'
import { areaHasCell, positionOf, type SheetArea } from '../../grid/address.js'
import { showValue, valuesAgree } from '../../grid/values.js'
import type { WorkbookOp } from '../../plan/ops/types.js'
import { refusal } from '../../run/failure.js'
import { areasOfItems, mergeAreas, type SheetCell } from '../cells/areas.js'
import {
  constantOf,
  finalOps,
  lastForEachCell,
  opForContent,
  placed,
  type CellWrite,
  type ContentOp,
} from '../cells/content.js'
import {
  digestOfFormats,
  formatsIn,
  formattedArea,
  opsForFormats,
  settableFormats,
  type CellFormat,
} from '../cells/formats.js'
import { exactSnapshot, richCellsIn, type Snapshot } from '../cells/snapshot.js'
import type { DriverCell, WorkbookDriver, WorkbookLayout } from '../driver.js'
import { FormulaComparer } from '../formulas/meaning.js'
import type { Batch } from './batch.js'

/** Reads what a batch of cell and format ops is about to replace. */
export async function cellBatch(
  driver: WorkbookDriver,
  ops: readonly WorkbookOp[],
  layout: WorkbookLayout,
): Promise<Batch> {
  const writes = finalOps(ops)
  const guarded = areasOfItems(writes, placed)
  const readContents = (): Promise<Snapshot> => exactSnapshot(driver).load(guarded)
  const before = await readContents()
  const formats = writes.length === ops.length ? undefined : await formatChange(driver, ops)
  // Made when it is asked for, so that the garbage collections of the engine's own work do not have to move it.
  let inverse: readonly WorkbookOp[] | undefined
  const makeInverse = (): WorkbookOp[] =>
    formats ? [...opsForHeld(before, writes), ...formats.inverse] : opsForHeld(before, writes)

  return {
    guarded,
    formatted: formats?.guarded,
    losses: driver.readExact ? richCellsIn(before, guarded) : [],
    inverse: () => (formats?.isReversible === false ? undefined : (inverse ??= makeInverse())),
    async confirm(cells) {
      await cells.load(guarded)
      const comparer = new FormulaComparer(layout)
      const isSame = (found: string, wanted: string, at: SheetCell): boolean =>
        comparer.meanTheSame(found, wanted, at) || comparer.meanTheSame(found, driver.respell?.(wanted) ?? wanted, at)
      writes.forEach((op) => {
        const write = placed(op)
        const cell = cells.at(write.sheetName, write.row, write.column)
        if (!holds(cell, write, before, isSame) && !isHeaderText(cell, write, layout))
          throw notApplied(write, showContent(write.op), showCell(cell))
      })
      await formats?.confirm()
    },
    async stillChanged() {
      const now = opsForHeld(await readContents(), writes).map((op) => showContent(op, JSON.stringify))
      const changed = opsForHeld(before, writes).filter((op, i) => showContent(op, JSON.stringify) !== now[i])
      return formats && (await formats.isChanged()) ? [...changed, ...formats.inverse] : changed
    },
  }
}

/** For each write, the op that gives its cell what it holds in `cells`. */
function opsForHeld(cells: Snapshot, writes: readonly ContentOp[]): ContentOp[] {
  return writes.map(({ sheetName, address }) => {
    const { row, column } = positionOf(address)
    return opForContent(sheetName, address, cells.at(sheetName, row, column))
  })
}

/** Engines respell formulas, so a formula counts as dropped only if the cell has none, or still has another. */
function holds(
  cell: DriverCell | undefined,
  write: CellWrite,
  before: Snapshot,
  isSame: (found: string, wanted: string, at: SheetCell) => boolean,
): boolean {
  const { op } = write
  if (op.kind !== 'setCellFormula') {
    return cell?.formula === undefined && valuesAgree(constantOf(cell), op.kind === 'clearCell' ? null : op.value)
  }
  // An engine may store a formula that is only an error, such as `#N/A`, as that error.
  if (cell?.formula === undefined) return showValue(constantOf(cell)) === op.formula && op.formula.startsWith('#')
  const old = opForContent(op.sheetName, op.address, before.at(op.sheetName, write.row, write.column))
  return old.kind !== 'setCellFormula' || old.formula !== cell.formula || isSame(cell.formula, op.formula, write)
}

/** The header of a declared table is always text, so 2024 is stored there as "2024". */
function isHeaderText(
  cell: DriverCell | undefined,
  { sheetName, row, column, op }: CellWrite,
  layout: WorkbookLayout,
): boolean {
  if (op.kind !== 'setCellValue' || typeof op.value === 'string' || constantOf(cell) !== String(op.value).toUpperCase())
    return false
  return layout.tables.some(
    ({ area, headerRow }) =>
      headerRow && area.sheetName === sheetName && areaHasCell({ ...area, bottom: area.top }, row, column),
  )
}

function showContent(op: ContentOp, show: typeof showValue = showValue): string {
  return op.kind === 'setCellFormula' ? `the formula =${op.formula}` : show(op.kind === 'clearCell' ? null : op.value)
}

function showCell(cell: DriverCell | undefined): string {
  return cell?.formula === undefined ? showValue(constantOf(cell)) : `the formula =${cell.formula}`
}

function notApplied({ sheetName, row, column }: SheetCell, wanted: string, found: string): Error {
  const cell = formatSheetCell(sheetName, row, column)
  return refusal(
    'write_not_applied',
    `The engine did not store what was written to ${cell}: expected ${wanted}, found ${found}.`,
  )
}

interface FormatChange extends Pick<Batch, 'guarded'> {
  readonly inverse: readonly WorkbookOp[]
  readonly isReversible: boolean
  isChanged(): Promise<boolean>
  confirm(): Promise<void>
}

async function formatChange(driver: WorkbookDriver, ops: readonly WorkbookOp[]): Promise<FormatChange> {
  const areasOf = (isStyle: boolean): SheetArea[] =>
    ops.flatMap((op) => ((op.kind === 'setStyleRange') === isStyle ? (formattedArea(op) ?? []) : []))
  const [numberAreas, styleAreas] = [mergeAreas(areasOf(false)), mergeAreas(areasOf(true))]
  const read = async (): Promise<CellFormat[]> => [
    ...(await formatsIn(driver, numberAreas)).map(({ sheetName, row, column, numberFormat }) => ({
      sheetName,
      row,
      column,
      numberFormat,
    })),
    ...(await formatsIn(driver, styleAreas)).map(({ sheetName, row, column, style }) => ({
      sheetName,
      row,
      column,
      style,
    })),
  ]
  const before = await read()
  const inverse = opsForFormats(before)
  return {
    guarded: [...numberAreas, ...styleAreas],
    inverse,
    isReversible: numberAreas.length === 0 || settableFormats(driver.capabilities).numbers,
    isChanged: async () => digestOfFormats(await read()) !== digestOfFormats(before),
    // Engines respell codes too, so again only a cell that still has its old one is a sign of a dropped write.
    async confirm() {
      if (ops.some((op) => op.kind === 'setFormatRange')) return
      const written = ops.flatMap((op) => (op.kind === 'setCellFormat' ? { ...op, ...positionOf(op.address) } : []))
      const now = await formatsIn(driver, numberAreas)
      const plain = (code: string | null | undefined): string => (code ?? 'general').toLowerCase().replace(/["\\]/g, '')
      lastForEachCell(written).forEach((write, i) => {
        const found = now[i]?.numberFormat
        if (found !== before[i]?.numberFormat || plain(found) === plain(write.format) || write.format === '') return
        throw notApplied(write, `the number format ${write.format ?? 'General'}`, found ?? 'General')
      })
    },
  }
}
