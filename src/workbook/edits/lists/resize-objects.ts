import { resizeAlong, resizeFormula, resizeOf, rowsAtEnd, turned, type Resize } from '../../../formula/resize.js'
import { WHOLE_SHEET, type Area, type Position } from '../../../grid/address.js'
import { withSpan } from '../../../grid/axis-edit.js'
import type { Table } from '../../store/book.js'
import { isFilled, type Sheet } from '../../store/sheet.js'
import type { EditContext } from '../context.js'
import type { Span } from '../lines/geometry.js'
import { spreadRules } from '../markup/rules.js'
import { rewriteLinks } from '../references/links.js'
import type { Rewrite } from '../references/place.js'
import { rewriteRules } from '../references/rewrite.js'
import { firstFilledCell } from '../refusals.js'
import { dataRowsOf } from '../tables/table-shape.js'

/** A resize of a list on `sheet`, with what lies beside the rows that come or go at its end. */
export function resizeOn(sheet: Sheet, area: Area, [top, bottom]: Span): Resize {
  const from = { sheetName: sheet.name, top: area.top, left: area.left, bottom: area.bottom, right: area.right }
  const to = { ...from, top, bottom }
  const beside: number[] = []
  sheet.forEachCell({ ...WHOLE_SHEET, ...rowsAtEnd(from, to) }, (_row, column, chunk, offset) => {
    if (isFilled(chunk, offset)) beside.push(column)
  })
  return { ...resizeOf(from, to, beside), isBlank: (cells) => !firstFilledCell(sheet, cells) }
}

/** The same for a list that gains or loses columns. */
export function resizeAcross(sheet: Sheet, area: Area, [left, right]: Span): Resize {
  const from = { sheetName: sheet.name, top: area.top, left: area.left, bottom: area.bottom, right: area.right }
  const to = { ...from, left, right }
  const beside: Position[] = []
  const { top, bottom } = rowsAtEnd(turned(from), turned(to))
  sheet.forEachCell({ ...WHOLE_SHEET, left: top, right: bottom }, (row, column, chunk, offset) => {
    if (isFilled(chunk, offset)) beside.push({ row, column })
  })
  return resizeAlong('column', from, to, beside)
}

/** Resizes the ranges of a formula that no cell holds, and raises a doubt where they cannot follow. */
export function resizing({ document }: EditContext, resize: Resize): Rewrite {
  return (text, { sheet, row, column, holder, isFilled: repeats = false, isSeries }) => {
    const cell = column === undefined ? undefined : { row, column }
    const { formula, doubt } = resizeFormula(
      text,
      { sheetName: sheet?.name, cell, isFilled: () => repeats, isSeries },
      resize,
    )
    if (doubt && holder) document.warn({ code: 'range_not_extended', message: `${holder} ${doubt}.` })
    return formula
  }
}

/** Has charts, pivot sources and rules keep up with a list, as they do in Excel when a table is resized. */
export function resizeObjects(context: EditContext, sheet: Sheet, resize: Resize): void {
  const { from, to } = resize
  rewriteLinks(context, resizing(context, resize))
  rewriteRules(context, resizing(context, resize))
  // A new column gets its rules with its formats.
  if (resize.isTurned) return
  const worksheet = context.document.sheetXml(sheet)
  if (to.bottom > from.bottom) spreadRules(worksheet, { ...from, top: from.bottom }, { ...to, top: from.bottom + 1 })
  if (to.top < from.top) spreadRules(worksheet, { ...from, bottom: from.top }, { ...to, bottom: from.top - 1 })
}

/** For a table whose last data row becomes `bottom`. As in Excel, the ranges in cells and names stay. */
export function followLastRow(context: EditContext, table: Table, bottom: number): void {
  const rows = dataRowsOf(table)
  resizeObjects(context, table.sheet, resizeOn(table.sheet, withSpan(table.area, 'row', rows), [rows[0], bottom]))
}
