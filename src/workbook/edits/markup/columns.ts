import type { GridEdit } from '../../../grid/axis-edit.js'
import type { Line, Sheet } from '../../store/sheet.js'
import { readColumnLines } from '../../xlsx/cells/lines.js'
import type { XmlElement } from '../../xlsx/xml/element.js'
import { carrySpans, joinSpans, splitSpan, type Span } from '../lines/geometry.js'
import { tidyList } from './elements.js'

/** 64 pixels, in the font of a new workbook. */
const DEFAULT_WIDTH = 9.140625

/** A size as the file holds it, and whether the line is hidden. `null` is the default, and undefined no change. */
export interface LineLayout {
  readonly size?: number | null | undefined
  readonly hidden?: boolean | null | undefined
}

/** A `<col>`. Its `min` and `max` never change: other columns get a copy. */
interface Entry {
  readonly span: Span
  readonly element: XmlElement
}

const knownEntries = new WeakMap<XmlElement, Entry>()

function entriesOf(worksheet: XmlElement): Entry[] {
  const elements = worksheet.children('cols').reduce<XmlElement[]>((all, list) => all.concat(list.children()), [])
  return elements.map((element) => {
    let entry = knownEntries.get(element)
    if (!entry) {
      const first = (element.number('min') ?? 1) - 1
      knownEntries.set(element, (entry = { span: [first, Math.max(first, (element.number('max') ?? 0) - 1)], element }))
    }
    return entry
  })
}

function entryOver(span: Span, like: XmlElement): Entry {
  return { span, element: like.clone().setAll({ min: span[0] + 1, max: span[1] + 1 }) }
}

function setEntries(worksheet: XmlElement, entries: readonly Entry[]): void {
  const list = worksheet.ensure('cols')
  worksheet.removeChildren((child) => child.localName === 'cols' && child !== list)
  list.setNodes(entries.toSorted((a, b) => a.span[0] - b.span[0]).map(({ element }) => element))
  tidyList(list)
}

/** What the store has to say of the columns of these entries. */
function linesOf(worksheet: XmlElement, entries: readonly Entry[]): Map<number, Line> {
  const [holder, lines] = [worksheet.create('worksheet'), new Map<number, Line>()]
  holder.add('cols').setNodes(entries.map(({ element }) => element.clone()))
  readColumnLines(holder, lines)
  return lines
}

/** Inserted columns join the entry of the column before them. */
export function shiftColumnEntries(sheet: Sheet, worksheet: XmlElement, edit: GridEdit): void {
  const before = entriesOf(worksheet)
  const entries = before.flatMap((entry) =>
    carrySpans(entry.span, edit).map((span) =>
      span.join() === entry.span.join() ? entry : entryOver(span, entry.element),
    ),
  )
  if (entries.length === before.length && entries.every((entry, index) => entry === before[index])) return
  setEntries(worksheet, entries)
  sheet.journal.assign(sheet, 'columnLines', linesOf(worksheet, entries))
}

/** Sets the width, in characters, and the visibility of columns. */
export function layOutColumns(sheet: Sheet, worksheet: XmlElement, [first, last]: Span, layout: LineLayout): void {
  const meets = ({ span }: Entry): boolean => span[0] <= last && span[1] >= first
  const before = entriesOf(worksheet)
  const pieces = before
    .filter(meets)
    .flatMap(({ span, element }) => splitSpan(span, [first, last + 1]).map((piece) => entryOver(piece, element)))
  const inside = pieces.filter(meets)
  let next = first
  for (const [from, to] of [...joinSpans(inside.map(({ span }) => span)), [last + 1, last] as Span]) {
    if (from > next) inside.push(entryOver([next, from - 1], worksheet.create('col')))
    next = to + 1
  }
  const usualWidth = worksheet.child('sheetFormatPr')?.number('defaultColWidth') ?? DEFAULT_WIDTH
  for (const { element } of inside) layOut(element, layout, usualWidth)
  const needed = inside.filter(({ element }) => !isPlain(element, usualWidth))
  setEntries(worksheet, [...before, ...pieces].filter((entry) => !meets(entry)).concat(needed))
  const lines = linesOf(worksheet, needed)
  for (let column = first; column <= last; column++) sheet.journal.put(sheet.columnLines, column, lines.get(column))
}

function layOut(col: XmlElement, { size, hidden }: LineLayout, usualWidth: number): void {
  if (hidden !== undefined) col.set('hidden', hidden ? true : undefined)
  if (typeof size === 'number') {
    col.setAll({ width: size, customWidth: true })
  } else if (size === null || !col.number('width')) {
    // Excel gives no width at all to an entry that states none.
    col.setAll({ width: usualWidth, customWidth: undefined, bestFit: undefined })
  }
}

function isPlain(col: XmlElement, usualWidth: number): boolean {
  const isSet = (name: string): boolean => Boolean(col.number(name)) || col.flag(name)
  return (
    col.number('width') === usualWidth && !['customWidth', 'hidden', 'style', 'outlineLevel', 'collapsed'].some(isSet)
  )
}
