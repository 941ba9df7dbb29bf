import { formatAddress, positionOf } from '../../grid/address.js'
import { isCellError, type CellValue } from '../../grid/values.js'
import type { OpOf, WorkbookOp } from '../../plan/ops/types.js'
import type { DriverCell } from '../driver.js'
import { comparePositions, groupBy, type SheetCell } from './areas.js'

export type ContentOp = OpOf<'setCellValue' | 'setCellFormula' | 'clearCell'>

export interface CellWrite extends SheetCell {
  readonly op: ContentOp
}

export function isContentOp(op: WorkbookOp): op is ContentOp {
  return op.kind === 'setCellValue' || op.kind === 'setCellFormula' || op.kind === 'clearCell'
}

/** The same array if it holds nothing else, as the largest ones do. */
export function contentOpsIn(ops: readonly WorkbookOp[]): readonly ContentOp[] {
  return ops.every(isContentOp) ? ops : ops.filter(isContentOp)
}

/** Whether an op may share a batch with others. */
export function isCellOp(op: WorkbookOp): boolean {
  switch (op.kind) {
    case 'setCellFormat':
    case 'setStyleRange':
    case 'setFormatRange':
    case 'upsertCellStyle':
    case 'upsertCellNumberFormat':
      return true
    default:
      return isContentOp(op)
  }
}

/** The constant that a cell holds: `null` for a blank, a formula or a spilled result. */
export function constantOf(cell: DriverCell | undefined): CellValue {
  return !cell || cell.spilled || cell.formula !== undefined ? null : cell.value
}

/** The op that gives a cell this content. A spilled value is not content, and would block its spill. */
export function opForContent(sheetName: string, address: string, cell: DriverCell | undefined): ContentOp {
  if (cell?.formula !== undefined && !cell.spilled)
    return { kind: 'setCellFormula', sheetName, address, formula: cell.formula, ...(cell.form && { form: cell.form }) }
  const value = constantOf(cell)
  if (value === null) return { kind: 'clearCell', sheetName, address }
  // No op writes an error constant; the formula `#N/A` gives the same value.
  if (isCellError(value)) return { kind: 'setCellFormula', sheetName, address, formula: value.error }
  return { kind: 'setCellValue', sheetName, address, value }
}

export function opForCell(sheetName: string, cell: DriverCell): ContentOp {
  return opForContent(sheetName, formatAddress(cell.row, cell.column), cell)
}

/** The last write to each cell, sheet by sheet and row by row. */
export function finalWrites(ops: readonly WorkbookOp[]): CellWrite[] {
  return lastForEachCell(contentOpsIn(ops).map(placed))
}

/** The ops of `finalWrites`. Where they are in order already, no object is kept for each. */
export function finalOps(ops: readonly WorkbookOp[]): readonly ContentOp[] {
  const contents = contentOpsIn(ops)
  return isInOrder(contents, placed) ? contents : finalWrites(contents).map(({ op }) => op)
}

export function placed(op: ContentOp): CellWrite {
  const { row, column } = positionOf(op.address)
  return { sheetName: op.sheetName, row, column, op }
}

/** Sorts sheet by sheet and row by row, and keeps the last of the items for the same cell. */
export function lastForEachCell<T extends SheetCell>(items: T[]): T[] {
  if (isInOrder(items, (item) => item)) return items
  return [...groupBy(items, (item) => item.sheetName).values()].flatMap((onSheet) =>
    onSheet.sort(comparePositions).filter((item, i) => {
      const next = onSheet[i + 1]
      return !next || comparePositions(item, next) !== 0
    }),
  )
}

function isInOrder<T>(items: readonly T[], cellOf: (item: T) => SheetCell): boolean {
  let last: SheetCell | undefined
  return items.every((item) => {
    const cell = cellOf(item)
    const follows = !last || (last.sheetName === cell.sheetName && comparePositions(last, cell) < 0)
    last = cell
    return follows
  })
}

/** A cell of spaces alone looks empty. */
export function isVisible({ value, formula }: DriverCell): boolean {
  return formula !== undefined || (typeof value === 'string' ? value.trim() !== '' : value !== null)
}
