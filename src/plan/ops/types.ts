import type { CellRangeRef } from '../../grid/address.js'
import type {
  AtCell,
  AxisEntry,
  AxisSpan,
  CalculationSettings,
  ChartRecord,
  CommentThread,
  ConditionalFormat,
  DataValidation,
  DefinedNameValue,
  Extent,
  Identified,
  ImageRecord,
  Kind,
  Named,
  NumberFormatRecord,
  OnSheet,
  OverRange,
  PivotRecord,
  ShapeRecord,
  TableRecord,
  WithFormula,
  WithValue,
} from './record-types.js'
import type { CellStyle } from './style-types.js'

export type * from './record-types.js'
export type * from './style-types.js'

interface AxisInsert extends AxisSpan {
  /** The layout of the new rows or columns. */
  readonly entries?: readonly AxisEntry[]
}

interface AxisMove extends AxisSpan {
  /** Where the first of them ends up, from 0. */
  readonly target: number
}

interface AxisLayout extends AxisSpan {
  /** The height or width; `null` for the default. */
  readonly size: number | null
  /** Whether they are hidden; `null` for the default. */
  readonly hidden: boolean | null
}

interface HidesFormulas {
  /** Whether formulas are hidden too. */
  readonly hideFormulas?: boolean
}

/** The fields of each op besides `kind`. */
interface OpFields {
  setCellValue: AtCell &
    WithValue & {
      /** Whether a `null` was put there on purpose. */
      readonly authoredBlank?: boolean
    }
  setCellFormula: AtCell & WithFormula
  setCellFormat: AtCell & {
    /** A number format code; `null` for General. */
    readonly format: string | null
  }
  clearCell: AtCell
  upsertWorkbook: Named
  setWorkbookMetadata: WithValue & {
    /** The property's name. */
    readonly key: string
  }
  setCalculationSettings: {
    /** The new settings. */
    readonly settings: CalculationSettings
  }
  setVolatileContext: {
    /** The state of volatile functions. */
    readonly context: {
      /** Counts recalculations. */
      readonly recalcEpoch: number
    }
  }
  upsertSheet: Named & {
    /** Its place among the sheets, from 0. */
    readonly order: number
    /** An engine's id for it. */
    readonly id?: number
  }
  renameSheet: {
    /** The name now. */
    readonly oldName: string
    /** The name to be. */
    readonly newName: string
  }
  deleteSheet: Named
  insertRows: AxisInsert
  insertColumns: AxisInsert
  deleteRows: AxisSpan
  deleteColumns: AxisSpan
  moveRows: AxisMove
  moveColumns: AxisMove
  updateRowMetadata: AxisLayout
  updateColumnMetadata: AxisLayout
  setFreezePane: OnSheet & Extent
  clearFreezePane: OnSheet
  mergeCells: OverRange
  unmergeCells: OverRange
  setSheetProtection: {
    /** The sheet and how it is protected. */
    readonly protection: OnSheet &
      HidesFormulas & {
        /** The attributes of the protection in an xlsx file. */
        readonly xmlAttributes?: unknown
      }
  }
  clearSheetProtection: OnSheet
  upsertRangeProtection: {
    /** The range and how it is protected. */
    readonly protection: Identified & OverRange & HidesFormulas
  }
  deleteRangeProtection: Identified & OnSheet
  setFilter: OnSheet & {
    /** The filtered cells. */
    readonly range: CellRangeRef & {
      /** An engine's filter criteria. */
      readonly criteria?: unknown
    }
  }
  clearFilter: OnSheet & OverRange
  setSort: OnSheet &
    OverRange & {
      /** What to sort by, first key first. */
      readonly keys: readonly {
        /** A cell of the key's column. */
        readonly keyAddress: string
        /** Ascending or descending. */
        readonly direction: 'asc' | 'desc'
      }[]
    }
  clearSort: OnSheet & OverRange
  setDataValidation: {
    /** The validation. */
    readonly validation: DataValidation
  }
  clearDataValidation: OnSheet & OverRange
  upsertConditionalFormat: {
    /** The conditional format. */
    readonly format: ConditionalFormat
  }
  deleteConditionalFormat: Identified & OnSheet
  upsertCommentThread: {
    /** The thread. */
    readonly thread: CommentThread
  }
  deleteCommentThread: AtCell
  upsertNote: {
    /** The note. */
    readonly note: AtCell & {
      /** Its text. */
      readonly text: string
    }
  }
  deleteNote: AtCell
  upsertCellStyle: {
    /** A style that `setStyleRange` can name. */
    readonly style: Identified & CellStyle
  }
  upsertCellNumberFormat: {
    /** The number format. */
    readonly format: NumberFormatRecord
  }
  setStyleRange: OverRange & {
    /** The style that replaces the cells' own. */
    readonly styleId: string
  }
  setFormatRange: OverRange & {
    /** The number format that replaces the cells' own. */
    readonly formatId: string
  }
  upsertDefinedName: Named & {
    /** What the name stands for. */
    readonly value: DefinedNameValue
  }
  deleteDefinedName: Named
  upsertTable: {
    /** The table. */
    readonly table: TableRecord
  }
  deleteTable: Named
  upsertSpillRange: AtCell & Extent
  deleteSpillRange: AtCell
  upsertPivotTable: PivotRecord
  deletePivotTable: AtCell
  upsertChart: {
    /** The chart. */
    readonly chart: ChartRecord
  }
  deleteChart: Identified
  upsertImage: {
    /** The picture. */
    readonly image: ImageRecord
  }
  deleteImage: Identified
  upsertShape: {
    /** The shape. */
    readonly shape: ShapeRecord
  }
  deleteShape: Identified
}

/** One low-level change to a workbook. Row and column positions count from 0. */
export type WorkbookOp = { [K in keyof OpFields]: Kind<K> & OpFields[K] }[keyof OpFields]

/** The ops of the given kinds. */
export type OpOf<K extends WorkbookOp['kind']> = Extract<WorkbookOp, Kind<K>>

/** Another name for `WorkbookOp`. */
export type EngineOp = WorkbookOp

/** Ops that are applied together. */
export interface WorkbookTxn {
  /** The ops, in order. */
  readonly ops: readonly WorkbookOp[]
  /** How many cells they may add, as a hint. */
  readonly potentialNewCells?: number
}

/** Ops as one replica of a workbook sends them to another. */
export interface EngineOpBatch extends Identified {
  /** The sender. */
  readonly replicaId: string
  /** The sender's logical clock. */
  readonly clock: {
    /** Counts its batches. */
    readonly counter: number
  }
  /** The ops, in order. */
  readonly ops: readonly WorkbookOp[]
}

/** Another name for `EngineOpBatch`. */
export type WorkbookOpBatch = EngineOpBatch
