import type { WorkbookOp } from 'sheetplan'

const sheetName = 'Sheet1'
const at = { sheetName, address: 'B2' }
const range = { sheetName, startAddress: 'A1', endAddress: 'C3' }
const span = { sheetName, start: 1, count: 2 }
const size = { rows: 2, cols: 3 }

/** One op of every kind, with its required fields only. */
export const sampleOps: WorkbookOp[] = [
  { kind: 'setCellValue', ...at, value: 1 },
  { kind: 'setCellFormula', ...at, formula: 'A1*2' },
  { kind: 'setCellFormat', ...at, format: null },
  ...(['clearCell', 'deleteCommentThread', 'deleteNote', 'deleteSpillRange', 'deletePivotTable'] as const).map(
    (kind) => ({ kind, ...at }),
  ),
  ...(['upsertWorkbook', 'deleteSheet', 'deleteDefinedName', 'deleteTable'] as const).map((kind) => ({
    kind,
    name: 'N',
  })),
  { kind: 'setWorkbookMetadata', key: 'owner', value: 'Finance' },
  { kind: 'setCalculationSettings', settings: { mode: 'manual' } },
  { kind: 'setVolatileContext', context: { recalcEpoch: 3 } },
  { kind: 'upsertSheet', name: 'New', order: 0 },
  { kind: 'renameSheet', oldName: 'A', newName: 'B' },
  ...(['insertRows', 'insertColumns', 'deleteRows', 'deleteColumns'] as const).map((kind) => ({ kind, ...span })),
  ...(['insertCells', 'deleteCells'] as const).map((kind) => ({ kind, range, count: 1 })),
  { kind: 'resizeRanges', range, start: 0, count: 3 },
  { kind: 'clearExtras', range },
  { kind: 'sortCells', range, order: [1, 0] },
  { kind: 'copyFormats', range, source: range },
  { kind: 'copySheet', sheetName: 'A', newName: 'B' },
  ...(['moveRows', 'moveColumns'] as const).map((kind) => ({ kind, ...span, target: 5 })),
  ...(['updateRowMetadata', 'updateColumnMetadata'] as const).map((kind) => ({
    kind,
    ...span,
    size: 20,
    hidden: null,
  })),
  { kind: 'setFreezePane', sheetName, rows: 1, cols: 0 },
  ...(['clearFreezePane', 'clearSheetProtection'] as const).map((kind) => ({ kind, sheetName })),
  ...(['mergeCells', 'unmergeCells'] as const).map((kind) => ({ kind, range })),
  { kind: 'setSheetProtection', protection: { sheetName } },
  { kind: 'upsertRangeProtection', protection: { id: 'p', range } },
  ...(['setFilter', 'clearFilter', 'clearSort', 'clearDataValidation'] as const).map((kind) => ({
    kind,
    sheetName,
    range,
  })),
  { kind: 'setSort', sheetName, range, keys: [{ keyAddress: 'A1', direction: 'asc' }] },
  { kind: 'setDataValidation', validation: { range, rule: { kind: 'whole', operator: 'between', values: [1, 9] } } },
  {
    kind: 'upsertConditionalFormat',
    format: { id: 'c', range, rule: { kind: 'formula', formula: 'A1>0' }, style: {} },
  },
  ...(['deleteConditionalFormat', 'deleteRangeProtection'] as const).map((kind) => ({ kind, id: 'c', sheetName })),
  { kind: 'upsertCommentThread', thread: { threadId: 't', ...at, comments: [{ id: '1', body: 'Why?' }] } },
  { kind: 'upsertNote', note: { ...at, text: 'Note' } },
  { kind: 'upsertCellStyle', style: { id: 's' } },
  { kind: 'upsertCellNumberFormat', format: { id: 'f', code: '0%', kind: 'percent' } },
  { kind: 'setStyleRange', range, styleId: 's' },
  { kind: 'setFormatRange', range, formatId: 'f' },
  { kind: 'upsertDefinedName', name: 'Rate', value: { kind: 'cell-ref', ...at } },
  {
    kind: 'upsertTable',
    table: { name: 'T', ...range, columnNames: ['A', 'B', 'C'], headerRow: true, totalsRow: false },
  },
  { kind: 'upsertSpillRange', ...at, ...size },
  {
    kind: 'upsertPivotTable',
    name: 'P',
    ...at,
    source: range,
    groupBy: ['A'],
    values: [{ sourceColumn: 'B', summarizeBy: 'sum' }],
    ...size,
  },
  { kind: 'upsertChart', chart: { id: 'c', ...at, source: range, chartType: 'bar', ...size } },
  { kind: 'upsertImage', image: { id: 'i', ...at, sourceUrl: 'logo.png', ...size } },
  { kind: 'upsertShape', shape: { id: 's', ...at, shapeType: 'arrow', ...size } },
  ...(['deleteChart', 'deleteImage', 'deleteShape'] as const).map((kind) => ({ kind, id: 'x' })),
]
