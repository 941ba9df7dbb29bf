import type { GridEdit } from '../../../grid/axis-edit.js'
import type { Line, Sheet } from '../../store/sheet.js'
import { readColumnLines } from '../../xlsx/cells/lines.js'
import type { XmlElement } from '../../xlsx/xml/element.js'
import { carrySpans, joinSpans, splitSpan, type Span } from '../lines/geometry.js'
import { tidyList } from './elements.js'

/** 64 pixels, in the font of a new workbook. */
const DEFAULT_WIDTH = 9.140625

/** A size as the file holds it, and whether the line is hidden. */
export interface LineLayout {
  readonly size?: number | null | undefined
  readonly hidden?: boolean | null | undefined
}

interface Entry {
  readonly span: Span
  readonly element: XmlElement
}

function entriesOf(worksheet: XmlElement): Entry[] {
  return worksheet
    .children('cols')
    .flatMap((list) => list.children('col'))
    .map((element): Entry => {
      const first = (element.number('min') ?? 1) - 1
      return { span: [first, Math.max(first, (element.number('max') ?? 0) - 1)], element }
    })
}

/** Each entry gets a copy of its element. The store's column lines are then read from them again. */
function setEntries(sheet: Sheet, worksheet: XmlElement, entries: readonly Entry[]): void {
  const list = worksheet.ensure('cols')
  const ordered = [...entries].sort((a, b) => a.span[0] - b.span[0])
  const elements = ordered.map(({ span, element }) => element.clone().setAll({ min: span[0] + 1, max: span[1] + 1 }))
  worksheet.removeChildren((child) => child.localName === 'cols' && child !== list)
  if (elements.join('') !== list.children().join('')) list.setNodes(elements)
  tidyList(list)
  const lines = new Map<number, Line>()
  readColumnLines(worksheet, lines)
  sheet.journal.assign(sheet, 'columnLines', lines)
}

/** Inserted columns join the entry of the column before them. */
export function shiftColumnEntries(sheet: Sheet, worksheet: XmlElement, edit: GridEdit): void {
  const before = entriesOf(worksheet)
  if (before.length === 0) return
  const entries = before.flatMap(({ span, element }) => carrySpans(span, edit).map((to) => ({ span: to, element })))
  setEntries(sheet, worksheet, entries)
}

/** Sets the width, in characters, and the visibility of columns. `null` is the default. */
export function layOutColumns(
  sheet: Sheet,
  worksheet: XmlElement,
  [first, last]: Span,
  { size, hidden }: LineLayout,
): void {
  const entries = entriesOf(worksheet).flatMap(({ span, element }) =>
    splitSpan(span, [first, last + 1]).map((piece) => ({ span: piece, element: element.clone() })),
  )
  const inside = entries.filter(({ span }) => span[0] >= first && span[1] <= last)
  let next = first
  for (const [from, to] of [...joinSpans(inside.map(({ span }) => span)), [last + 1, last] as Span]) {
    if (from > next) {
      const gap: Entry = { span: [next, from - 1], element: worksheet.create('col', { min: 0, max: 0 }) }
      entries.push(gap)
      inside.push(gap)
    }
    next = to + 1
  }
  const usualWidth = worksheet.child('sheetFormatPr')?.number('defaultColWidth') ?? DEFAULT_WIDTH
  const plain = new Set<XmlElement>()
  for (const { element } of inside) {
    if (hidden !== undefined) element.set('hidden', hidden ? true : undefined)
    if (typeof size === 'number') element.setAll({ width: size, customWidth: true })
    // Excel gives no width at all to an entry that states none.
    else if (size === null || !element.number('width'))
      element.setAll({ width: usualWidth, customWidth: undefined, bestFit: undefined })
    const saysNothing = ['customWidth', 'hidden', 'style', 'outlineLevel', 'collapsed'].every(
      (name) => !element.number(name) && !element.flag(name),
    )
    if (saysNothing && element.number('width') === usualWidth) plain.add(element)
  }
  setEntries(
    sheet,
    worksheet,
    entries.filter(({ element }) => !plain.has(element)),
  )
}
