import type { XmlElement } from './xml/element.js'

/** The cell that holds the text of a shared formula. */
export interface SharedMaster {
  readonly row: number
  readonly column: number
  readonly text: string
}

/** What reading has found out about a sheet's rows, so that saving need not look at all of them again. */
export interface RowFacts {
  /** The rows are in ascending order, and each cell is in the row that its address names. */
  readonly inOrder: boolean
  /** By `si`. Undefined where the file has used one `si` for several formulas. */
  readonly masters: ReadonlyMap<string, SharedMaster | undefined>
}

export const NO_ROWS: RowFacts = { inOrder: true, masters: new Map() }

/** Where a sheet is in the file. */
export interface SheetPart {
  /** Undefined for a sheet that the workbook lists without a part, as it does old macro modules. */
  readonly name: string | undefined
  /** Its `<sheet>` in the workbook's part. */
  readonly entry: XmlElement
  readonly rows: RowFacts
}
