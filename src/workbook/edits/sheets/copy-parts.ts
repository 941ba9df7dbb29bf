import type { Table } from '../../store/book.js'
import type { Sheet } from '../../store/sheet.js'
import type { Package } from '../../xlsx/package/package.js'
import { relativeTarget } from '../../xlsx/package/part-names.js'
import { encodeXstringAttribute } from '../../xlsx/xml/escape.js'
import type { EditContext } from '../context.js'
import { renewIds } from '../markup/copies.js'
import { blocksIn, firstFreeBlock, IDS_IN_BLOCK, SHAPE_ID } from '../markup/legacy-shapes.js'
import { chartsOn, legacyDrawingOf, partsOf, sheetParts } from '../parts.js'
import { pivotsOn } from '../pivots.js'
import { cannot } from '../refusals.js'
import { freeTableId, tablePartOf } from '../tables/table-part.js'

/** What a worksheet may point at. Any other part may be tied to the workbook in ways that a copy would break. */
const copiable = new Set(
  'drawing vmlDrawing comments threadedComment table pivotTable ctrlProp image hyperlink printerSettings customProperty'.split(
    ' ',
  ),
)
/** Parts that a sheet and its copy both point at, as they do in Excel. */
const shared = new Set(['image', 'hdphoto', 'media', 'video', 'audio', 'hyperlink', 'pivotCacheDefinition'])

const obstacles = new Map(
  Object.entries({
    slicer: 'a slicer',
    timeline: 'a timeline',
    control: 'an ActiveX control',
    oleObject: 'an embedded object',
    package: 'an embedded document',
    queryTable: 'a query',
    tableSingleCells: 'cells bound to an XML map',
    namedSheetView: 'sheet views',
  }),
)

export function refuseUncopiable(context: EditContext, sheet: Sheet, action: string): void {
  const { document } = context
  const refuse = (what: string): never => {
    throw cannot(action, `it has ${what}, which cannot be copied faithfully`)
  }
  if (!sheet.hasCells) throw cannot(action, 'it is a chart, dialog or macro sheet')
  for (const { kind, part } of document.package.relationships(document.sheetPart(sheet) ?? '')) {
    if (obstacles.has(kind) || (part && !copiable.has(kind)))
      refuse(obstacles.get(kind) ?? `a part of the kind ${kind}`)
  }
  for (const { root } of sheetParts(context, sheet, 'table')) {
    if ((root.get('tableType') ?? 'worksheet') !== 'worksheet') refuse('a table that is bound to a query or an XML map')
  }
  if (chartsOn(context, sheet).some(({ root }) => root.child('pivotSource'))) refuse('a pivot chart')
  for (const { part } of pivotsOn(context, sheet)) {
    const [cache] = partsOf(context, part.name, 'pivotCacheDefinition')
    if (cache?.root.child('cacheSource')?.get('type') === 'external')
      refuse('a pivot table on a query or the data model')
  }
}

/** Gives the copy of a sheet its parts, with formulas as they were. Returns the copy of each part by its name. */
export function copyParts(
  context: EditContext,
  original: Sheet,
  copy: Sheet,
  tables: ReadonlyMap<Table, string>,
): Map<string, string> {
  const { document } = context
  const parts = document.package
  // Parsed first, so that the copy takes over the mending that this may need.
  legacyDrawingOf(context, original)
  const firstBlock = firstFreeBlock(context)
  const copies = new Map<string, string>()
  const name = copyWithRelated(parts, document.sheetPart(original) ?? '', copies)
  document.addCopiedSheetPart(copy, original, name)

  const worksheet = parts.xml(name)
  const related = sheetParts(context, copy, 'comments', 'threadedComment', 'table', 'pivotTable')
  const salt = document.sheetEntry(copy).get('sheetId') ?? ''
  for (const root of [worksheet, ...related.map((part) => part.root)]) renewIds(root, salt)
  for (const view of worksheet.descendants('sheetView')) view.set('tabSelected', undefined)
  dropCodeName(context, original, copy)
  renumberShapes(context, copy, firstBlock)
  let id = freeTableId(context)
  for (const [table, newName] of tables) {
    const shown = encodeXstringAttribute(newName)
    parts.xml(copies.get(tablePartOf(context, table).name) ?? '').setAll({ id: id++, name: shown, displayName: shown })
  }
  // It lists formulas by their sheet, and Excel makes it anew.
  for (const chain of parts.related(document.workbookPart, 'calcChain')) parts.removePart(document.workbookPart, chain)
  return copies
}

/** Relationships keep their ids, so the markup that uses them stays as it is. */
function copyWithRelated(parts: Package, name: string, copies: Map<string, string>): string {
  const known = copies.get(name)
  if (known !== undefined) return known
  const newName = parts.copyPart(name)
  copies.set(name, newName)
  for (const { id, kind, part, element } of parts.relationships(name)) {
    const isOwn = part !== undefined && !shared.has(kind)
    parts.relationshipList(newName).add('Relationship', {
      Id: id,
      Type: element.get('Type'),
      Target: isOwn ? relativeTarget(newName, copyWithRelated(parts, part, copies)) : element.get('Target'),
      TargetMode: element.get('TargetMode'),
    })
  }
  return newName
}

/** A code name ties a sheet to its module of macros, of which there is one. */
function dropCodeName({ document }: EditContext, original: Sheet, copy: Sheet): void {
  const properties = document.sheetXml(copy).child('sheetPr')
  if (properties?.get('codeName') === undefined) return
  properties.set('codeName', undefined)
  if (document.package.related(document.workbookPart, 'vbaProject').length === 0) return
  const message = `The workbook has macros. Any that belong to the sheet "${original.name}" are not copied to "${copy.name}".`
  document.warn({ code: 'macros_not_updated', message, sheetName: copy.name })
}

/** Moves the ids of notes and controls to free blocks. A control has its id in the sheet and in both drawings. */
function renumberShapes(context: EditContext, copy: Sheet, firstBlock: number): void {
  const { document } = context
  const parts = document.package
  const drawings = parts
    .related(document.sheetPart(copy) ?? '', 'vmlDrawing')
    .flatMap((name) => parts.xmlIfSound(name) ?? [])
  const blocks = [...new Set(drawings.flatMap((root) => blocksIn(root.toString())))]
  const newBlock = (block: number): number => (blocks.includes(block) ? firstBlock + blocks.indexOf(block) : block)
  const newId = (id: number): number => newBlock(Math.floor(id / IDS_IN_BLOCK)) * IDS_IN_BLOCK + (id % IDS_IN_BLOCK)
  const renumbered = (text: string | undefined): string | undefined =>
    text?.replace(SHAPE_ID, (id) => String(newId(Number(id))))
  for (const root of drawings) {
    root.descendants('idmap')[0]?.set('data', blocksIn(root.toString()).map(newBlock).join(','))
    for (const shape of root.descendants()) {
      for (const name of ['id', 'o:spid'])
        if (shape.get(name) !== undefined) shape.set(name, renumbered(shape.get(name)))
    }
  }
  for (const control of document.sheetXml(copy).descendants('control')) {
    const id = control.number('shapeId')
    if (id !== undefined) control.set('shapeId', newId(id))
  }
  for (const { root } of sheetParts(context, copy, 'drawing')) {
    for (const properties of root.descendants('cNvPr')) {
      const [legacy] = properties.descendants('compatExt', 'cameraTool')
      const [spid, id] = [legacy?.get('spid'), properties.number('id')]
      if (spid === undefined) continue
      legacy?.set('spid', renumbered(spid))
      if (id !== undefined && spid.endsWith(`_s${id}`)) properties.set('id', newId(id))
    }
  }
}
