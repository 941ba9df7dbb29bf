import type { CellRangeRef } from '../../grid/address.js'
import type { ChartRecord, CommentThread, ImageRecord, PivotValue, ShapeRecord } from './record-types.js'

/**
 * An op on what is drawn on a sheet or attached to a cell.
 * @inline
 */
export type ObjectOp =
  | {
      /** Adds or changes a comment thread. */
      readonly kind: 'upsertCommentThread'
      /** The thread. */
      readonly thread: CommentThread
    }
  | {
      /** Deletes a comment thread. */
      readonly kind: 'deleteCommentThread'
      /** The cell, such as `B2`. */
      readonly address: string
      /** The sheet's name, never quoted. */
      readonly sheetName: string
    }
  | {
      /** Adds or changes a note. */
      readonly kind: 'upsertNote'
      /** The note. */
      readonly note: {
        /** The cell, such as `B2`. */
        readonly address: string
        /** The sheet's name, never quoted. */
        readonly sheetName: string
        /** Its text. */
        readonly text: string
      }
    }
  | {
      /** Deletes a note. */
      readonly kind: 'deleteNote'
      /** The cell, such as `B2`. */
      readonly address: string
      /** The sheet's name, never quoted. */
      readonly sheetName: string
    }
  | {
      /** Adds or changes a pivot table. */
      readonly kind: 'upsertPivotTable'
      /** Its data. */
      readonly source: CellRangeRef
      /** The columns that make its rows. */
      readonly groupBy: readonly string[]
      /** What it summarises. */
      readonly values: readonly PivotValue[]
      /** Its name. */
      readonly name: string
      /** The cell, such as `B2`. */
      readonly address: string
      /** The sheet's name, never quoted. */
      readonly sheetName: string
      /** How many rows. */
      readonly rows: number
      /** How many columns. */
      readonly cols: number
    }
  | {
      /** Deletes a pivot table. */
      readonly kind: 'deletePivotTable'
      /** The cell, such as `B2`. */
      readonly address: string
      /** The sheet's name, never quoted. */
      readonly sheetName: string
    }
  | {
      /** Adds or changes a chart. */
      readonly kind: 'upsertChart'
      /** The chart. */
      readonly chart: ChartRecord
    }
  | {
      /** Deletes a chart. */
      readonly kind: 'deleteChart'
      /** Its id. */
      readonly id: string
    }
  | {
      /** Adds or changes a picture. */
      readonly kind: 'upsertImage'
      /** The picture. */
      readonly image: ImageRecord
    }
  | {
      /** Deletes a picture. */
      readonly kind: 'deleteImage'
      /** Its id. */
      readonly id: string
    }
  | {
      /** Adds or changes a shape. */
      readonly kind: 'upsertShape'
      /** The shape. */
      readonly shape: ShapeRecord
    }
  | {
      /** Deletes a shape. */
      readonly kind: 'deleteShape'
      /** Its id. */
      readonly id: string
    }
