import type { DateInput, ValueInput } from '../../grid/values.js'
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

/** Options of `copyRange`. */
export interface WorkbookCopyOptions {
  /** `all` by default. `formulas` copies formulas and constants without formats, and `values` copies results. */
  readonly what?: 'all' | 'values' | 'formulas' | 'formats'
}

/** One column to sort by. */
export interface WorkbookSortKey {
  /** Its header. */
  readonly column: string
  /** `asc` by default. */
  readonly direction?: 'asc' | 'desc'
}

interface WithRecords {
  /** The records, each a value by column header. */
  readonly records: readonly Readonly<Record<string, ValueInput>>[]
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
      readonly values: readonly (readonly ValueInput[])[]
    })
  | (Targeted<'writeDate', Ref> & {
      /** `2024-01-15` or `2024-01-15T09:30:00`, in no time zone. */
      readonly date: string
    })
  | (Targeted<'format', Ref> & WorkbookFormatOptions)
  | Targeted<'clear', Ref>
  | (Targeted<'appendRows', Extract<Ref, Kind<'table'>>> & WithRecords)
  | (Targeted<'replaceRows', Extract<Ref, Kind<'table'>>> & WithRecords)
  | (Targeted<'upsertRows', Extract<Ref, Kind<'table'>>> &
      WithRecords & {
        /** The headers of the columns that tell records apart. */
        readonly key: readonly string[]
      })
  | Targeted<'deleteRows', Extract<Ref, Kind<'rows'>>>
  | (Targeted<'sortRows', Extract<Ref, Kind<'table'>>> & {
      /** The columns to sort by, the most important first. */
      readonly by: readonly WorkbookSortKey[]
    })
  | (Targeted<'appendColumn', Extract<Ref, Kind<'table'>>> & {
      /** The header of the new column. */
      readonly header: string | number | DateInput
    })
  | (Targeted<'copyRange', Ref> &
      WorkbookCopyOptions & {
        /** The cells to copy. */
        readonly source: Ref
      })
  | (Kind<'copySheet'> & {
      /** It has none. */
      readonly target?: undefined
      /** The sheet to copy. */
      readonly sheetName: string
      /** The name of the copy. */
      readonly newName: string
    })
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

/** Values by column header. */
type RecordOf<Row> = { readonly [Header in keyof Row]: ValueInput | undefined }

/** The methods that add commands to a plan. They take effect in order. `Text` is `string` where they take targets. */
export interface WorkbookWriter<Text = never> {
  /** Puts a formula in every cell of the target. */
  readonly writeFormula: (target: WorkbookRef | Text, formula: WorkbookFormulaOperand) => void
  /** Puts a value in every cell of the target. A string is always text. */
  readonly writeValue: (target: WorkbookRef | Text, value: ValueInput) => void
  /** Puts a block of values in the target, row by row. */
  readonly writeValues: (target: WorkbookRef | Text, rows: readonly (readonly ValueInput[])[]) => void
  /** Puts a date such as `2024-01-15` in the target, in the workbook's own date system. */
  readonly writeDate: (target: WorkbookRef | Text, date: string) => void
  /** Changes the target's style or number format. */
  readonly format: (target: WorkbookRef | Text, options: WorkbookFormatOptions) => void
  /** Empties the target and keeps its format. */
  readonly clear: (target: WorkbookRef | Text) => void
  /** Adds records to the end of a table. */
  readonly appendRows: <Row extends RecordOf<Row>>(table: WorkbookTableRef | Text, records: readonly Row[]) => void
  /** Makes a table hold exactly these records. All that covered its rows covers them. */
  readonly replaceRows: <Row extends RecordOf<Row>>(table: WorkbookTableRef | Text, records: readonly Row[]) => void
  /** Updates the records whose `key` is in the table, and appends the rest. */
  readonly upsertRows: <Row extends RecordOf<Row>>(
    table: WorkbookTableRef | Text,
    records: readonly Row[],
    options: Readonly<Record<'key', string | readonly string[]>>,
  ) => void
  /** Removes the rows that pass a filter. */
  readonly deleteRows: (rows: WorkbookRowsRef) => void
  /** Sorts a table's records in Excel's order. Equal records keep their order. */
  readonly sortRows: (table: WorkbookTableRef | Text, by: readonly WorkbookSortKey[]) => void
  /** Adds a period after a table's last data column, with that column's formulas and formats. */
  readonly appendColumn: (table: WorkbookTableRef | Text, header: string | number | DateInput) => void
  /** Copies cells as Excel pastes them: relative references shift, and a larger target is filled. */
  readonly copyRange: (from: WorkbookRef | Text, to: WorkbookRef | Text, options?: WorkbookCopyOptions) => void
  /** Copies a sheet with all that is on it, and places the copy after it. */
  readonly copySheet: (from: string, to: string) => void
  /** Adds a low-level op. */
  readonly addOp: (op: WorkbookOp, options?: WorkbookAddOpOptions) => void
}
