import { areaOfRange, cellArea, positionOf, type Area } from '../../grid/address.js'
import { SheetplanError } from '../../grid/errors.js'
import type { CellStyle, WorkbookOp } from '../../plan/ops/types.js'
import type { formatOpKinds } from '../capabilities.js'
import { findSheet } from '../find-sheet.js'
import { Flag } from '../store/flags.js'
import { refuseLocked } from './cell-guards.js'
import type { EditContext } from './context.js'

export type FormatOp = Extract<WorkbookOp, { kind: (typeof formatOpKinds)[number] }>

/** Applies number formats and styles. */
export class FormatWriter {
  private readonly styles = new Map<string, CellStyle>()
  private readonly numberFormats = new Map<string, string>()

  constructor(private readonly context: EditContext) {}

  apply(op: FormatOp): void {
    const { book, document } = this.context
    switch (op.kind) {
      case 'upsertCellStyle':
        return book.journal.put<string, CellStyle>(this.styles, op.style.id, op.style)
      case 'upsertCellNumberFormat':
        return book.journal.put(this.numberFormats, op.format.id, op.format.code)
      case 'setCellFormat': {
        const { row, column } = positionOf(op.address)
        const withFormat = (style: number): number => document.styles.withNumberFormat(style, op.format)
        return this.restyle(op.sheetName, cellArea(row, column), withFormat)
      }
      case 'setFormatRange': {
        const code = declared(this.numberFormats, op.formatId, 'upsertCellNumberFormat')
        const withFormat = (style: number): number => document.styles.withNumberFormat(style, code)
        return this.restyle(op.range.sheetName, areaOfRange(op.range), withFormat)
      }
      case 'setStyleRange': {
        const wanted = declared(this.styles, op.styleId, 'upsertCellStyle')
        const withStyle = (style: number): number => document.styles.withCellStyle(style, wanted)
        return this.restyle(op.range.sheetName, areaOfRange(op.range), withStyle)
      }
    }
  }

  private restyle(sheetName: string, area: Area, change: (style: number) => number): void {
    const sheet = findSheet(this.context.book, sheetName)
    const changed = new Map<number, number>()
    for (let column = area.left; column <= area.right; column++) {
      for (let row = area.top; row <= area.bottom; row++) {
        refuseLocked(this.context, sheet, row, column)
        const before = sheet.shownStyle(row, column)
        let after = changed.get(before)
        if (after === undefined) changed.set(before, (after = change(before)))
        if (after === before) continue
        sheet.column(column).setStyle(row, after)
        sheet.column(column).setFlags(row, sheet.flags(row, column) | Flag.Restyled)
      }
    }
  }
}

function declared<T>(records: ReadonlyMap<string, T>, id: string, opKind: string): T {
  const record = records.get(id)
  if (record !== undefined) return record
  throw new SheetplanError('edit_refused', `Nothing has the id "${id}". Declare it first with an ${opKind} op.`)
}
