import type { LiteralInput } from '../../grid/values.js'
import type { WorkbookFormulaOperand } from '../formulas/types.js'
import type { CellStylePatch, Kind, WithFormula, WithValue, WorkbookOp } from '../ops/types.js'
import type { WorkbookRef, WorkbookRowsRef, WorkbookTableRef } from '../refs/types.js'

interface Targeted<K extends string, Ref> extends Kind<K> {
  /** The cells to change. */
  readonly target: Ref
}

/** Options of `format`. */
export interface WorkbookFormatOptions {
  /** A change to the cells' style. */
  readonly style?: CellStylePatch
  /** A number format code; `null` for General. */
  readonly numberFormat?: string | null
}

/** Options of `addOp`. */
export interface WorkbookAddOpOptions<Ref = WorkbookRef> {
  /** The cells that the op changes. */
  readonly target?: Ref
  /** The change in words. */
  readonly message?: string
}

/** One step of a plan. */
export type WorkbookActionCommand<Ref = WorkbookRef> =
  | (Targeted<'writeFormula', Ref> &
      WithFormula & {
        /** The refs whose tokens the formula holds. */
        readonly inputs: readonly Ref[]
      })
  | (Targeted<'writeValue', Ref> & WithValue)
  | (Targeted<'writeValues', Ref> & {
      /** The values, row by row. */
      readonly values: readonly (readonly LiteralInput[])[]
    })
  | (Targeted<'writeDate', Ref> & {
      /** `2024-01-15` or `2024-01-15T09:30:00`, in no time zone. */
      readonly date: string
    })
  | (Targeted<'format', Ref> & WorkbookFormatOptions)
  | Targeted<'clear', Ref>
  | (Targeted<'appendRows', Extract<Ref, Kind<'table'>>> & {
      /** The new rows, each a value by column header. */
      readonly records: readonly Readonly<Record<string, LiteralInput>>[]
    })
  | Targeted<'deleteRows', Extract<Ref, Kind<'rows'>>>
  | (Kind<'op'> &
      WorkbookAddOpOptions<Ref> & {
        /** The low-level op. */
        readonly op: WorkbookOp
      })

/** The commands of the given kinds. */
export type CommandOf<K extends WorkbookActionCommand['kind']> = Extract<WorkbookActionCommand, Kind<K>>

/** What one command does, for a reviewer. */
export interface WorkbookChangeSummary<Ref = WorkbookRef> {
  /** The command's kind. */
  readonly kind: string
  /** The cells that it changes. */
  readonly target?: Ref
  /** The change in words. */
  readonly message: string
}

/** The methods that add commands to a plan. They take effect in order. */
export interface WorkbookWriter {
  /** Puts a formula in every cell of the target. */
  readonly writeFormula: (target: WorkbookRef, formula: WorkbookFormulaOperand) => void
  /** Puts a value in every cell of the target. A string is always text. */
  readonly writeValue: (target: WorkbookRef, value: LiteralInput) => void
  /** Puts a block of values in the target, row by row. */
  readonly writeValues: (target: WorkbookRef, rows: readonly (readonly LiteralInput[])[]) => void
  /** Puts a date such as `2024-01-15` in the target, in the workbook's own date system. */
  readonly writeDate: (target: WorkbookRef, date: string) => void
  /** Changes the target's style or number format. */
  readonly format: (target: WorkbookRef, options: WorkbookFormatOptions) => void
  /** Empties the target and keeps its format. */
  readonly clear: (target: WorkbookRef) => void
  /** Adds rows to the end of a table. Each record holds values by column header. */
  readonly appendRows: <Row extends { readonly [Header in keyof Row]: LiteralInput | undefined }>(
    table: WorkbookTableRef,
    records: readonly Row[],
  ) => void
  /** Removes the rows that pass a filter. */
  readonly deleteRows: (rows: WorkbookRowsRef) => void
  /** Adds a low-level op. */
  readonly addOp: (op: WorkbookOp, options?: WorkbookAddOpOptions) => void
}
