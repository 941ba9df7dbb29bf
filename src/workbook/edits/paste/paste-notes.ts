import { areaContains, areaHasCell, cellArea, formatArea, type Area } from '../../../grid/address.js'
import { relativeTarget } from '../../xlsx/package/part-names.js'
import { areaOf } from '../../xlsx/read/worksheet.js'
import type { XmlElement } from '../../xlsx/xml/element.js'
import type { EditContext } from '../context.js'
import { mapNotes } from '../markup/attachments.js'
import { copyInto, renewedId, renewIds } from '../markup/copies.js'
import { removeAll } from '../markup/elements.js'
import { moveNoteShape, noteShapesOf, shapeIdSource } from '../markup/legacy-shapes.js'
import { legacyDrawingOf, sheetParts, type Part } from '../parts.js'
import { cannot, refuseProtected } from '../refusals.js'
import { landingsOf, type Paste } from './paste.js'

function notesIn(root: XmlElement, cells: Area): { note: XmlElement; cell: Area }[] {
  return root.descendants('comment', 'threadedComment').flatMap((note) => {
    const cell = areaOf(note)
    return cell && areaContains(cells, cell) ? { note, cell } : []
  })
}

/** Gives the target the notes and threaded comments of the source, in place of its own. */
export function pasteNotes(context: EditContext, paste: Paste): void {
  const { from, source, to, target, action } = paste
  const shapesIn = (drawing: XmlElement): XmlElement[] =>
    noteShapesOf(drawing).flatMap(({ row, column, shape }) => (areaHasCell(target, row, column) ? shape : []))
  const own = sheetParts(context, to, 'comments', 'threadedComment')
  const old = own.flatMap(({ root }) => notesIn(root, target).map(({ note }) => note))
  const hasNotes = sheetParts(context, from, 'comments').some(({ root }) => notesIn(root, source).length > 0)
  if (!hasNotes && old.length === 0) return
  refuseProtected(context, to, action)
  if (!hasNotes) {
    mapNotes(context, to, (cell) => (areaContains(target, cell) ? undefined : cell), shapesIn)
    return
  }
  const drawing = legacyDrawingOf(context, to)
  const oldShapes = drawing ? shapesIn(drawing.root) : []
  // Ids follow from it, and each paste adds an author for a thread, so no two pastes give the same.
  const salt = `${to.name} ${own.map(({ root }) => root.descendants('author').length).join()}`
  for (const kind of ['comments', 'threadedComment']) {
    for (const part of sheetParts(context, from, kind)) pasteList(context, paste, part, kind, salt)
  }
  pasteShapes(context, paste)
  // Only now, since the old notes may be among the source's.
  removeAll([...old, ...oldShapes])
}

/** Gives the target's sheet a copy of a part of the source's, for the caller to empty. */
function addPartLike({ document }: EditContext, { from, to }: Paste, model: Part): { root: XmlElement; id: string } {
  const parts = document.package
  const sheetPart = document.sheetPart(to) ?? ''
  const type = parts
    .relationships(document.sheetPart(from) ?? '')
    .find(({ part }) => part === model.name)
    ?.element.get('Type')
  const name = parts.copyPart(model.name)
  return { root: parts.xml(name), id: parts.relate(sheetPart, { Type: type, Target: relativeTarget(sheetPart, name) }) }
}

function pasteList(context: EditContext, paste: Paste, model: Part, kind: string, salt: string): void {
  const notes = notesIn(model.root, paste.source)
  if (notes.length === 0) return
  let root = sheetParts(context, paste.to, kind)[0]?.root
  if (!root) {
    ;({ root } = addPartLike(context, paste, model))
    removeAll(root.descendants('comment', 'threadedComment', 'author'))
  }
  const list = root.child('commentList') ?? root
  const [authors, known] = [model.root.descendants('author'), root.descendants('author').map(({ text }) => text)]
  for (const { note, cell } of notes) {
    const author = authors[note.number('authorId') ?? -1]?.text
    for (const ref of landingsOf(paste, cell).map(formatArea)) {
      const copy = copyInto(list, note, list.child('extLst')).set('ref', ref)
      renewIds(copy, `${salt} ${ref}`)
      if (author === undefined) continue
      const name = renewedId(author, `${salt} ${ref}`)
      if (!known.includes(name)) {
        known.push(name)
        root.child('authors')?.add('author').setText(name)
      }
      copy.set('authorId', known.indexOf(name))
    }
  }
}

function pasteShapes(context: EditContext, paste: Paste): void {
  const { document } = context
  const { from, source, to, action } = paste
  const model = legacyDrawingOf(context, from)
  if (!model) return
  const notes = noteShapesOf(model.root).filter(({ row, column }) => areaHasCell(source, row, column))
  if (from !== to && notes.some(({ shape }) => /\s(o:relid|r:id)=/.test(shape.toString()))) {
    throw cannot(action, 'a note with a picture cannot go to another sheet')
  }
  let root = legacyDrawingOf(context, to)?.root
  if (!root) {
    const added = addPartLike(context, paste, model)
    root = added.root
    root.removeChildren(({ localName }) => localName !== 'shapelayout')
    document.package.setRelationshipId(document.sheetXml(to).ensure('legacyDrawing'), added.id)
  }
  for (const type of model.root.children('shapetype')) {
    const isUsed = notes.some(({ shape }) => shape.get('type') === `#${type.get('id')}`)
    if (isUsed && !root.children('shapetype').some((other) => other.get('id') === type.get('id'))) copyInto(root, type)
  }
  const nextId = shapeIdSource(context, root)
  for (const note of notes) {
    for (const { top, left } of landingsOf(paste, cellArea(note.row, note.column))) {
      const shape = copyInto(root, note.shape).setAll({ id: nextId(), 'o:spid': undefined })
      moveNoteShape({ ...note, shape }, { row: top, column: left })
    }
  }
}
