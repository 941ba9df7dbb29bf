import { isPictureOf } from '../../../adapter/cells/areas.js'
import { areaContains, areaHasCell, areaOfRange, type Area } from '../../../grid/address.js'
import type { OpOf } from '../../../plan/ops/types.js'
import type { Sheet } from '../../store/sheet.js'
import type { XmlElement } from '../../xlsx/xml/element.js'
import { refuseLocked } from '../cell-guards.js'
import type { EditContext } from '../context.js'
import { showFilteredRows } from '../layout.js'
import { drawnObjectsOf } from '../markup/anchors.js'
import { mapHyperlinks, mapNotes } from '../markup/attachments.js'
import { removeAll } from '../markup/elements.js'
import { sheetParts, type Part } from '../parts.js'
import { findWorksheet } from '../refusals.js'

/** Takes from some cells what went with the records that they held. */
export function clearExtras(context: EditContext, { range }: OpOf<'clearExtras'>): void {
  const sheet = findWorksheet(context, range.sheetName)
  const block = areaOfRange(range)
  sheet.forEachCell(block, (row, column) => refuseLocked(context, sheet, row, column))
  const unlessInside = (area: Area): Area | undefined => (areaContains(block, area) ? undefined : area)
  mapHyperlinks(context, sheet, unlessInside)
  mapNotes(context, sheet, unlessInside, (drawing) =>
    drawing.descendants('ClientData').flatMap((data) => {
      const [row = NaN, column = NaN] = ['Row', 'Column'].map((name) => Number(data.child(name)?.text))
      return data.get('ObjectType') === 'Note' && areaHasCell(block, row, column) ? (data.parent ?? []) : []
    }),
  )
  for (const drawing of sheetParts(context, sheet, 'drawing')) removePictures(context, drawing, block)
  if (linesHidden(sheet, block)) showFilteredRows(context, sheet, block)
}

function linesHidden(sheet: Sheet, { top, bottom }: Area): boolean {
  return [...sheet.rowLines].some(([row, { hidden }]) => hidden === true && row >= top && row <= bottom)
}

function removePictures(context: EditContext, { name, root }: Part, block: Area): void {
  const imagesOf = (element: XmlElement): string[] =>
    element.descendants('blip').flatMap((blip) => blip.get('r:embed') ?? [])
  const gone = drawnObjectsOf(root).filter(({ kind, area }) => kind === 'picture' && isPictureOf(area, block))
  removeAll(gone.map(({ element }) => element))
  // The image of a deleted record must not stay in the file.
  const unused = new Set(gone.flatMap(({ element }) => imagesOf(element)))
  for (const id of imagesOf(root)) unused.delete(id)
  const parts = context.document.package
  const drawings = context.book.layout.sheets.flatMap((sheet) =>
    ['drawing', 'vmlDrawing'].flatMap((kind) => parts.related(context.document.sheetPart(sheet) ?? '', kind)),
  )
  const isInUse = (image: string): boolean =>
    drawings.some((drawing) =>
      parts.relationships(drawing).some(({ id, part }) => part === image && (drawing !== name || !unused.has(id))),
    )
  for (const { id, part } of parts.relationships(name))
    if (unused.has(id) && part && !isInUse(part)) parts.removePart(name, part)
}
