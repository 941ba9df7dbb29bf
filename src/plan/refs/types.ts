import type { CellRangeRef } from '../../grid/address.js'
import type { ValueInput } from '../../grid/values.js'

interface RefOfKind<K extends string> {
  /** Which selector made it. */
  readonly kind: K
  /** Opaque, stable across runs, and different for every selector. */
  readonly id: string
  /** How messages name it. */
  readonly label: string
}

interface HasColumns {
  /** The data cells of one column. Not enumerable. */
  column(name: string): WorkbookColumnRef
}

/** Cells at a fixed address. */
export interface WorkbookRangeRef extends RefOfKind<'range'> {
  /** The cells. */
  readonly range: CellRangeRef
}

/** The cells behind a defined name. */
export interface WorkbookNameRef extends RefOfKind<'name'> {
  /** The defined name. */
  readonly name: string
}

/** The value beside a label. */
export interface WorkbookLabelRef extends RefOfKind<'label'> {
  /** The text of the label's cell. */
  readonly text: string
  /** The sheet to search; all of them if left out. */
  readonly sheetName?: string
  /** The header above the value. */
  readonly column?: string
}

/** A target that was given as text. A run tries it as a defined name, a table, and then a label. */
export interface WorkbookTextRef extends RefOfKind<'text'> {
  /** Such as `Rate` or `Plan!Sales (2025)`. */
  readonly text: string
}

/** What identifies a table. At least one member is needed. */
export interface WorkbookTableSelector {
  /** A declared table's name. */
  readonly name?: string
  /** The sheet that it is on. */
  readonly sheetName?: string
  /** Some of its headers, in any order. */
  readonly headers?: readonly string[]
  /** In place of the others: a table's name, a defined name, an address, a sheet with one list, or a header. */
  readonly text?: string
}

/** A table ref as plain data. */
export interface TableRefData extends RefOfKind<'table'>, WorkbookTableSelector {}

/** A declared table, or plain cells under a header row. */
export interface WorkbookTableRef extends TableRefData, HasColumns {}

/** How a value is compared with another. */
export type WorkbookCompareOperator = 'eq' | 'neq' | 'gt' | 'gte' | 'lt' | 'lte'

/** A test of one column in each row. */
export interface WorkbookRowFilter {
  /** The column's header. */
  readonly column: string
  /** How to compare. */
  readonly op: WorkbookCompareOperator | 'contains' | 'startsWith'
  /** What to compare with. A date with no time stands for the whole day. */
  readonly value: ValueInput
}

/** A rows ref as plain data. */
export interface RowsRefData extends RefOfKind<'rows'> {
  /** The sheet that the rows are on. */
  readonly sheetName?: string
  /** The table that they are in. */
  readonly table?: TableRefData
  /** Which rows. */
  readonly where: WorkbookRowFilter
  /** The further conditions, if `where` was given as a list. All must hold. */
  readonly and?: readonly WorkbookRowFilter[]
}

/** The data rows that pass a filter. */
export interface WorkbookRowsRef extends RowsRefData, HasColumns {
  /** The table that they are in. */
  readonly table?: WorkbookTableRef
}

/** A column ref as plain data. */
export interface ColumnRefData extends RefOfKind<'column'> {
  /** The table that it is in. */
  readonly table: TableRefData
  /** The rows to which it is narrowed. */
  readonly rows?: RowsRefData
  /** Its header. */
  readonly name: string
}

/** The data cells of one column of a table. */
export interface WorkbookColumnRef extends ColumnRefData {
  /** The table that it is in. */
  readonly table: WorkbookTableRef
  /** The rows to which it is narrowed. */
  readonly rows?: WorkbookRowsRef
}

/** A part of a workbook, named by a selector that a run resolves to cells. */
export type WorkbookRef =
  | WorkbookRangeRef
  | WorkbookNameRef
  | WorkbookLabelRef
  | WorkbookTextRef
  | WorkbookTableRef
  | WorkbookColumnRef
  | WorkbookRowsRef

/** A ref, or a string: an address with its sheet, a defined name, a table or a label, tried in that order. */
export type WorkbookTarget = WorkbookRef | string

/** A ref without its helper functions. */
export type WorkbookRefDescription =
  WorkbookRangeRef | WorkbookNameRef | WorkbookLabelRef | WorkbookTextRef | TableRefData | ColumnRefData | RowsRefData

/** A sheet with either `address`, or `startAddress` and perhaps `endAddress`. */
export interface WorkbookRangeSelector {
  /** The sheet's name, never quoted. */
  readonly sheetName: string
  /** A cell or a range, such as `B2` or `B2:C3`. */
  readonly address?: string
  /** The top left cell. */
  readonly startAddress?: string
  /** The bottom right cell. */
  readonly endAddress?: string
}

/** What identifies a labelled value. */
export interface WorkbookLabelSelector {
  /** The text of the label's cell. */
  readonly label: string
  /** The sheet to search; all of them if left out. */
  readonly sheetName?: string
  /** The header above the value, such as `Budget` or `2025`. */
  readonly column?: string | number
}

/** What identifies a column. */
export interface WorkbookColumnSelector {
  /** The table that it is in. */
  readonly table: WorkbookTableRef | string
  /** The rows to which it is narrowed. */
  readonly rows?: WorkbookRowsRef
  /** Its header. */
  readonly name: string
}

/** What identifies some rows. A table or a sheet is needed. */
export interface WorkbookRowsSelector {
  /** The table that they are in. */
  readonly table?: WorkbookTableRef | string
  /** The sheet that they are on. */
  readonly sheetName?: string
  /** Which rows: a condition, or a list of conditions that must all hold. */
  readonly where: WorkbookRowFilter | readonly WorkbookRowFilter[]
}

/** The selectors, as a model's `find` gets them. They read no workbook. */
export interface WorkbookFindWorkbook {
  /** A declared table, or plain cells under a header row. */
  readonly findTable: (selector: WorkbookTableSelector) => WorkbookTableRef
  /** The data cells of one column of a table. */
  readonly findColumn: (selector: WorkbookColumnSelector) => WorkbookColumnRef
  /** Cells at a fixed address. */
  readonly findRange: (selector: WorkbookRangeSelector) => WorkbookRangeRef
  /** The cells behind a defined name. */
  readonly findName: (name: string) => WorkbookNameRef
  /** The data rows that pass a filter. */
  readonly findRows: (selector: WorkbookRowsSelector) => WorkbookRowsRef
  /** The value cell to the right of a label, or the cell under `column` in the label's row. */
  readonly findByLabel: (selector: WorkbookLabelSelector) => WorkbookLabelRef
}

/** The selectors under their long and short names. */
export interface WorkbookFindNamespace extends WorkbookFindWorkbook {
  /** `findTable`. */
  readonly table: WorkbookFindWorkbook['findTable']
  /** `findColumn`. */
  readonly column: WorkbookFindWorkbook['findColumn']
  /** `findRange`. */
  readonly range: WorkbookFindWorkbook['findRange']
  /** `findName`. */
  readonly name: WorkbookFindWorkbook['findName']
  /** `findRows`. */
  readonly rows: WorkbookFindWorkbook['findRows']
  /** `findByLabel`. */
  readonly byLabel: WorkbookFindWorkbook['findByLabel']
}
