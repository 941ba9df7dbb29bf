import type { CellRangeRef } from '../../grid/address.js'
import type { DateSystem } from '../../grid/dates.js'
import type { LiteralInput } from '../../grid/values.js'
import type { CellStylePatch } from './style-types.js'

/** The tag of one member of a union. */
export interface Kind<K extends string> {
  /** Which kind this is. */
  readonly kind: K
}

/** Something on a sheet. */
export interface OnSheet {
  /** The sheet's name, never quoted. */
  readonly sheetName: string
}

/** Something at one cell. */
export interface AtCell extends OnSheet {
  /** The cell, such as `B2`. */
  readonly address: string
}

/** Something over a range. */
export interface OverRange {
  /** The cells concerned. */
  readonly range: CellRangeRef
}

/** Something known by its name. */
export interface Named {
  /** Its name. */
  readonly name: string
}

/** Something known by an id of the caller's choosing. */
export interface Identified {
  /** Its id. */
  readonly id: string
}

/** A size in cells. */
export interface Extent {
  /** How many rows. */
  readonly rows: number
  /** How many columns. */
  readonly cols: number
}

/** Something that holds a formula. */
export interface WithFormula {
  /** Formula text. */
  readonly formula: string
}

/** Something that holds a value. */
export interface WithValue {
  /** The value. A string is always text. */
  readonly value: LiteralInput
}

/** Neighbouring rows or columns. */
export interface AxisSpan extends OnSheet {
  /** The first of them, from 0. */
  readonly start: number
  /** How many. */
  readonly count: number
}

/** The layout of one inserted row or column. */
export interface AxisEntry extends Identified {
  /** Its position, from 0. */
  readonly index: number
  /** Its height or width. */
  readonly size?: number | null
  /** Whether it is hidden. */
  readonly hidden?: boolean | null
  /** Further layout fields of an engine. */
  readonly [field: string]: unknown
}

/** How a workbook calculates. */
export interface CalculationSettings {
  /** Whether edits recalculate at once. */
  readonly mode: 'automatic' | 'manual'
  /** Whose formula rules apply. */
  readonly compatibilityMode?: 'excel-modern' | 'odf-1.4'
  /** The year from which dates count. */
  readonly dateSystem?: DateSystem
  /** Further calculation flags of an engine. */
  readonly [flag: string]: unknown
}

/** A test of a value against one or two bounds. */
export interface RuleComparison {
  /** How to compare. */
  readonly operator:
    | 'between'
    | 'notBetween'
    | 'equal'
    | 'notEqual'
    | 'greaterThan'
    | 'greaterThanOrEqual'
    | 'lessThan'
    | 'lessThanOrEqual'
  /** The bounds. */
  readonly values: readonly LiteralInput[]
}

/** Cells that a name or a list stands for. */
export type CellSource =
  | (Kind<'cell-ref'> & AtCell)
  | (Kind<'range-ref'> & CellRangeRef)
  | (Kind<'structured-ref'> & {
      /** The table. */
      readonly tableName: string
      /** Its column. */
      readonly columnName: string
    })

/** What a defined name stands for. */
export type DefinedNameValue =
  LiteralInput | CellSource | (Kind<'scalar'> & WithValue) | (Kind<'formula'> & WithFormula)

/** What a validated cell accepts. */
export type ValidationRule =
  | (Kind<'list'> & {
      /** The choices. */
      readonly values?: readonly LiteralInput[]
      /** Where the choices are. */
      readonly source?: CellSource | (Kind<'named-range'> & Named)
    })
  | (Kind<'checkbox'> & {
      /** The value when ticked. */
      readonly checkedValue?: LiteralInput
      /** The value when not ticked. */
      readonly uncheckedValue?: LiteralInput
    })
  | Kind<'any'>
  | (Kind<'whole' | 'decimal' | 'date' | 'time' | 'textLength'> & RuleComparison)

/** A data validation. */
export interface DataValidation extends OverRange {
  /** What the cells accept. */
  readonly rule: ValidationRule
  /** Whether a blank is accepted. */
  readonly allowBlank?: boolean
  /** Whether a list shows its choices. */
  readonly showDropdown?: boolean
  /** The title of the hint. */
  readonly promptTitle?: string
  /** The hint shown on selecting a cell. */
  readonly promptMessage?: string
  /** How firmly a wrong entry is met. */
  readonly errorStyle?: 'stop' | 'warning' | 'information'
  /** The title of the alert. */
  readonly errorTitle?: string
  /** The alert shown on a wrong entry. */
  readonly errorMessage?: string
}

/** When a conditional format applies. */
export type ConditionalRule =
  | (Kind<'cellIs'> & RuleComparison)
  | (Kind<'textContains'> & {
      /** The text to look for. */
      readonly text: string
      /** Whether case matters. */
      readonly caseSensitive?: boolean
    })
  | (Kind<'formula'> & WithFormula)
  | Kind<'blanks' | 'notBlanks'>

/** A conditional format. */
export interface ConditionalFormat extends Identified, OverRange {
  /** When it applies. */
  readonly rule: ConditionalRule
  /** What it changes. */
  readonly style: CellStylePatch
  /** Whether later rules are skipped once it applies. */
  readonly stopIfTrue?: boolean
  /** Its place among the rules; the lowest comes first. */
  readonly priority?: number
}

/** One comment of a thread. */
export interface ThreadComment extends Identified {
  /** Its text. */
  readonly body: string
  /** Its author's id. */
  readonly authorUserId?: string
  /** Its author's name. */
  readonly authorDisplayName?: string
  /** When it was written. */
  readonly createdAtUnixMs?: number
}

/** The comments on a cell. */
export interface CommentThread extends AtCell {
  /** The thread's id. */
  readonly threadId: string
  /** The comments, oldest first. */
  readonly comments: readonly ThreadComment[]
  /** Whether it is closed. */
  readonly resolved?: boolean
  /** Who closed it. */
  readonly resolvedByUserId?: string
  /** When it was closed. */
  readonly resolvedAtUnixMs?: number
}

/** A number format that `setFormatRange` can name. */
export interface NumberFormatRecord extends Identified {
  /** The format code, such as `0.00%`. */
  readonly code: string
  /** What it shows. */
  readonly kind: 'general' | 'number' | 'currency' | 'accounting' | 'percent' | 'date' | 'time' | 'datetime' | 'text'
}

/** A declared table. Its range includes the header and totals rows. */
export interface TableRecord extends Named, CellRangeRef {
  /** Its column names, left to right. */
  readonly columnNames: readonly string[]
  /** Whether its first row holds the headers. */
  readonly headerRow: boolean
  /** Whether its last row holds totals. */
  readonly totalsRow: boolean
  /** An engine's details of each column. */
  readonly columns?: readonly Readonly<Record<string, unknown>>[]
  /** An engine's table style. */
  readonly style?: unknown
  /** An engine's record of how it is sorted. */
  readonly sortState?: unknown
}

/** One summarised field of a pivot table. */
export interface PivotValue {
  /** The source column. */
  readonly sourceColumn: string
  /** How it is summarised. */
  readonly summarizeBy: 'sum' | 'count' | 'countNums' | 'average' | 'min' | 'max' | 'product'
  /** Its heading. */
  readonly outputLabel?: string
}

/** A pivot table. */
export interface PivotRecord extends Named, AtCell, Extent {
  /** Its data. */
  readonly source: CellRangeRef
  /** The columns that make its rows. */
  readonly groupBy: readonly string[]
  /** What it summarises. */
  readonly values: readonly PivotValue[]
}

/** A chart. */
export interface ChartRecord extends Identified, AtCell, Extent {
  /** Its data. */
  readonly source: CellRangeRef
  /** How it is drawn. */
  readonly chartType: 'column' | 'bar' | 'line' | 'area' | 'pie' | 'scatter'
  /** Whether series run along `rows` or `columns`. */
  readonly seriesOrientation?: string
  /** Whether the first row names the series. */
  readonly firstRowAsHeaders?: boolean
  /** Whether the first column names the points. */
  readonly firstColumnAsLabels?: boolean
  /** Its title. */
  readonly title?: string
  /** Where the legend goes, such as `right`. */
  readonly legendPosition?: string
}

/** A picture. */
export interface ImageRecord extends Identified, AtCell, Extent {
  /** Where the picture is. */
  readonly sourceUrl: string
  /** What it shows, in words. */
  readonly altText?: string
}

/** A drawn shape. */
export interface ShapeRecord extends Identified, AtCell, Extent {
  /** Its outline. */
  readonly shapeType: 'rectangle' | 'roundedRectangle' | 'ellipse' | 'line' | 'arrow' | 'textBox'
  /** The text in it. */
  readonly text?: string
  /** The colour inside. */
  readonly fillColor?: string
  /** The colour of the outline. */
  readonly strokeColor?: string
}

/** What the text of a formula does not tell. */
export interface FormulaForm {
  /** `plain` gives one value, `array` fills a fixed area, `dynamic` spills, and `dataTable` is a what-if table. */
  readonly kind: 'plain' | 'array' | 'dynamic' | 'dataTable'
  /** How many rows and columns an array or a what-if table fills; one cell if left out. */
  readonly size?: Extent
  /** The calculator did not reproduce the result that the file had stored for it. */
  readonly unproven?: boolean
}
