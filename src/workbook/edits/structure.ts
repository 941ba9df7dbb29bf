import { SheetplanError } from '../../grid/errors.js'
import type { OpOf, WorkbookOp } from '../../plan/ops/types.js'
import type { EditContext } from './context.js'
import { freezePanes, mergeCells, unmergeCells, updateLines } from './layout.js'
import { deleteLines, insertLines, moveLines, shiftCells } from './lines/lines.js'
import { clearExtras } from './lists/clear-extras.js'
import { resizeRanges } from './lists/resize-ranges.js'
import { deleteName, upsertName } from './names.js'
import type { structuralOpKinds } from './op-kinds.js'
import { copyFormats } from './paste/copy-formats.js'
import { copySheet } from './sheets/copy-sheet.js'
import { deleteSheet, renameSheet, upsertSheet } from './sheets/sheets.js'
import { sortCells } from './sort/sort-cells.js'
import { deleteTable, upsertTable } from './tables/tables.js'
import { clearValidation, setValidation } from './validations.js'

type Kind = (typeof structuralOpKinds)[number]
/** May give the ops that reverse it, where the runtime could not work them out. */
type Handler<Op> = ((context: EditContext, op: Op) => void) | ((context: EditContext, op: Op) => WorkbookOp[])

const handlers: { readonly [K in Kind]: Handler<OpOf<K>> } = {
  insertRows: (context, op) => insertLines(context, 'row', op),
  insertColumns: (context, op) => insertLines(context, 'column', op),
  deleteRows: (context, op) => deleteLines(context, 'row', [op]),
  deleteColumns: (context, op) => deleteLines(context, 'column', [op]),
  moveRows: (context, op) => moveLines(context, 'row', op),
  moveColumns: (context, op) => moveLines(context, 'column', op),
  insertCells: (context, op) => shiftCells(context, [op]),
  deleteCells: (context, op) => shiftCells(context, [op]),
  resizeRanges,
  clearExtras,
  sortCells,
  copyFormats,
  updateRowMetadata: (context, op) => updateLines(context, 'row', op),
  updateColumnMetadata: (context, op) => updateLines(context, 'column', op),
  upsertSheet,
  renameSheet,
  copySheet,
  deleteSheet,
  upsertTable,
  deleteTable,
  upsertDefinedName: upsertName,
  deleteDefinedName: deleteName,
  mergeCells,
  unmergeCells,
  setFreezePane: (context, { sheetName, rows, cols }) => freezePanes(context, sheetName, rows, cols),
  clearFreezePane: (context, { sheetName }) => freezePanes(context, sheetName, 0, 0),
  setDataValidation: setValidation,
  clearDataValidation: clearValidation,
}

/** Takes one op, or a series of deletes that work up a sheet, which is done in one pass. */
export function applyStructuralOps(context: EditContext, ops: readonly WorkbookOp[]): WorkbookOp[] | undefined {
  const [op] = ops
  if (ops.every((one) => one.kind === 'deleteRows')) deleteLines(context, 'row', ops)
  else if (ops.every((one) => one.kind === 'deleteCells')) shiftCells(context, ops)
  else if (op) return handlerOf(op)(context, op) ?? undefined
  return undefined
}

function handlerOf({ kind }: WorkbookOp): Handler<WorkbookOp> {
  if (Object.hasOwn(handlers, kind)) return handlers[kind as Kind] as Handler<WorkbookOp>
  throw new SheetplanError('unsupported_op', `The embedded workbook cannot apply ${kind}.`)
}
