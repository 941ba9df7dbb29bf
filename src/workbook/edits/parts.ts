import type { Sheet } from '../store/sheet.js'
import type { XmlElement } from '../xlsx/xml/element.js'
import type { EditContext } from './context.js'
import { removeAll } from './markup/elements.js'

export interface Part {
  readonly name: string
  readonly root: XmlElement
}

/** The parts of the given kinds that `source` points at. */
export function partsOf({ document }: EditContext, source: string | undefined, ...kinds: string[]): Part[] {
  const parts = document.package
  const related = source === undefined ? [] : parts.relationships(source)
  const names = new Set(related.flatMap(({ kind, part }) => (kinds.includes(kind) && part) || []))
  return [...names].map((name) => ({ name, root: parts.xml(name) }))
}

export function sheetParts(context: EditContext, sheet: Sheet, ...kinds: string[]): Part[] {
  return partsOf(context, context.document.sheetPart(sheet), ...kinds)
}

export function workbookParts(context: EditContext, ...kinds: string[]): Part[] {
  return partsOf(context, context.document.workbookPart, ...kinds)
}

export function chartsOn(context: EditContext, sheet: Sheet): Part[] {
  return sheetParts(context, sheet, 'drawing').flatMap(({ name }) => partsOf(context, name, 'chart', 'chartEx'))
}

/** The VML drawing with a sheet's notes and controls. */
export function legacyDrawingOf({ document }: EditContext, sheet: Sheet): Part | undefined {
  const parts = document.package
  const source = document.sheetPart(sheet)
  // A strict file has it inside `AlternateContent`.
  const id = source && document.sheetXml(sheet).descendants('legacyDrawing')[0]?.relationshipId
  const name = source && id && parts.relationships(source).find((other) => other.id === id)?.part
  if (!name) return undefined
  try {
    return { name, root: parts.xml(name) }
  } catch {
    // Excel writes some of HTML's habits into this part.
    const mended = [...parts.pieces(name)]
      .join('')
      .replace(/<br\s*>(?!<\/br)/gi, '<br/>')
      .replace(/<!\[(?:if[^\]]*|endif)\]>/g, '')
    return { name, root: parts.parse(name, mended).root }
  }
}

/** Removes a part, and the elements in the markup of `source` that point at it. */
export function removePart({ document }: EditContext, source: string, name: string): void {
  const parts = document.package
  const ids = parts.relationships(source).flatMap(({ id, part }) => (part === name ? id : []))
  parts.removePart(source, name)
  removeAll(
    parts
      .xml(source)
      .descendants()
      .filter(({ relationshipId }) => relationshipId && ids.includes(relationshipId)),
  )
}
