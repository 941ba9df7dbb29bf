import { at, boxOf, contains, everyTag, repeatsIn, unescapeText, type Box, type Parts, type Tag } from './parts.js'
import { checkWorksheet, type Cells } from './worksheet.js'

/** Checks the sheets, and what ties the parts of a workbook to each other. */
export function checkWorkbook(parts: Parts): void {
  const [part = ''] = parts.linked('', 'officeDocument')
  const workbook = parts.xml(part)
  if (!workbook) {
    parts.report('_rels/.rels', 'names no workbook')
    return
  }
  const only = (type: string): Tag | undefined => parts.xml(parts.linked(part, type)[0])
  const lists = {
    strings: at(only('sharedStrings'), 'si'),
    cellStyles: Math.max(1, at(only('styles'), 'cellXfs')[0]?.children.length ?? 0),
    differentialStyles: at(only('styles'), 'dxfs', 'dxf').length,
    cellMetadata: at(only('sheetMetadata'), 'cellMetadata', 'bk').length,
  }
  if (Number(only('sharedStrings')?.attributes.uniqueCount ?? lists.strings.length) !== lists.strings.length) {
    parts.report(part, 'miscounts its shared strings')
  }
  const sheets = at(workbook, 'sheets', 'sheet').map(({ attributes }) => attributes)
  const cellsById = new Map<string | undefined, Cells>()
  for (const sheet of sheets) {
    const target = parts.links(part).find(({ id }) => id === sheet['r:id'])?.part
    if (target) cellsById.set(sheet.sheetId, checkWorksheet(parts, target, lists))
  }
  checkSheetList(workbook, (rule, detail) => parts.report(part, rule, detail))
  checkCellLists(parts, part, cellsById)
  checkMentions(parts, workbook)
  checkTitles(parts)
}

function checkSheetList(workbook: Tag, report: (rule: string, detail?: string) => void): void {
  const sheets = at(workbook, 'sheets', 'sheet').map(({ attributes }) => attributes)
  for (const key of ['name', 'sheetId', 'r:id']) {
    for (const repeat of repeatsIn(sheets.map((sheet) => sheet[key]?.toLowerCase()))) {
      report(`repeats a sheet's ${key}`, repeat)
    }
  }
  for (const { name = '' } of sheets) {
    if (!/^(?!')[^\\/?*[\]:]{1,31}(?<!')$/.test(unescapeText(name))) report('has a bad sheet name', name)
  }
  const isShown = (index: number): boolean => index < sheets.length && (sheets[index]?.state ?? 'visible') === 'visible'
  if (!sheets.some((_, index) => isShown(index))) report('has no visible sheet')
  for (const { attributes } of at(workbook, 'bookViews', 'workbookView')) {
    if (!isShown(Number(attributes.activeTab ?? 0))) report('has no visible sheet as its activeTab')
    if (Number(attributes.firstSheet ?? 0) >= sheets.length) report('has a firstSheet out of range')
  }
  const names = at(workbook, 'definedNames', 'definedName').map(({ attributes }) => attributes)
  for (const { name, localSheetId } of names) {
    if (localSheetId !== undefined && !sheets[Number(localSheetId)]) report('has a localSheetId out of range', name)
  }
  for (const repeat of repeatsIn(
    names.map(({ name = '', localSheetId = '' }) => `${localSheetId}!${name}`.toLowerCase()),
  )) {
    report('repeats a name', repeat)
  }
}

/** The calculation chain and the volatile dependencies may list only cells with formulas. */
function checkCellLists(parts: Parts, workbook: string, cellsById: Map<string | undefined, Cells>): void {
  const arraysById = new Map([...cellsById].map(([id, cells]) => [id, arraysIn(cells)]))
  for (const [type, entry, sheetKey] of [
    ['calcChain', 'c', 'i'],
    ['volatileDependencies', 'tr', 's'],
  ] as const) {
    for (const part of parts.linked(workbook, type)) {
      let sheetId: string | undefined
      for (const { name, attributes } of everyTag(parts.xml(part))) {
        if (name !== entry) continue
        sheetId = attributes[sheetKey] ?? sheetId
        const box = boxOf(attributes.r)
        const cell = cellsById.get(sheetId)?.get(`${box?.top},${box?.left}`)
        const inArray = (): boolean => !!box && !!arraysById.get(sheetId)?.some((array) => contains(array, box))
        if (at(cell, 'f').length === 0 && !inArray())
          parts.report(part, 'lists a cell with no formula', `${sheetId}!${attributes.r}`)
      }
    }
  }
}

function arraysIn(cells: Cells): Box[] {
  const formulas = [...cells.values()].flatMap((cell) => at(cell, 'f'))
  return formulas.flatMap(({ attributes: { t, ref } }) => (t === 'shared' ? [] : (boxOf(ref) ?? [])))
}

const formulaTags = /^(f|formula[12]?|definedName|calculatedColumnFormula|totalsRowFormula)$/
const sheetPrefixes = /"(?:[^"]|"")*"|#[A-Z/0]+!|\[[^\]]*\](?:[^\s!,()[\]]*!)?|'((?:[^']|'')+)'!|([\p{L}\p{N}_.]+)!/gu

/** Sheets, tables and pivots that one part mentions have to exist, and to be one of a kind. */
function checkMentions(parts: Parts, workbook: Tag): void {
  const sheets = at(workbook, 'sheets', 'sheet').map(({ attributes }) => attributes)
  const sheetNames = new Set(sheets.map(({ name = '' }) => unescapeText(name).toLowerCase()))
  const roots = [...parts.bytes.keys()].flatMap((part) => {
    const root = part.endsWith('.xml') && !part.startsWith('customxml/') ? parts.xml(part) : undefined
    return root && root.name !== 'externalLink' ? [{ part, root }] : []
  })
  const tables = roots.filter(({ root }) => root.name === 'table').map(({ root }) => root.attributes)
  const names = at(workbook, 'definedNames', 'definedName').map(({ attributes }) => attributes.name?.toLowerCase())
  const tableNames = tables.map(({ displayName }) => displayName?.toLowerCase())
  for (const repeat of [...repeatsIn(tables.map(({ id }) => id)), ...repeatsIn([...new Set(names), ...tableNames])]) {
    parts.report('tables', 'repeat an id or a name', repeat)
  }
  const cacheIds = everyTag(workbook).map(({ attributes }) => attributes.cacheId)
  for (const { part, root } of roots) {
    const needs = (found: boolean, what: string, detail?: string): void => {
      if (!found) parts.report(part, `mentions a missing ${what}`, detail)
    }
    for (const { name, attributes, text } of everyTag(root)) {
      const { tabId, tableId, cacheId } = attributes
      if (name === 'pivotTableDefinition') needs(cacheIds.includes(cacheId), 'pivot cache', cacheId)
      if (name === 'pivotTable' && tabId)
        needs(
          sheets.some(({ sheetId }) => sheetId === tabId),
          'sheet id',
          tabId,
        )
      if (name === 'tableSlicerCache')
        needs(
          tables.some(({ id }) => id === tableId),
          'table id',
          tableId,
        )
      if (!formulaTags.test(name)) continue
      for (const [, quoted, plain] of text.matchAll(sheetPrefixes)) {
        const scope = (quoted?.replaceAll("''", "'") ?? plain)?.toLowerCase()
        if (scope && !scope.includes('['))
          needs(
            scope.split(':').every((x) => sheetNames.has(x)),
            'sheet',
            text,
          )
      }
      for (const [, table = ''] of text.replace(/"[^"]*"|'[^']*'!/g, '').matchAll(/(?<![!\w.])([A-Za-z_][\w.]*)\[/g)) {
        needs(tableNames.includes(table.toLowerCase()), 'table', text)
      }
    }
  }
}

function checkTitles(parts: Parts): void {
  for (const part of parts.linked('', 'extended-properties')) {
    const [titles] = at(parts.xml(part), 'TitlesOfParts', 'vector')
    const counts = at(parts.xml(part), 'HeadingPairs', 'vector', 'variant', 'i4').map(({ text }) => Number(text))
    const sizes = [Number(titles?.attributes.size), counts.reduce((a, b) => a + b, 0)]
    if (titles && sizes.some((size) => size !== titles.children.length)) parts.report(part, 'miscounts its titles')
  }
}
