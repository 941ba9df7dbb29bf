import type { Area } from '../../grid/address.js'
import type { DateSystem } from '../../grid/dates.js'
import { sameSheetName } from '../../grid/formula-rewrite.js'
import type { CellValue } from '../../grid/values.js'
import { Journal } from './journal.js'
import type { Sheet } from './sheet.js'

export interface DefinedName {
  readonly name: string
  /** As a user would type it. Relative references are as seen from A1, and wrap around the grid. */
  readonly formula: string
  readonly scope: Sheet | undefined
}

export interface TableColumn {
  readonly name: string
  /** A calculated column's formula, as it reads in the first data row. */
  readonly formula?: string | undefined
}

export interface Table {
  readonly name: string
  readonly sheet: Sheet
  /** With the header and totals rows. */
  readonly area: Area
  readonly headerRow: boolean
  readonly totalsRow: boolean
  readonly columns: readonly TableColumn[]
  /** Its filter has criteria. */
  readonly filtered: boolean
}

/** What formulas can name. Never changed in place, so its identity says whether compiled formulas still hold. */
export interface Layout {
  readonly sheets: readonly Sheet[]
  readonly names: readonly DefinedName[]
  readonly tables: readonly Table[]
}

/** What a file has stored of a workbook that it links to. */
export interface ExternalBook {
  /** Values by `cellKey`; undefined for a sheet of which nothing is stored. */
  readonly sheets: readonly { readonly name: string; readonly values: ReadonlyMap<number, CellValue> | undefined }[]
  readonly names: readonly { readonly name: string; readonly formula: string }[]
}

/** What a file says of its results: `stale` asks for all anew, and `incomplete` was saved with calculation left to do. */
export type StoredResults = 'current' | 'stale' | 'incomplete'

/** A workbook as calculation sees it, with nothing of its file. */
export class Book {
  readonly journal = new Journal()
  layout: Layout = { sheets: [], names: [], tables: [] }
  dateSystem: DateSystem = '1900'
  /** Set when the workbook allows cycles. */
  iteration: { readonly count: number; readonly delta: number } | undefined
  /** Set when the workbook rounds results to the digits that they show. Gives a cell's number format. */
  roundingFormat: ((sheet: Sheet, row: number, column: number) => string | null) | undefined
  /** `[1]` in a formula is the first of these. Undefined where the link is not to a workbook. */
  externalBooks: readonly (ExternalBook | undefined)[] = []

  sheet(name: string): Sheet | undefined {
    const { sheets } = this.layout
    return sheets.find((sheet) => sheet.name === name) ?? sheets.find((sheet) => sameSheetName(sheet.name, name))
  }

  /** Also to be called, with no change, after a sheet is renamed or its rows or columns are shifted. */
  changeLayout(change: Partial<Layout> = {}): void {
    this.journal.assign<Book, 'layout'>(this, 'layout', { ...this.layout, ...change })
  }
}
