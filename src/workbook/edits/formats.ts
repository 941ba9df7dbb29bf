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
        book.journal.put<string, CellStyle>(this.styles, op.style.id, op.style)
        break
      case 'upsertCellNumberFormat':
        book.journal.put(this.numberFormats, op.format.id, op.format.code)
        break
      case 'setCellFormat': {
        const { row, column } = positionOf(op.address)
        const withFormat = (style: number): number => document.styles.withNumberFormat(style, op.format)
        this.restyle(op.sheetName, cellArea(row, column), withFormat)
        break
      }
      case 'setFormatRange': {
        const code = declared(this.numberFormats, op.formatId, 'upsertCellNumberFormat')
        const withFormat = (style: number): number => document.styles.withNumberFormat(style, code)
        this.restyle(op.range.sheetName, areaOfRange(op.range), withFormat)
        break
      }
      case 'setStyleRange': {
        const wanted = declared(this.styles, op.styleId, 'upsertCellStyle')
        const withStyle = (style: number): number => document.styles.withCellStyle(style, wanted)
        this.restyle(op.range.sheetName, areaOfRange(op.range), withStyle)
        break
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
