import type { ContentOp } from '../../adapter/cells/content.js'
import { editOf } from '../../adapter/draft/moves.js'
import type { SheetCell } from '../../adapter/cells/areas.js'
import { formatAddress, positionOf } from '../../grid/address.js'
import type { AxisEdit } from '../../grid/axis-edit.js'
import { SheetplanError } from '../../grid/errors.js'
import { quoteSheetName } from '../../formula/sheet-names.js'
import type { LiteralInput } from '../../grid/values.js'
import type { OpOf, WorkbookOp } from '../../plan/ops/types.js'

export const cellOpKinds = ['setCellValue', 'setCellFormula', 'clearCell'] as const
export const axisOpKinds = ['insertRows', 'deleteRows', 'insertColumns', 'deleteColumns'] as const
export const sheetOpKinds = ['upsertSheet', 'renameSheet', 'deleteSheet'] as const
export const nameOpKinds = ['upsertDefinedName', 'deleteDefinedName'] as const
export const tableOpKinds = ['upsertTable', 'deleteTable'] as const

export type SheetOp = OpOf<(typeof sheetOpKinds)[number]>
export type AxisOp = OpOf<(typeof axisOpKinds)[number]>

/** A cell op, with its address read and its formula in the engine's dialect. */
export interface CellWrite<Native = never> extends SheetCell {
  /** `null` clears, unless there is a formula. */
  readonly value: LiteralInput
  formula: string | undefined
  /** The op as it came, for an engine that takes ops. */
  readonly op: ContentOp
  /** The engine's own form of this content, when the write puts back what the cell once held. */
  native?: Native | undefined
}

export function isAxisOp(op: WorkbookOp): op is AxisOp {
  return axisOpKinds.some((kind) => kind === op.kind)
}

export function writeOf<Native>(op: ContentOp): CellWrite<Native> {
  const { row, column } = positionOf(op.address)
  const value = op.kind === 'setCellValue' ? op.value : null
  const formula = op.kind === 'setCellFormula' ? op.formula : undefined
  return { sheetName: op.sheetName, row, column, value, formula, op }
}

export function formulaOp({ sheetName, row, column }: SheetCell, formula: string): OpOf<'setCellFormula'> {
  return { kind: 'setCellFormula', sheetName, address: formatAddress(row, column), formula }
}

/** The write that empties the same cell. */
export function clearing({ op: { sheetName, address } }: CellWrite<unknown>): CellWrite {
  return writeOf({ kind: 'clearCell', sheetName, address })
}

/** A rectangle of content, from its top left cell. */
export interface Block<T> extends SheetCell {
  readonly rows: T[][]
}

/** Joins writes that come row by row, or down a column, into rectangles. Their order is kept. */
export function blocksOf<W extends SheetCell, T>(writes: readonly W[], contentOf: (write: W) => T): Block<T>[] {
  const blocks: Block<T>[] = []
  for (let i = 0, first; (first = writes[i]);) {
    const { sheetName, row, column } = first
    const line: T[] = []
    for (let next; (next = writes[i]); i++) {
      if (next.sheetName !== sheetName || next.row !== row || next.column !== column + line.length) break
      line.push(contentOf(next))
    }
    const last = blocks.at(-1)
    const isBelow = last?.sheetName === sheetName && last.column === column && last.row + last.rows.length === row
    if (isBelow && last.rows[0]?.length === line.length) last.rows.push(line)
    else blocks.push({ sheetName, row, column, rows: [line] })
  }
  return blocks
}

/** The error for an op that this engine would not carry out as the others do. */
export function editRefused(message: string): SheetplanError {
  return new SheetplanError('unsupported_op', message)
}

export function placeOf(op: { readonly sheetName: string; readonly address: string }): string {
  return `${quoteSheetName(op.sheetName)}!${op.address}`
}

export function missingSheet(sheetName: string): never {
  throw new SheetplanError('sheet_not_found', `No sheet "${sheetName}".`)
}

export function axisEditOf(op: AxisOp): AxisEdit {
  return editOf([op]) as AxisEdit
}
