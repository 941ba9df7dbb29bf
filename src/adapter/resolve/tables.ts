import { formatSheetArea } from '../../formula/sheet-names.js'
import { areaHasCell, type SheetArea } from '../../grid/address.js'
import { looseKey, matchByName } from '../../grid/matching.js'
import type { WorkbookTableSelector } from '../../plan/refs/types.js'
import { wholeRows } from '../cells/areas.js'
import type { BookView } from '../draft/draft.js'
import { showTable, type Table } from '../draft/tables.js'
import type { DriverCell, WorkbookLayout } from '../driver.js'
import { headerRunsOf } from './header-runs.js'
import { atMostOne, findColumn, isNotFound, matchSheet, notFound, sheetsToSearch } from './lookup.js'
import { areaOfName, matchName } from './names.js'
import { measureTable } from './table-extent.js'
import { captionOf, type TextSearch } from './text-search.js'

interface HeaderRow {
  readonly area: SheetArea
  readonly columnNames: readonly string[]
}

const quoted = (texts: readonly string[]): string => texts.map((text) => JSON.stringify(text)).join(', ')

function describe({ name, sheetName, headers }: WorkbookTableSelector): string {
  const parts = [
    name && JSON.stringify(name),
    headers && `with the headers ${quoted(headers)}`,
    sheetName && `on sheet ${sheetName}`,
  ]
  return ['table', ...parts.filter(Boolean)].join(' ')
}

/** Those that have every header exactly, or failing that, loosely. */
function withHeaders<T extends Pick<Table, 'columnNames'>>(candidates: readonly T[], headers: readonly string[]): T[] {
  const exact = candidates.filter(({ columnNames }) => headers.every((header) => columnNames.includes(header)))
  if (exact.length > 0) return exact
  const keys = headers.map(looseKey)
  return candidates.filter(({ columnNames }) => {
    const present = new Set(columnNames.map(looseKey))
    return keys.every((key) => present.has(key))
  })
}

/** `sheetName` must be exact here. */
export function matchDeclaredTable(layout: WorkbookLayout, selector: WorkbookTableSelector): Table | undefined {
  const { name, sheetName, headers } = selector
  let tables = layout.tables.filter(({ area }) => sheetName === undefined || area.sheetName === sheetName)
  if (name !== undefined) tables = matchByName(name, tables, (table) => table.name)
  if (headers) tables = withHeaders(tables, headers)
  return atMostOne(tables, describe(selector), (table) => `${table.name} at ${formatSheetArea(table.area)}`)
}

/**
 * The table of plain cells that a selector stands for. A name rules these out, except on an engine that has no
 * tables: there the headers decide, or else a defined name or a sheet of that name.
 */
export async function findPlainTable(
  search: TextSearch,
  selector: WorkbookTableSelector,
  hasTables: boolean,
): Promise<Table> {
  const { view } = search
  const { layout } = view
  const { name, headers } = selector
  const sheetNames = sheetsToSearch(layout, selector.sheetName)
  let found: HeaderRow | undefined
  if (name === undefined || !hasTables) {
    if (headers) {
      const rows = await headerRowsWith(search, headers, sheetNames)
      found = atMostOne(
        rows,
        describe(selector),
        ({ area }) => formatSheetArea(area),
        'Give a sheetName or more headers.',
      )
    } else {
      const defined = name === undefined ? undefined : matchName(layout, name)
      const area = defined && areaOfName(layout, defined)
      const sheetName = selector.sheetName === undefined ? matchSheet(layout, name ?? '') : sheetNames[0]
      if (area) found = headerRowOf(area.sheetName, await view.read({ ...area, bottom: area.top }))
      else if (sheetName !== undefined) found = await firstHeaderRow(search, sheetName)
    }
  }
  if (found) return measureTable(view, found.area, found.columnNames)
  throw await whyNotFound(search, selector, sheetNames, hasTables)
}

async function headerRowsWith(
  search: TextSearch,
  headers: readonly string[],
  sheetNames: readonly string[],
): Promise<HeaderRow[]> {
  const { view } = search
  const anchor = headers.find((header) => Number.isNaN(Number(header))) ?? headers[0] ?? ''
  const keys = headers.map(looseKey)
  const unbroken = new Map<string, HeaderRow>()
  const withGaps = new Map<string, HeaderRow>()
  for (const { sheetName, row, column } of await search.find(anchor, sheetNames)) {
    if (isInDeclaredTable(view, sheetName, row, column)) continue
    const cells = await view.read(wholeRows(sheetName, row, row))
    const runs = await headerRunsOf(
      view,
      sheetName,
      cells.filter((cell) => !isInDeclaredTable(view, sheetName, row, cell.column)),
    )
    const holdsHeader = (run: DriverCell[]): boolean =>
      run.some(({ value }) => keys.includes(looseKey(captionOf(value))))
    const own = runs.find((run) => run.some((cell) => cell.column === column)) ?? []
    const spread = runs.slice(runs.findIndex(holdsHeader), runs.findLastIndex(holdsHeader) + 1).flat()
    for (const [rows, run] of [
      [unbroken, own],
      [withGaps, spread],
    ] as const) {
      const header = headerRowOf(sheetName, run)
      if (header) rows.set(formatSheetArea(header.area), header)
    }
  }
  const rows = withHeaders([...unbroken.values()], headers)
  return rows.length > 0 ? rows : withHeaders([...withGaps.values()], headers)
}

function isInDeclaredTable({ layout }: BookView, sheetName: string, row: number, column: number): boolean {
  return layout.tables.some(({ area }) => area.sheetName === sheetName && areaHasCell(area, row, column))
}

export function headerRowOf(sheetName: string, cells: readonly DriverCell[]): HeaderRow | undefined {
  const [first, last] = [cells[0], cells.at(-1)]
  if (!first || !last) return undefined
  const columnNames = new Array<string>(last.column - first.column + 1).fill('')
  for (const { column, value } of cells) columnNames[column - first.column] = captionOf(value)
  return { area: { sheetName, top: first.row, left: first.column, bottom: first.row, right: last.column }, columnNames }
}

/** The first row with two texts side by side, which passes over titles; failing that, the first with any text. */
async function firstHeaderRow(search: TextSearch, sheetName: string): Promise<HeaderRow | undefined> {
  const texts = await search.textsOf(sheetName)
  const isPaired = ({ row, column }: DriverCell, i: number): boolean =>
    texts[i + 1]?.row === row && texts[i + 1]?.column === column + 1
  const start = texts.find(isPaired) ?? texts[0]
  if (!start) return undefined
  const runs = await headerRunsOf(
    search.view,
    sheetName,
    await search.view.read(wholeRows(sheetName, start.row, start.row)),
  )
  return headerRowOf(sheetName, runs.find((run) => run.some((cell) => cell.column === start.column)) ?? [])
}

async function whyNotFound(
  search: TextSearch,
  selector: WorkbookTableSelector,
  sheetNames: readonly string[],
  hasTables: boolean,
): Promise<Error> {
  const { name, headers = [] } = selector
  const { tables } = search.view.layout
  const what = describe(selector)
  if (name !== undefined && hasTables) {
    const [table] = matchByName(name, tables, (one) => one.name)
    if (!table)
      return notFound(
        what,
        name,
        tables.map((one) => one.name),
      )
    try {
      for (const header of headers) findColumn(table, header)
    } catch (thrown) {
      if (isNotFound(thrown)) return thrown
    }
    return notFound(`${what}: ${showTable(table)} is on sheet ${table.area.sheetName}`)
  }
  for (const header of headers) {
    if ((await search.find(header, sheetNames)).length > 0) continue
    const texts = [...tables.flatMap((table) => table.columnNames), ...(await search.suggestions(sheetNames))]
    return notFound(`${what}: no cell reads ${JSON.stringify(header)}`, header, texts)
  }
  if (headers.length > 0) return notFound(`${what}: no one row holds them all`)
  return notFound(name === undefined ? what : `${what}: the engine has no tables, so give the table's headers`)
}
