import type { Sheet } from '../../store/sheet.js'

/** Where a formula is, as far as that decides what it means. */
export interface FormulaPlace {
  /** The sheet of references that name none. */
  readonly sheet: Sheet | undefined
  /** The row in which the text reads as it does. */
  readonly row: number
  /** For a rule, the column of its first cell. */
  readonly column?: number | undefined
  /** The table that `[@Qty]` means. */
  readonly tableName?: string | undefined
  /** What holds it, to start a message with, where that is no cell. */
  readonly holder?: string | undefined
  /** It holds for several rows, so an edge without `$` is a distance. */
  readonly isFilled?: boolean | undefined
  /** It is the points of a chart series. */
  readonly isSeries?: boolean | undefined
}

/** Gives a formula back as it is if there is nothing to change. Has to work on the file's spelling too. */
export type Rewrite = (formula: string, place: FormulaPlace) => string
