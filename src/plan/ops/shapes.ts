import { address, inOrder } from '../shapes/addresses.js'
import { json, list, object, record, variants, type Fields, type ObjectOf } from '../shapes/containers.js'
import {
  finite,
  flag,
  formulaText,
  literal,
  natural,
  nonBlank,
  nonNegative,
  oneOf,
  positive,
  text,
} from '../shapes/leaves.js'
import { nullable, objectOr, optional, titled, type Shape } from '../shapes/shape.js'
import { stylePatch, styleRecord } from './style-shapes.js'
import type { WorkbookOp } from './types.js'

/** Engines add fields of their own to ops, and need them back. */
function open<F extends Fields>(fields: F): Shape<ObjectOf<F>> {
  return object(fields, 'keep')
}

const [maybeText, maybeFlag, maybeNumber, maybeJson] = [
  optional(text),
  optional(flag),
  optional(finite),
  optional(json),
]

const named = { name: nonBlank }
const identified = { id: nonBlank }
const onSheet = { sheetName: nonBlank }
const atCell = { ...onSheet, address }
const corners = { ...onSheet, startAddress: address, endAddress: address }
const range = titled('opRange', inOrder(open(corners)))
const rangeOnSheet = { ...onSheet, range }
const extent = { rows: positive, cols: positive }
const drawing = { ...identified, ...atCell }
const withFormula = { formula: formulaText }

const span = { ...onSheet, start: natural, count: positive }
const layout = { size: nullable(nonNegative), hidden: nullable(flag) }
const axisEntry = open({ ...identified, index: natural, size: optional(layout.size), hidden: optional(layout.hidden) })
const insert = { ...span, entries: optional(list(axisEntry)) }
const move = { ...span, target: natural }

const formulaForm = object({
  kind: oneOf('plain', 'array', 'dynamic', 'dataTable'),
  size: optional(object(extent)),
  unproven: maybeFlag,
})

const cellSources = {
  'cell-ref': atCell,
  'range-ref': corners,
  'structured-ref': { tableName: nonBlank, columnName: nonBlank },
}

const comparison = {
  operator: titled(
    'ruleOperator',
    oneOf(
      'between',
      'notBetween',
      'equal',
      'notEqual',
      'greaterThan',
      'greaterThanOrEqual',
      'lessThan',
      'lessThanOrEqual',
    ),
  ),
  values: list(literal),
}

const validationRule = variants(
  {
    list: {
      values: optional(list(literal)),
      source: optional(variants({ ...cellSources, 'named-range': named }, 'keep')),
    },
    checkbox: { checkedValue: optional(literal), uncheckedValue: optional(literal) },
    any: {},
    whole: comparison,
    decimal: comparison,
    date: comparison,
    time: comparison,
    textLength: comparison,
  },
  'keep',
)

const conditionalRule = variants(
  {
    cellIs: comparison,
    textContains: { text, caseSensitive: maybeFlag },
    formula: withFormula,
    blanks: {},
    notBlanks: {},
  },
  'keep',
)

const opFields = {
  setCellValue: { ...atCell, value: literal, authoredBlank: maybeFlag },
  setCellFormula: { ...atCell, ...withFormula, form: optional(formulaForm) },
  setCellFormat: { ...atCell, format: nullable(text) },
  clearCell: atCell,
  upsertWorkbook: named,
  setWorkbookMetadata: { key: nonBlank, value: literal },
  setCalculationSettings: {
    settings: open({
      mode: oneOf('automatic', 'manual'),
      compatibilityMode: optional(oneOf('excel-modern', 'odf-1.4')),
      dateSystem: optional(oneOf('1900', '1904')),
    }),
  },
  setVolatileContext: { context: open({ recalcEpoch: natural }) },
  upsertSheet: { ...named, order: natural, id: optional(natural) },
  renameSheet: { oldName: nonBlank, newName: nonBlank },
  copySheet: { sheetName: nonBlank, newName: nonBlank, tableNames: optional(record(nonBlank)) },
  deleteSheet: named,
  insertRows: insert,
  insertColumns: insert,
  deleteRows: span,
  deleteColumns: span,
  moveRows: move,
  moveColumns: move,
  insertCells: { range, count: positive },
  deleteCells: { range, count: positive },
  resizeRanges: { range, start: natural, count: positive, axis: optional(oneOf('row', 'column')) },
  clearExtras: { range },
  sortCells: { range, order: list(natural), fixedColumns: optional(list(natural)) },
  copyFormats: { range, source: range, withExtras: optional(flag) },
  updateRowMetadata: { ...span, ...layout },
  updateColumnMetadata: { ...span, ...layout },
  setFreezePane: { ...onSheet, rows: natural, cols: natural },
  clearFreezePane: onSheet,
  mergeCells: { range },
  unmergeCells: { range },
  setSheetProtection: { protection: open({ ...onSheet, hideFormulas: maybeFlag, xmlAttributes: maybeJson }) },
  clearSheetProtection: onSheet,
  upsertRangeProtection: { protection: open({ ...identified, range, hideFormulas: maybeFlag }) },
  deleteRangeProtection: { ...identified, ...onSheet },
  setFilter: rangeOnSheet,
  clearFilter: rangeOnSheet,
  setSort: { ...rangeOnSheet, keys: list(open({ keyAddress: address, direction: oneOf('asc', 'desc') })) },
  clearSort: rangeOnSheet,
  setDataValidation: {
    validation: open({
      range,
      rule: validationRule,
      allowBlank: maybeFlag,
      showDropdown: maybeFlag,
      promptTitle: maybeText,
      promptMessage: maybeText,
      errorStyle: optional(oneOf('stop', 'warning', 'information')),
      errorTitle: maybeText,
      errorMessage: maybeText,
    }),
  },
  clearDataValidation: rangeOnSheet,
  upsertConditionalFormat: {
    format: open({
      ...identified,
      range,
      rule: conditionalRule,
      style: stylePatch,
      stopIfTrue: maybeFlag,
      priority: maybeNumber,
    }),
  },
  deleteConditionalFormat: { ...identified, ...onSheet },
  upsertCommentThread: {
    thread: open({
      threadId: nonBlank,
      ...atCell,
      comments: list(
        open({
          ...identified,
          body: text,
          authorUserId: maybeText,
          authorDisplayName: maybeText,
          createdAtUnixMs: maybeNumber,
        }),
      ),
      resolved: maybeFlag,
      resolvedByUserId: maybeText,
      resolvedAtUnixMs: maybeNumber,
    }),
  },
  deleteCommentThread: atCell,
  upsertNote: { note: open({ ...atCell, text }) },
  deleteNote: atCell,
  upsertCellStyle: { style: styleRecord },
  upsertCellNumberFormat: {
    format: open({
      ...identified,
      code: text,
      kind: oneOf('general', 'number', 'currency', 'accounting', 'percent', 'date', 'time', 'datetime', 'text'),
    }),
  },
  setStyleRange: { range, styleId: nonBlank },
  setFormatRange: { range, formatId: nonBlank },
  upsertDefinedName: {
    ...named,
    value: objectOr(variants({ ...cellSources, scalar: { value: literal }, formula: withFormula }, 'keep'), literal),
  },
  deleteDefinedName: named,
  upsertTable: {
    table: inOrder(
      open({
        ...named,
        ...corners,
        columnNames: list(text),
        headerRow: flag,
        totalsRow: flag,
        columns: optional(list(record(json))),
        style: maybeJson,
        sortState: maybeJson,
      }),
    ),
  },
  deleteTable: named,
  upsertSpillRange: { ...atCell, ...extent },
  deleteSpillRange: atCell,
  upsertPivotTable: {
    ...named,
    ...atCell,
    source: range,
    groupBy: list(text),
    values: list(
      open({
        sourceColumn: text,
        summarizeBy: oneOf('sum', 'count', 'countNums', 'average', 'min', 'max', 'product'),
        outputLabel: maybeText,
      }),
    ),
    ...extent,
  },
  deletePivotTable: atCell,
  upsertChart: {
    chart: open({
      ...drawing,
      source: range,
      chartType: oneOf('column', 'bar', 'line', 'area', 'pie', 'scatter'),
      ...extent,
      seriesOrientation: maybeText,
      firstRowAsHeaders: maybeFlag,
      firstColumnAsLabels: maybeFlag,
      title: maybeText,
      legendPosition: maybeText,
    }),
  },
  deleteChart: identified,
  upsertImage: { image: open({ ...drawing, sourceUrl: nonBlank, ...extent, altText: maybeText }) },
  deleteImage: identified,
  upsertShape: {
    shape: open({
      ...drawing,
      shapeType: oneOf('rectangle', 'roundedRectangle', 'ellipse', 'line', 'arrow', 'textBox'),
      ...extent,
      text: maybeText,
      fillColor: maybeText,
      strokeColor: maybeText,
    }),
  },
  deleteShape: identified,
} satisfies Record<WorkbookOp['kind'], Fields>

export const workbookOpKinds = Object.freeze(Object.keys(opFields) as WorkbookOp['kind'][])

/** The ops by which a driver offers to move and copy cells itself. They came with version 2 of the plan format. */
export const offeredOpKinds = [
  'insertCells',
  'deleteCells',
  'resizeRanges',
  'clearExtras',
  'sortCells',
  'copyFormats',
  'copySheet',
] as const

export const opShape: Shape<WorkbookOp> = titled('op', variants(opFields, 'keep'))

export const opList = list(opShape)

export const opBatch = object({ ...identified, replicaId: nonBlank, clock: object({ counter: natural }), ops: opList })
