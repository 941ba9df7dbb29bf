import { quoteSheetName } from '../../../formula/sheet-names.js'
import type { Sheet } from '../../store/sheet.js'
import type { OpenedPackage } from '../package/open.js'
import type { Package } from '../package/package.js'
import type { SheetPart } from '../sheet-part.js'
import type { XmlElement } from '../xml/element.js'
import { decodeXstring } from '../xml/escape.js'

/** A part that holds a copy of some cells. */
export interface Dependent {
  readonly kind: 'chart' | 'pivot'
  readonly part: string
  /** The charts or pivot tables that show the copy. */
  readonly shownBy: readonly { readonly sheet: Sheet; readonly name: string | undefined; readonly part: string }[]
  /** The elements that say which cells. They are read afresh each time, since edits rewrite them. */
  readonly pointers: readonly XmlElement[]
}

/** What a chart's `<f>` or a pivot's source points at, as a formula. */
export function formulaOfPointer(pointer: XmlElement): string {
  if (pointer.localName === 'f') return pointer.text
  const sheet = pointer.get('sheet')
  const prefix = sheet === undefined ? '' : `${quoteSheetName(decodeXstring(sheet))}!`
  return prefix + decodeXstring(pointer.get('name') ?? pointer.get('ref') ?? '')
}

export function findDependents(
  { parts, workbookPart }: OpenedPackage,
  sheetParts: ReadonlyMap<Sheet, SheetPart>,
): Dependent[] {
  const dependents: Dependent[] = []
  const pivotTables = new Map<string, Dependent['shownBy']>(
    parts.related(workbookPart, 'pivotCacheDefinition').map((cache) => [cache, []]),
  )
  for (const [sheet, { name: sheetPart }] of sheetParts) {
    if (sheetPart === undefined) continue
    for (const drawing of parts.related(sheetPart, 'drawing')) {
      for (const part of [...parts.related(drawing, 'chart'), ...parts.related(drawing, 'chartEx')]) {
        dependents.push(chartIn(parts, part, sheet))
      }
    }
    for (const table of parts.related(sheetPart, 'pivotTable')) {
      const shown = { sheet, name: parts.xmlIfSound(table)?.get('name'), part: table }
      for (const cache of parts.related(table, 'pivotCacheDefinition')) {
        pivotTables.set(cache, [...(pivotTables.get(cache) ?? []), shown])
      }
    }
  }
  for (const [part, shownBy] of pivotTables) {
    const sources = parts.xmlIfSound(part)?.child('cacheSource')?.descendants('worksheetSource', 'rangeSet') ?? []
    // A source with a relationship is in another file.
    dependents.push({ kind: 'pivot', part, shownBy, pointers: sources.filter((source) => !source.relationshipId) })
  }
  return dependents
}

function chartIn(parts: Package, part: string, sheet: Sheet): Dependent {
  const root = parts.xmlIfSound(part)
  const title = root?.child('chart')?.child('title')?.descendants('t') ?? []
  const name = title.map(({ text }) => text).join('') || undefined
  return { kind: 'chart', part, shownBy: [{ sheet, name, part }], pointers: root?.descendants('f') ?? [] }
}
