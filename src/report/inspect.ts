import { sizeOf, wholeSheet, type SheetCell } from '../adapter/cells/areas.js'
import type { Table } from '../adapter/draft/tables.js'
import type { DriverCell } from '../adapter/driver.js'
import { AreaPool } from '../adapter/dependencies/area-pool.js'
import { ReferenceReader } from '../adapter/dependencies/reference-reader.js'
import { findSheet } from '../adapter/resolve/lookup.js'
import { formatArea, heightOf, type Area } from '../grid/address.js'
import type { DateSystem } from '../grid/dates.js'
import { looseKey } from '../grid/matching.js'
import { isUnproven } from '../grid/values.js'
import type { WorkbookRunAdapter } from '../run/adapter-types.js'
import { isText } from './headers.js'
import { Selectors, type Selected } from './selectors.js'
import { bestOf } from './text.js'
import { WorkbookView, type CellDescription } from './workbook-view.js'

/** Options of `inspectWorkbook`. */
export interface InspectOptions {
  /** The most entries in each list; 200 by default. Lone inputs that formulas read, and final results, are kept first. */
  readonly limit?: number
  /** Lists only what is on this sheet. */
  readonly sheetName?: string | undefined
  /** Lists only what has this text in its name or label. */
  readonly find?: string | undefined
}

/** A sheet and its size. */
export interface InspectedSheet {
  /** Its name. */
  readonly name: string
  /** The area in use; left out for an empty sheet. */
  readonly range?: string
  /** How many cells are filled. */
  readonly cells: number
  /** How many of them hold a formula. */
  readonly formulas: number
  /** How many of them are unproven. */
  readonly unproven: number
}

/** A declared table, or plain cells under a header row. */
export interface InspectedTable extends Selected {
  /** Left out for plain cells under a header row. */
  readonly name?: string
  /** Its sheet. */
  readonly sheetName: string
  /** Its cells, header row included. */
  readonly range: string
  /** Its headers. */
  readonly columns: readonly string[]
}

/** A defined name. One that a model could not find, such as one whose cells were deleted, is not listed. */
export interface InspectedName extends Selected {
  /** The name. */
  readonly name: string
  /** What it stands for. */
  readonly formula: string
  /** The value of a name for one cell, in its number format. */
  readonly text?: string
}

/** A labelled cell. */
export interface InspectedCell extends CellDescription, Selected {}

/** What a model could find in a workbook. Plain data. */
export interface WorkbookInspection {
  /** The year from which its dates count. */
  readonly dateSystem: DateSystem
  /** Its sheets, in order. */
  readonly sheets: readonly InspectedSheet[]
  /** Its tables. */
  readonly tables: readonly InspectedTable[]
  /** Its defined names. */
  readonly names: readonly InspectedName[]
  /** Labelled constants: figures, and texts that a formula reads. */
  readonly inputs: readonly InspectedCell[]
  /** Labelled formulas. */
  readonly outputs: readonly InspectedCell[]
  /** How many entries of each list were cut. */
  readonly omitted: Readonly<Record<'tables' | 'names' | 'inputs' | 'outputs', number>>
}

interface Scope {
  readonly view: WorkbookView
  readonly selectors: Selectors
  readonly sheetNames: readonly string[]
  readonly limit: number
  readonly matches: (...texts: unknown[]) => boolean
}

/** The rest of a longer sheet is not searched for tables of plain cells. */
const HEADER_ROWS_TRIED = 200

/**
 * Lists sheets, tables, names, and labelled inputs and outputs, each with a selector that was tried and finds it.
 *
 * @example
 * ```ts
 * import { inspectWorkbook } from 'sheetplan/testing'
 * import { createWorkbook } from 'sheetplan/workbook'
 *
 * const book = await createWorkbook({ sheets: { Loan: [['Rate', 0.04]] } })
 * console.log(await inspectWorkbook(book.adapter))
 * ```
 */
export async function inspectWorkbook(
  adapter: WorkbookRunAdapter,
  { limit = 200, sheetName, find = '' }: InspectOptions = {},
): Promise<WorkbookInspection> {
  const view = await WorkbookView.of(adapter)
  const sheetNames = sheetName === undefined ? view.layout.sheetNames : [findSheet(view.layout, sheetName)]
  const key = looseKey(find)
  const matches = (...texts: unknown[]): boolean => key === '' || looseKey(texts.join(' ')).includes(key)
  const scope = { view, selectors: new Selectors(view), sheetNames, limit, matches }

  const [tables, names] = [await listTables(scope), await listNames(scope)]
  const { inputs, outputs } = findLabelledCells(scope)
  const cut = ({ length }: readonly unknown[]): number => Math.max(0, length - limit)
  return {
    dateSystem: view.layout.dateSystem ?? '1900',
    sheets: sheetNames.map((name) => measureSheet(name, view.read(wholeSheet(name)))),
    tables: tables.slice(0, limit),
    names: names.listed,
    inputs: await describeBest(inputs, scope),
    outputs: await describeBest(outputs, scope),
    omitted: { tables: cut(tables), names: names.omitted, inputs: cut(inputs), outputs: cut(outputs) },
  }
}

function measureSheet(name: string, cells: readonly DriverCell[]): InspectedSheet {
  const area = { top: cells[0]?.row ?? 0, left: Infinity, bottom: cells.at(-1)?.row ?? 0, right: 0 }
  let [formulas, unproven] = [0, 0]
  for (const { column, formula, value } of cells) {
    area.left = Math.min(area.left, column)
    area.right = Math.max(area.right, column)
    if (formula !== undefined) formulas++
    if (isUnproven(value)) unproven++
  }
  return { name, ...(cells.length > 0 && { range: formatArea(area) }), cells: cells.length, formulas, unproven }
}

async function listTables({ view, selectors, sheetNames, matches }: Scope): Promise<InspectedTable[]> {
  const entry = ({ area, columnNames }: Table): Omit<InspectedTable, keyof Selected> => ({
    sheetName: area.sheetName,
    range: formatArea(area),
    columns: columnNames,
  })
  const tables: InspectedTable[] = view.layout.tables
    .filter(({ area }) => sheetNames.includes(area.sheetName))
    .map((table) => ({ name: table.name, ...entry(table), ...selectors.forDeclaredTable(table.name) }))
  for (const sheetName of sheetNames) {
    for (const run of view.labels.headersOn(sheetName).rows.slice(0, HEADER_ROWS_TRIED)) {
      const corner = { ...(run[0] as DriverCell), sheetName }
      if (run.length < 2 || !run.every(isText) || view.labels.tableAt(corner)) continue
      if (!view.at({ ...corner, row: corner.row + 1 })) continue
      const found = await selectors.forHeaderRow(sheetName, run)
      if (found && heightOf(found.table.area) > 1)
        tables.push({ ...entry(found.table), selector: found.selector, ref: found.ref })
    }
  }
  return tables.filter(({ name, columns }) => matches(name, columns))
}

async function listNames({
  view,
  selectors,
  sheetNames,
  matches,
  limit,
}: Scope): Promise<{ listed: InspectedName[]; omitted: number }> {
  const listed: InspectedName[] = []
  let omitted = 0
  const isWholeBook = sheetNames.length === view.layout.sheetNames.length
  for (const defined of view.layout.names) {
    const { name, formula } = defined
    // Old models carry hundreds of dead names, and a spreadsheet program keeps print areas and filters as names.
    if (formula.includes('#REF!') || name.startsWith('_xl') || !matches(name)) continue
    if (listed.length >= limit && isWholeBook) {
      omitted++
      continue
    }
    const found = await selectors.forName(defined)
    if (!found || (!isWholeBook && found.area?.sheetName !== sheetNames[0])) continue
    const { area, ...selected } = found
    const [cell] =
      area && sizeOf(area) === 1 ? await view.describe([{ ...area, row: area.top, column: area.left }]) : []
    if (listed.length < limit) listed.push({ name, formula, ...(cell && { text: cell.text }), ...selected })
    else omitted++
  }
  return { listed, omitted }
}

interface Candidate extends SheetCell, Area {
  readonly isText: boolean
  readonly isInSeries: boolean
  isRead: boolean
}

function findLabelledCells({ view, sheetNames, matches }: Scope): Record<'inputs' | 'outputs', Candidate[]> {
  const inputs: Candidate[] = []
  const outputs: Candidate[] = []
  const pools = new Map<string, AreaPool<Candidate>>()
  for (const sheetName of sheetNames) {
    const headers = view.labels.headersOn(sheetName)
    const captions = new Set(headers.rows.flat())
    const onSheet: Candidate[] = []
    for (const cell of view.read(wholeSheet(sheetName))) {
      const { row, column, value, formula } = cell
      const place = { sheetName, row, column }
      if (cell.spilled || headers.isPeriod(cell) || view.labels.tableAt(place)) continue
      const label = view.labels.textToTheLeft(place)
      if (!label || !matches(label.value, headers.above(cell)?.value)) continue
      const isText = typeof value === 'string'
      // A text with a cell after it is a label, and one in a row of headers is a header.
      if (isText && (view.at({ ...place, column: column + 1 }) || captions.has(cell))) continue
      const isInSeries = headers.isInSeries(cell) || headers.above(cell) !== undefined
      const candidate = {
        sheetName,
        row,
        column,
        top: row,
        left: column,
        bottom: row,
        right: column,
        isText,
        isInSeries,
        isRead: false,
      }
      onSheet.push(candidate)
      ;(formula === undefined ? inputs : outputs).push(candidate)
    }
    pools.set(sheetName, new AreaPool(onSheet))
  }
  if (inputs.length + outputs.length > 0) markRead(view, pools)
  return { inputs: inputs.filter(({ isText, isRead }) => isRead || !isText), outputs }
}

function markRead(view: WorkbookView, pools: Map<string, AreaPool<Candidate>>): void {
  const references = new ReferenceReader(view.layout)
  for (const sheetName of view.layout.sheetNames) {
    for (const { row, column, formula } of view.read(wholeSheet(sheetName))) {
      if (formula === undefined) continue
      for (const area of references.readsOf(formula, { sheetName, row, column }).areas) {
        pools.get(area.sheetName)?.take(area, (candidate) => (candidate.isRead = true))
      }
    }
  }
}

async function describeBest(candidates: Candidate[], { view, selectors, limit }: Scope): Promise<InspectedCell[]> {
  const best = bestOf(candidates, limit, (cell) => {
    const isInput = view.at(cell)?.formula === undefined
    return isInput ? (cell.isRead ? 0 : 2) + Number(cell.isInSeries) : (cell.isInSeries ? 2 : 0) + Number(cell.isRead)
  })
  const cells: InspectedCell[] = []
  for (const [i, description] of (await view.describe(best)).entries()) {
    cells.push({ ...description, ...(await selectors.forCell(best[i] as Candidate)) })
  }
  return cells
}
