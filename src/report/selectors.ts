import { wholeSheet, type SheetCell } from '../adapter/cells/areas.js'
import type { PlacedCell } from '../adapter/cells/snapshot.js'
import type { Table } from '../adapter/draft/tables.js'
import type { DriverCell, DriverName } from '../adapter/driver.js'
import type { Labelled } from '../adapter/resolve/beside-label.js'
import { findLabelled } from '../adapter/resolve/labels.js'
import { areaOfName, findName as resolveName } from '../adapter/resolve/names.js'
import { findPlainTable, matchDeclaredTable } from '../adapter/resolve/tables.js'
import { captionKey, captionOf, TextSearch } from '../adapter/resolve/text-search.js'
import { formatSheetArea, formatSheetCell, quoteSheetName } from '../formula/sheet-names.js'
import { formatAddress, type SheetArea } from '../grid/address.js'
import { SheetplanError } from '../grid/errors.js'
import { findByLabel, findName, findRange, findTable } from '../plan/refs/selectors.js'
import type { WorkbookLabelSelector, WorkbookRef, WorkbookTableSelector } from '../plan/refs/types.js'
import { isText } from './headers.js'
import { printable } from './text.js'
import type { WorkbookView } from './workbook-view.js'

/** How a model finds something. */
export interface Selected {
  /** The call to write in a model's `find`, such as `findByLabel({ label: 'Interest rate' })`. */
  readonly selector: string
  /** What that call returns. */
  readonly ref: WorkbookRef
}

/** A text that occurs more often than this is no use as a label. */
const MOST_REPEATS = 64

/** Proposes selectors, and tries each with the code that a run uses, so that it finds what it was made for. */
export class Selectors {
  readonly #view: WorkbookView
  readonly #search: IndexedSearch
  readonly #namesByArea = new Map<string, Selected>()

  constructor(view: WorkbookView) {
    this.#view = view
    this.#search = new IndexedSearch(view)
  }

  /** Undefined for a name that cannot be found, such as one whose cells were deleted. */
  async forName(name: DriverName): Promise<(Selected & { area: SheetArea | undefined }) | undefined> {
    const { layout } = this.#view
    const text = name.scope === undefined ? name.name : `${quoteSheetName(name.scope)}!${name.name}`
    if ((await unlessRefused(() => resolveName(layout, text))) !== name) return undefined
    const selected = { selector: `findName(${literal(text)})`, ref: findName(text) }
    const area = await unlessRefused(() => areaOfName(layout, name))
    if (area) this.#namesByArea.set(formatSheetArea(area), selected)
    return { ...selected, area }
  }

  forDeclaredTable(name: string): Selected {
    return { selector: call('findTable', { name }), ref: findTable({ name }) }
  }

  async forHeaderRow(
    sheetName: string,
    run: readonly DriverCell[],
  ): Promise<(Selected & { table: Table }) | undefined> {
    const all = run.filter(isText).map(({ value }) => value.trim())
    const candidates: WorkbookTableSelector[] = [all.slice(0, 3), all].flatMap((headers) => [
      { headers },
      { sheetName, headers },
    ])
    for (const selector of candidates) {
      const table = await unlessRefused(
        () => matchDeclaredTable(this.#view.layout, selector) ?? findPlainTable(this.#search, selector, true),
      )
      if (table?.area.sheetName === sheetName && table.area.top === run[0]?.row && table.area.left === run[0].column) {
        return { selector: call('findTable', selector), ref: findTable(selector), table }
      }
    }
    return undefined
  }

  /** By label if that finds this very cell, else by a name that `forName` has seen, else by address. */
  async forCell(cell: SheetCell): Promise<Selected> {
    const { sheetName, row, column } = cell
    for (const selector of await this.#labelSelectors(cell)) {
      const { area: found, doubt } =
        (await unlessRefused(() => findLabelled(this.#search, findByLabel(selector)))) ?? {}
      if (!doubt && found?.sheetName === sheetName && found.top === row && found.left === column) {
        return { selector: call('findByLabel', selector), ref: findByLabel(selector) }
      }
    }
    const address = { sheetName, address: formatAddress(row, column) }
    const byAddress = { selector: call('findRange', address), ref: findRange(address) }
    return this.#namesByArea.get(formatSheetCell(sheetName, row, column)) ?? byAddress
  }

  async #labelSelectors(cell: SheetCell): Promise<WorkbookLabelSelector[]> {
    const { labels } = this.#view
    const { sheetName } = cell
    const { rowLabel, columnHeader } = labels.of(cell)
    if (!isText(rowLabel) || (await this.#search.find(rowLabel.value, [sheetName])).length > MOST_REPEATS) return []
    const label = rowLabel.value.trim()
    const header = columnHeader?.value
    // A date would have to be given as its serial number, which is no clearer than an address.
    const column =
      typeof header === 'string' ? header.trim() : typeof header === 'number' && header < 10_000 ? header : ''
    const alone = [{ label }, { label, sheetName }]
    const underHeader = column === '' ? [] : alone.map((selector) => ({ ...selector, column }))
    return labels.headersOn(sheetName).isInSeries(cell) ? [...underHeader, ...alone] : [...alone, ...underHeader]
  }
}

/** Many searches of one workbook, for which it pays to index the texts. */
class IndexedSearch extends TextSearch {
  declare readonly view: WorkbookView
  #index: Map<string, PlacedCell[]> | undefined

  override async find(text: string, sheetNames: readonly string[]): Promise<readonly PlacedCell[]> {
    const key = captionKey(text)
    if (String(Number(key)) === key) return super.find(text, sheetNames)
    if (!this.#index) {
      this.#index = new Map()
      for (const sheetName of this.view.layout.sheetNames) {
        for (const cell of this.view.read(wholeSheet(sheetName))) {
          if (typeof cell.value !== 'string') continue
          const own = captionKey(captionOf(cell.value))
          const hits = this.#index.get(own) ?? []
          if (hits.push({ ...cell, sheetName }) === 1) this.#index.set(own, hits)
        }
      }
    }
    return (this.#index.get(key) ?? []).filter((hit) => sheetNames.includes(hit.sheetName))
  }

  /** Only the workbook itself has all the evidence. */
  override besideLabel(label: PlacedCell): Promise<Labelled> {
    return this.view.besideLabel(label)
  }

  /** No one reads the message of a failed try. */
  override suggestions(): Promise<Set<string>> {
    return Promise.resolve(new Set())
  }
}

async function unlessRefused<T>(attempt: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await attempt()
  } catch (thrown) {
    if (thrown instanceof SheetplanError) return undefined
    throw thrown
  }
}

function call(name: string, selector: object): string {
  const members = Object.entries(selector).map(([key, value]) => `${key}: ${literal(value)}`)
  return `${name}({ ${members.join(', ')} })`
}

function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`
  return typeof value === 'string' ? `'${printable(value.replace(/['\\]/g, '\\$&'))}'` : String(value)
}
