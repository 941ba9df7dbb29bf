import type { Sheet } from '../store/sheet.js'
import { decodeXstring } from '../xlsx/xml/escape.js'
import type { EditContext } from './context.js'
import { removeAll } from './markup/elements.js'
import { removeNames } from './names.js'
import { chartsOn, partsOf, removePart, sheetParts, workbookParts, type Part } from './parts.js'
import type { Pivot } from './pivots.js'
import { cannot } from './refusals.js'

// What has to go, or stands in the way, when pivots, tables and sheets are deleted.

/** Removes pivot tables, and the caches that only they used. */
export function removePivots(context: EditContext, sheet: Sheet, pivots: readonly Pivot[]): void {
  const { book, document } = context
  const source = document.sheetPart(sheet)
  if (pivots.length === 0 || source === undefined) return
  const cachesOf = (parts: readonly Part[]): string[] =>
    parts.flatMap(({ name }) => document.package.related(name, 'pivotCacheDefinition'))
  const caches = new Set(cachesOf(pivots.map(({ part }) => part)))
  for (const { part } of pivots) removePart(context, source, part.name)
  const remaining = book.layout.sheets.flatMap((other) => sheetParts(context, other, 'pivotTable'))
  for (const cache of cachesOf([...remaining, ...workbookParts(context, 'pivotTable')])) caches.delete(cache)
  for (const cache of caches) removePart(context, document.workbookPart, cache)

  const charted = book.layout.sheets
    .flatMap((other) => chartsOn(context, other).map(({ root }) => ({ other, source: root.child('pivotSource') })))
    .map(({ other, source: pivot }) => ({ other, text: pivot?.child('name')?.text.replaceAll("'", '') }))
  const tabId = document.sheetEntry(sheet).get('sheetId')
  for (const { name } of pivots) {
    const chart = charted.find(({ text }) => text?.endsWith(`]${sheet.name}!${name}`.replaceAll("'", '')))
    if (chart) throw cannot(`delete the pivot table "${name}"`, `a pivot chart on "${chart.other.name}" shows it`)
    for (const cache of slicerCaches(context)) {
      const list = cache.root.child('pivotTables')
      const links = list
        ?.children()
        .filter((link) => link.get('tabId') === tabId && decodeXstring(link.get('name') ?? '') === name)
      if (!links?.length) continue
      removeAll(links)
      if (list?.children().length === 0) removeSlicerCache(context, cache, `the pivot table "${name}"`)
    }
  }
}

/** Removes the caches of slicers on a table's column, or on any of its columns. */
export function removeTableSlicers(context: EditContext, table: Part, what: string, columnId?: string): void {
  for (const cache of slicerCaches(context)) {
    const [source] = cache.root.descendants('tableSlicerCache')
    if (!source || source.get('tableId') !== table.root.get('id')) continue
    if (columnId === undefined || source.get('column') === columnId) removeSlicerCache(context, cache, what)
  }
}

/** Removes the caches whose slicers and timelines were all on a sheet that has left the layout. */
export function removeSlicersOf(context: EditContext, sheet: Sheet): void {
  const names = cachesShownOn(context, sheet)
  for (const cache of names.length > 0 ? slicerCaches(context) : []) {
    if (names.includes(cache.root.get('name')) && !sheetShowing(context, cache)) removeSlicerCache(context, cache, '')
  }
}

function slicerCaches(context: EditContext): Part[] {
  return workbookParts(context, 'slicerCache', 'timelineCache')
}

function cachesShownOn(context: EditContext, sheet: Sheet): (string | undefined)[] {
  const lists = partsOf(context, context.document.sheetPart(sheet), 'slicer', 'timeline')
  return lists.flatMap(({ root }) => root.children().map((view) => view.get('cache')))
}

function sheetShowing(context: EditContext, cache: Part): Sheet | undefined {
  return context.book.layout.sheets.find((sheet) => cachesShownOn(context, sheet).includes(cache.root.get('name')))
}

/** `source` is what the slicer filters, which is being deleted. */
function removeSlicerCache(context: EditContext, cache: Part, source: string): void {
  const name = cache.root.get('name') ?? ''
  const shownOn = sheetShowing(context, cache)
  if (shownOn) throw cannot(`delete ${source}`, `the slicer "${name}" on "${shownOn.name}" filters it`)
  removePart(context, context.document.workbookPart, cache.name)
  removeNames(context, (other) => other.name === name)
}

/** To be called by each edit that gives cells or sheets other addresses. */
export function prepareForNewAddresses(context: EditContext, action: string): void {
  const { document } = context
  for (const { kind, part } of document.package.relationships(document.workbookPart)) {
    if (kind === 'revisionHeaders') {
      throw cannot(action, 'the workbook is shared with tracked changes, whose history cannot follow')
    } else if (kind === 'volatileDependencies' && part) {
      // It lists cells by address, and Excel makes it anew.
      removePart(context, document.workbookPart, part)
    } else if (kind === 'vbaProject' || /macrosheet/i.test(kind)) {
      const message = 'The workbook has macros. Cell addresses and sheet names in them do not follow structural edits.'
      document.warn({ code: 'macros_not_updated', message })
    }
  }
}
