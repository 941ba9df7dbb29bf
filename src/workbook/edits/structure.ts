import { SheetplanError } from '../../grid/errors.js'
import type { OpOf, WorkbookOp } from '../../plan/ops/types.js'
import type { EditContext } from './context.js'
import { freezePanes, mergeCells, unmergeCells, updateLines } from './layout.js'
import { deleteLines, insertLines, moveLines } from './lines/lines.js'
import { deleteName, upsertName } from './names.js'
import type { structuralOpKinds } from './op-kinds.js'
import { deleteSheet, renameSheet, upsertSheet } from './sheets/sheets.js'
import { deleteTable, upsertTable } from './tables/tables.js'
import { clearValidation, setValidation } from './validations.js'

export { followColumnWrites, followHeaderWrite, followTotalsWrite } from './tables/table-cells.js'

type Kind = (typeof structuralOpKinds)[number]
type Handler<Op> = (context: EditContext, op: Op) => void

const handlers: { readonly [K in Kind]: Handler<OpOf<K>> } = {
  insertRows: (context, op) => insertLines(context, 'row', op),
  insertColumns: (context, op) => insertLines(context, 'column', op),
  deleteRows: (context, op) => deleteLines(context, 'row', [op]),
  deleteColumns: (context, op) => deleteLines(context, 'column', [op]),
  moveRows: (context, op) => moveLines(context, 'row', op),
  moveColumns: (context, op) => moveLines(context, 'column', op),
  updateRowMetadata: (context, op) => updateLines(context, 'row', op),
  updateColumnMetadata: (context, op) => updateLines(context, 'column', op),
  upsertSheet,
  renameSheet,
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

/** Takes one op, or a series of `deleteRows` on one sheet, each above the last, which is done in one pass. */
export function applyStructuralOps(context: EditContext, ops: readonly WorkbookOp[]): void {
  if (ops.every((op) => op.kind === 'deleteRows')) deleteLines(context, 'row', ops)
  else for (const op of ops) handlerOf(op)(context, op)
}

function handlerOf({ kind }: WorkbookOp): Handler<WorkbookOp> {
  if (Object.hasOwn(handlers, kind)) return handlers[kind as Kind] as Handler<WorkbookOp>
  throw new SheetplanError('unsupported_op', `The embedded workbook cannot apply ${kind}.`)
}
