import { formatArea, type Area } from '../../../grid/address.js'
import type { Sheet } from '../../store/sheet.js'
import { areaOf } from '../../xlsx/read/worksheet.js'
import type { XmlElement } from '../../xlsx/xml/element.js'
import type { EditContext } from '../context.js'
import { legacyDrawingOf, removePart, sheetParts } from '../parts.js'
import { duplicate, mapAreas, removeAll } from './elements.js'

/** Where some cells are to be; undefined if what is on them goes. */
type AreaMap = (area: Area) => Area | undefined

export function hyperlinksOf({ document }: EditContext, sheet: Sheet): XmlElement[] {
  return document.sheetXml(sheet).child('hyperlinks')?.children('hyperlink') ?? []
}

export function mapHyperlinks(context: EditContext, sheet: Sheet, map: AreaMap): void {
  const { document } = context
  const before = hyperlinksOf(context, sheet)
  mapAreas(before, 'ref', map)
  const after = hyperlinksOf(context, sheet)
  if (after.length === before.length) return
  // The address behind a deleted link must not stay in the file.
  const unused = new Set(before.map(({ relationshipId }) => relationshipId))
  for (const { relationshipId } of after) unused.delete(relationshipId)
  const relationships = document.package.relationships(document.sheetPart(sheet) ?? '')
  removeAll(relationships.flatMap(({ id, element }) => (unused.has(id) ? element : [])))
}

/** As `mapHyperlinks`, where a link over several cells may come apart. */
export function splitHyperlinks(context: EditContext, sheet: Sheet, split: (area: Area) => readonly Area[]): void {
  const gone = new Set<string>()
  for (const link of hyperlinksOf(context, sheet)) {
    const area = areaOf(link)
    if (!area) continue
    const [first, ...others] = split(area)
    for (const other of others.reverse()) duplicate(link).set('ref', formatArea(other))
    if (!first) gone.add(formatArea(area))
    else if (formatArea(first) !== formatArea(area)) link.set('ref', formatArea(first))
  }
  if (gone.size > 0) mapHyperlinks(context, sheet, (area) => (gone.has(formatArea(area)) ? undefined : area))
}

/** `mapShapes` does the same in the drawing that shows the notes, and returns the shapes that go. */
export function mapNotes(
  context: EditContext,
  sheet: Sheet,
  map: AreaMap,
  mapShapes: (drawing: XmlElement) => XmlElement[],
): void {
  const source = context.document.sheetPart(sheet) ?? ''
  for (const { name, root } of sheetParts(context, sheet, 'comments', 'threadedComment')) {
    const comments = (): XmlElement[] => root.descendants('comment', 'threadedComment')
    const before = comments()
    mapAreas(before, 'ref', map)
    if (before.length > 0 && comments().length === 0) removePart(context, source, name)
  }
  const drawing = legacyDrawingOf(context, sheet)
  const gone = drawing ? mapShapes(drawing.root) : []
  removeAll(gone)
  const isEmpty = drawing?.root.children().every(({ localName }) => /^shape(layout|type)$/.test(localName))
  if (drawing && gone.length > 0 && isEmpty) removePart(context, source, drawing.name)
}
