import type { CellRangeRef } from '../../grid/address.js'
import type { LiteralInput } from '../../grid/values.js'
import type { FormulaForm, NumberFormatRecord } from './record-types.js'
import type { CellAlignment, CellBorders, CellFill, CellFont, CellProtection } from './style-types.js'

/**
 * An op on the content or the format of cells.
 * @inline
 */
export type CellAndFormatOp =
  | {
      /** Puts a value in a cell. */
      readonly kind: 'setCellValue'
      /** The cell, such as `B2`. */
      readonly address: string
      /** The sheet's name, never quoted. */
      readonly sheetName: string
      /** The value. A string is always text. */
      readonly value: LiteralInput
      /** Whether a `null` was put there on purpose. */
      readonly authoredBlank?: boolean
    }
  | {
      /** Puts a formula in a cell. */
      readonly kind: 'setCellFormula'
      /** The cell, such as `B2`. */
      readonly address: string
      /** The sheet's name, never quoted. */
      readonly sheetName: string
      /** Formula text. */
      readonly formula: string
      /** How a formula that is put back or filled on was held. Without it, the formula is entered as if typed. */
      readonly form?: FormulaForm
    }
  | {
      /** Sets a cell's number format. */
      readonly kind: 'setCellFormat'
      /** The cell, such as `B2`. */
      readonly address: string
      /** The sheet's name, never quoted. */
      readonly sheetName: string
      /** A number format code; `null` for General. */
      readonly format: string | null
    }
  | {
      /** Empties a cell, and keeps its format. */
      readonly kind: 'clearCell'
      /** The cell, such as `B2`. */
      readonly address: string
      /** The sheet's name, never quoted. */
      readonly sheetName: string
    }
  | {
      /** Declares a style. */
      readonly kind: 'upsertCellStyle'
      /** A style that `setStyleRange` can name. */
      readonly style: {
        /** Its id. */
        readonly id: string
        /** The background. */
        readonly fill?: CellFill
        /** The font. */
        readonly font?: CellFont
        /** The alignment. */
        readonly alignment?: CellAlignment
        /** The edges. */
        readonly borders?: CellBorders
        /** Locking and hiding. */
        readonly protection?: CellProtection
      }
    }
  | {
      /** Declares a number format. */
      readonly kind: 'upsertCellNumberFormat'
      /** The number format. */
      readonly format: NumberFormatRecord
    }
  | {
      /** Gives cells a declared style. */
      readonly kind: 'setStyleRange'
      /** The cells concerned. */
      readonly range: CellRangeRef
      /** The style that replaces the cells' own. */
      readonly styleId: string
    }
  | {
      /** Gives cells a declared number format. */
      readonly kind: 'setFormatRange'
      /** The cells concerned. */
      readonly range: CellRangeRef
      /** The number format that replaces the cells' own. */
      readonly formatId: string
    }
  | {
      /** Records how far a result spills. */
      readonly kind: 'upsertSpillRange'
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
      /** Forgets a spill. */
      readonly kind: 'deleteSpillRange'
      /** The cell, such as `B2`. */
      readonly address: string
      /** The sheet's name, never quoted. */
      readonly sheetName: string
    }
