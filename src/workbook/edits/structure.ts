import { SheetplanError } from '../../grid/errors.js'
import type { WorkbookOp } from '../../plan/ops/types.js'
import type { EditContext } from './context.js'
import { freezePanes, mergeCells, unmergeCells, updateLines } from './layout.js'
import { deleteLines, insertLines, moveLines } from './lines/lines.js'
import { deleteName, upsertName } from './names.js'
import { deleteSheet, renameSheet, upsertSheet } from './sheets/sheets.js'
import { deleteTable, upsertTable } from './tables/tables.js'
import { clearValidation, setValidation } from './validations.js'

export { followColumnWrites, followHeaderWrite, followTotalsWrite } from './tables/table-cells.js'

/** Takes one op, or a series of `deleteRows` on one sheet, each above the last, which is done in one pass. */
export function applyStructuralOps(context: EditContext, ops: readonly WorkbookOp[]): void {
  if (ops.every((op) => op.kind === 'deleteRows')) deleteLines(context, 'row', ops)
  else for (const op of ops) applyOp(context, op)
}

function applyOp(context: EditContext, op: WorkbookOp): void {
  const axis = op.kind.includes('Row') ? 'row' : 'column'
  switch (op.kind) {
    case 'insertRows':
    case 'insertColumns':
      return insertLines(context, axis, op)
    case 'deleteRows':
    case 'deleteColumns':
      return deleteLines(context, axis, [op])
    case 'moveRows':
    case 'moveColumns':
      return moveLines(context, axis, op)
    case 'updateRowMetadata':
    case 'updateColumnMetadata':
      return updateLines(context, axis, op)
    case 'upsertSheet':
      return upsertSheet(context, op)
    case 'renameSheet':
      return renameSheet(context, op)
    case 'deleteSheet':
      return deleteSheet(context, op)
    case 'upsertTable':
      return upsertTable(context, op)
    case 'deleteTable':
      return deleteTable(context, op)
    case 'upsertDefinedName':
      return upsertName(context, op)
    case 'deleteDefinedName':
      return deleteName(context, op)
    case 'mergeCells':
      return mergeCells(context, op)
    case 'unmergeCells':
      return unmergeCells(context, op)
    case 'setFreezePane':
      return freezePanes(context, op.sheetName, op.rows, op.cols)
    case 'clearFreezePane':
      return freezePanes(context, op.sheetName, 0, 0)
    case 'setDataValidation':
      return setValidation(context, op)
    case 'clearDataValidation':
      return clearValidation(context, op)
    default:
      throw new SheetplanError('unsupported_op', `The embedded workbook cannot apply ${op.kind}.`)
  }
}
