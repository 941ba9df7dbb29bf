import type { CellRangeRef } from '../../grid/address.js'
import type { AxisEntry } from './record-types.js'

/**
 * An op on the rows, columns and layout of a sheet.
 * @inline
 */
export type GridOp =
  | {
      /** Inserts rows. */
      readonly kind: 'insertRows'
      /** The layout of the new rows or columns. */
      readonly entries?: readonly AxisEntry[]
      /** The first of them, from 0. */
      readonly start: number
      /** How many. */
      readonly count: number
      /** The sheet's name, never quoted. */
      readonly sheetName: string
    }
  | {
      /** Inserts columns. */
      readonly kind: 'insertColumns'
      /** The layout of the new rows or columns. */
      readonly entries?: readonly AxisEntry[]
      /** The first of them, from 0. */
      readonly start: number
      /** How many. */
      readonly count: number
      /** The sheet's name, never quoted. */
      readonly sheetName: string
    }
  | {
      /** Deletes rows. */
      readonly kind: 'deleteRows'
      /** The first of them, from 0. */
      readonly start: number
      /** How many. */
      readonly count: number
      /** The sheet's name, never quoted. */
      readonly sheetName: string
    }
  | {
      /** Deletes columns. */
      readonly kind: 'deleteColumns'
      /** The first of them, from 0. */
      readonly start: number
      /** How many. */
      readonly count: number
      /** The sheet's name, never quoted. */
      readonly sheetName: string
    }
  | {
      /** Moves rows. */
      readonly kind: 'moveRows'
      /** Where the first of them ends up, from 0. */
      readonly target: number
      /** The first of them, from 0. */
      readonly start: number
      /** How many. */
      readonly count: number
      /** The sheet's name, never quoted. */
      readonly sheetName: string
    }
  | {
      /** Moves columns. */
      readonly kind: 'moveColumns'
      /** Where the first of them ends up, from 0. */
      readonly target: number
      /** The first of them, from 0. */
      readonly start: number
      /** How many. */
      readonly count: number
      /** The sheet's name, never quoted. */
      readonly sheetName: string
    }
  | {
      /** Inserts blank cells at the top of a range. Its other cells move down, and nothing outside it moves. */
      readonly kind: 'insertCells'
      /** The cells that take part. Its last `count` rows must be blank. */
      readonly range: CellRangeRef
      /** How many rows of cells. */
      readonly count: number
    }
  | {
      /** Deletes cells at the top of a range. Its other cells move up, and nothing outside it moves. */
      readonly kind: 'deleteCells'
      /** The cells that take part. Its last `count` rows end up blank. */
      readonly range: CellRangeRef
      /** How many rows of cells. */
      readonly count: number
    }
  | {
      /** Makes the formulas, names, charts and rules that cover all the rows of a list cover other rows. */
      readonly kind: 'resizeRanges'
      /** The list's data rows as they were. */
      readonly range: CellRangeRef
      /** The first row that they are to cover, from 0. */
      readonly start: number
      /** How many rows they are to cover. */
      readonly count: number
      /** With `column`, read columns for rows throughout. */
      readonly axis?: 'row' | 'column'
    }
  | {
      /** Removes the links, notes and pictures of a range, and shows its rows. */
      readonly kind: 'clearExtras'
      /** The cells concerned. */
      readonly range: CellRangeRef
    }
  | {
      /** Puts the rows of a range in another order, with their formats, links and notes. */
      readonly kind: 'sortCells'
      /** The records, without their header and totals. */
      readonly range: CellRangeRef
      /** For each row of the result, the row that goes there, counted from 0 within the range. */
      readonly order: readonly number[]
      /** The columns whose contents stay where they are, such as a running balance, counted from 0 within the range. */
      readonly fixedColumns?: readonly number[]
    }
  | {
      /** Gives a range the formats, merges, conditional formats and validations of another, repeated to fill it. */
      readonly kind: 'copyFormats'
      /** The cells that get them. */
      readonly range: CellRangeRef
      /** The cells that have them. */
      readonly source: CellRangeRef
      /** Also copies notes, links, and the rich text of cells that now read the same as their source. */
      readonly withExtras?: boolean
    }
  | {
      /** Sizes or hides rows. */
      readonly kind: 'updateRowMetadata'
      /** The height or width; `null` for the default. */
      readonly size: number | null
      /** Whether they are hidden; `null` for the default. */
      readonly hidden: boolean | null
      /** The first of them, from 0. */
      readonly start: number
      /** How many. */
      readonly count: number
      /** The sheet's name, never quoted. */
      readonly sheetName: string
    }
  | {
      /** Sizes or hides columns. */
      readonly kind: 'updateColumnMetadata'
      /** The height or width; `null` for the default. */
      readonly size: number | null
      /** Whether they are hidden; `null` for the default. */
      readonly hidden: boolean | null
      /** The first of them, from 0. */
      readonly start: number
      /** How many. */
      readonly count: number
      /** The sheet's name, never quoted. */
      readonly sheetName: string
    }
  | {
      /** Freezes the first rows and columns. */
      readonly kind: 'setFreezePane'
      /** The sheet's name, never quoted. */
      readonly sheetName: string
      /** How many rows. */
      readonly rows: number
      /** How many columns. */
      readonly cols: number
    }
  | {
      /** Unfreezes a sheet. */
      readonly kind: 'clearFreezePane'
      /** The sheet's name, never quoted. */
      readonly sheetName: string
    }
  | {
      /** Merges cells. */
      readonly kind: 'mergeCells'
      /** The cells concerned. */
      readonly range: CellRangeRef
    }
  | {
      /** Undoes the merges that a range meets. */
      readonly kind: 'unmergeCells'
      /** The cells concerned. */
      readonly range: CellRangeRef
    }
