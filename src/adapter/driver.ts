import type { Area, SheetArea } from '../grid/address.js'
import type { DateSystem } from '../grid/dates.js'
import type { CellValue } from '../grid/values.js'
import type { WorkbookCapabilities } from '../plan/capabilities.js'
import type { CellStyle, WorkbookOp } from '../plan/ops/types.js'
import type { MaybePromise } from '../run/adapter-types.js'
import type { WorkbookWarning } from '../run/warnings.js'

export type { MaybePromise }

/** Translates between the shared runtime and one engine. Rows and columns count from 0. */
export interface WorkbookDriver {
  /** What the engine can do. The runtime sends no other op. */
  readonly capabilities: WorkbookCapabilities
  /** The engine instance. Runs through all adapters over the same one share a queue. */
  readonly workbook: object
  /** Take a series of `deleteRows` ops on one sheet, each above the last, as one batch. Needs `checkpoint`. */
  readonly batchesDeletes?: boolean
  /** Rows inserted directly under a declared table become part of it, with no `upsertTable`. */
  readonly growsTables?: boolean
  /** The sheets, names and tables as they are now. Called on every run, so it should not walk the cells. */
  describe(): MaybePromise<WorkbookLayout>
  /**
   * The filled cells of an area, row by row. The area may reach far past the cells in use. With `only`, cells whose
   * value is not text, or that hold no formula, may be left out to save time.
   */
  read(area: SheetArea, only?: 'text' | 'formulas'): MaybePromise<readonly DriverCell[]>
  /** The format of every cell of an area, row by row. Needed with `setCellFormat` or `setStyleRange`. */
  readFormats?(area: SheetArea): MaybePromise<readonly DriverFormat[]>
  /** A sheet's merged blocks, so that the value of a merged label is looked for past them. */
  readMerges?(sheetName: string): MaybePromise<readonly Area[]>
  /** Sees all of a run's ops before the first write, and throws a `SheetplanError` to refuse them. */
  vet?(ops: readonly WorkbookOp[]): MaybePromise<void>
  /**
   * Called before each `apply`, with the same ops. Returns a function that puts back what they change, even if
   * they were only partly applied. Without one, the runtime restores by applying inverse ops of its own.
   */
  checkpoint?(ops: readonly WorkbookOp[]): MaybePromise<DriverRestore | undefined>
  /**
   * Applies a batch: either cell and format ops, or one op of another kind. Formula text has no leading `=`.
   * May return the ops that reverse the batch, in order; the runtime then uses them in place of its own.
   */
  apply(ops: readonly WorkbookOp[]): MaybePromise<void> | MaybePromise<readonly WorkbookOp[] | undefined>
  /** How a formula reads back, if the driver adapts its text for the engine. Formula checks accept both forms. */
  respell?(formula: string): string
  /** Brings results up to date, once after a run's last batch and once after restoring. */
  recalculate(): MaybePromise<readonly WorkbookWarning[] | undefined>
}

/** Reverses one batch. The runtime calls each at most once, latest first, and only with no later change in place. */
export type DriverRestore = () => MaybePromise<void>

/** A filled cell. */
export interface DriverCell {
  /** Row, from 0. */
  readonly row: number
  /** Column, from 0. */
  readonly column: number
  /** The constant, or the formula's result. */
  readonly value: CellValue
  /** Formula text in Excel's syntax, without a leading `=`. */
  readonly formula?: string | undefined
  /** The value belongs to another cell's array formula, and is not this cell's content. */
  readonly spilled?: boolean | undefined
}

/** How a cell looks. */
export interface DriverFormat {
  /** Its number format code; `null` for General. */
  readonly numberFormat: string | null
  /** The part of its style that ops can express. */
  readonly style: CellStyle
}

/** The parts of a workbook that refs can name. */
export interface WorkbookLayout {
  /** Sheet names, in order. */
  readonly sheetNames: readonly string[]
  /** Defined names. */
  readonly names: readonly DriverName[]
  /** Declared tables. */
  readonly tables: readonly DriverTable[]
  /** `1900` if left out. */
  readonly dateSystem?: DateSystem
  /**
   * Changes whenever the workbook does, and returns to its earlier value on a restore. With it, the runtime
   * knows that nothing has changed since a run, and can undo that run through its checkpoints.
   */
  readonly revision?: number
}

/** A defined name. */
export interface DriverName {
  /** The name as it was declared. */
  readonly name: string
  /** What it stands for, as formula text without a leading `=`. */
  readonly formula: string
  /** The sheet to which it is local, if it is. */
  readonly scope?: string | undefined
}

/** A declared table. */
export interface DriverTable {
  /** The table's name. */
  readonly name: string
  /** All of its cells, the header and totals rows included. */
  readonly area: SheetArea
  /** Its column names, left to right. */
  readonly columnNames: readonly string[]
  /** Whether its first row holds the headers. */
  readonly headerRow: boolean
  /** Whether its last row holds totals. */
  readonly totalsRow: boolean
  /** For each calculated column, the formula as it reads in the first data row. */
  readonly columnFormulas?: readonly (string | undefined)[]
}
