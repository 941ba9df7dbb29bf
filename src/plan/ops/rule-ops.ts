import type { CellRangeRef } from '../../grid/address.js'
import type { ConditionalFormat, DataValidation } from './record-types.js'

/**
 * An op on what protects, filters, sorts, validates or highlights cells.
 * @inline
 */
export type RuleOp =
  | {
      /** Protects a sheet. */
      readonly kind: 'setSheetProtection'
      /** The sheet and how it is protected. */
      readonly protection: {
        /** The sheet's name, never quoted. */
        readonly sheetName: string
        /** Whether formulas are hidden too. */
        readonly hideFormulas?: boolean
        /** The attributes of the protection in an xlsx file. */
        readonly xmlAttributes?: unknown
      }
    }
  | {
      /** Unprotects a sheet. */
      readonly kind: 'clearSheetProtection'
      /** The sheet's name, never quoted. */
      readonly sheetName: string
    }
  | {
      /** Protects a range. */
      readonly kind: 'upsertRangeProtection'
      /** The range and how it is protected. */
      readonly protection: {
        /** Its id. */
        readonly id: string
        /** The cells concerned. */
        readonly range: CellRangeRef
        /** Whether formulas are hidden too. */
        readonly hideFormulas?: boolean
      }
    }
  | {
      /** Unprotects a range. */
      readonly kind: 'deleteRangeProtection'
      /** Its id. */
      readonly id: string
      /** The sheet's name, never quoted. */
      readonly sheetName: string
    }
  | {
      /** Puts a filter on a range. */
      readonly kind: 'setFilter'
      /** The sheet's name, never quoted. */
      readonly sheetName: string
      /** The filtered cells. */
      readonly range: {
        /** The sheet's name, never quoted. */
        readonly sheetName: string
        /** The top left cell, such as `A1`. */
        readonly startAddress: string
        /** The bottom right cell. */
        readonly endAddress: string
        /** An engine's filter criteria. */
        readonly criteria?: unknown
      }
    }
  | {
      /** Removes a filter. */
      readonly kind: 'clearFilter'
      /** The sheet's name, never quoted. */
      readonly sheetName: string
      /** The cells concerned. */
      readonly range: CellRangeRef
    }
  | {
      /** Records how a range is sorted. */
      readonly kind: 'setSort'
      /** The sheet's name, never quoted. */
      readonly sheetName: string
      /** The cells concerned. */
      readonly range: CellRangeRef
      /** What to sort by, first key first. */
      readonly keys: readonly {
        /** A cell of the key's column. */
        readonly keyAddress: string
        /** Ascending or descending. */
        readonly direction: 'asc' | 'desc'
      }[]
    }
  | {
      /** Forgets how a range is sorted. */
      readonly kind: 'clearSort'
      /** The sheet's name, never quoted. */
      readonly sheetName: string
      /** The cells concerned. */
      readonly range: CellRangeRef
    }
  | {
      /** Validates a range. */
      readonly kind: 'setDataValidation'
      /** The validation. */
      readonly validation: DataValidation
    }
  | {
      /** Removes the validation of a range. */
      readonly kind: 'clearDataValidation'
      /** The sheet's name, never quoted. */
      readonly sheetName: string
      /** The cells concerned. */
      readonly range: CellRangeRef
    }
  | {
      /** Adds or changes a conditional format. */
      readonly kind: 'upsertConditionalFormat'
      /** The conditional format. */
      readonly format: ConditionalFormat
    }
  | {
      /** Deletes a conditional format. */
      readonly kind: 'deleteConditionalFormat'
      /** Its id. */
      readonly id: string
      /** The sheet's name, never quoted. */
      readonly sheetName: string
    }
