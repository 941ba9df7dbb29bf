import { areasOverlap, WHOLE_SHEET, type Area } from '../../../grid/address.js'
import { isInBand, lastLineOf, shiftArea, shiftIndex, spanOf, withSpan } from '../../../grid/axis-edit.js'
import { isFilled } from '../../store/sheet.js'
import { refuseLocked } from '../cell-guards.js'
import type { EditContext } from '../context.js'
import { blocksOn, cannot, describeBlock, firstFilledCell, refuseProtected, type Block } from '../refusals.js'
import { cutsThrough, reachOf, type Shift } from './geometry.js'

/** Throws if Excel would refuse the edit. Tables have their say in `fateOf`. */
export function refuseObstacles(context: EditContext, shift: Shift, action: string): void {
  const { sheet, edit } = shift
  refuseProtectedLines(context, shift, action)
  const [end, limit] = [lastLineOf(edit), edit.within ? 'out of that range' : 'off the sheet']
  if (edit.kind === 'insert') {
    const lost = firstFilledCell(sheet, withSpan(edit.within ?? WHOLE_SHEET, edit.axis, [end + 1 - edit.count, end]))
    if (lost) throw cannot(action, `that would push the content of ${lost} ${limit}`)
  }
  for (const block of blocksOn(context, sheet)) {
    const [first, last] = spanOf(block.area, edit.axis)
    if (edit.within && !areasOverlap(block.area, edit.within)) continue
    if (edit.within && block.kind !== 'spill' && (!isInBand(block.area, edit) || last > end))
      throw cannot(action, `that would move part of ${describeBlock(block)}`)
    const spansAxis = block.kind === 'merge' && first === 0 && last === end
    if (spansAxis || block.kind === 'spill') continue
    if (edit.kind === 'insert' && shiftIndex(last, edit) === undefined) {
      throw cannot(action, `that would push ${describeBlock(block)} ${limit}`)
    }
    const stretches = block.kind === 'table' || (block.kind === 'merge' && edit.kind !== 'move')
    if (!stretches && shiftArea(block.area, edit) && cutsThrough(wholeOf(block), edit)) {
      throw cannot(action, `that would change part of ${describeBlock(block)}`)
    }
  }
}

/** A what-if table takes its formulas and inputs from the row above it and the column to its left. */
function wholeOf({ kind, area }: Block): Area {
  return kind === 'dataTable' ? { ...area, top: Math.max(0, area.top - 1), left: Math.max(0, area.left - 1) } : area
}

function refuseProtectedLines(context: EditContext, { sheet, edit }: Shift, action: string): void {
  const lines = edit.axis === 'row' ? 'Rows' : 'Columns'
  const deletes = edit.kind === 'delete' || edit.kind === 'scatteredDelete'
  refuseProtected(
    context,
    sheet,
    action,
    deletes ? `delete${lines}` : edit.kind === 'insert' ? `insert${lines}` : undefined,
  )
  if (!deletes || !sheet.protected) return
  sheet.forEachCell(withSpan(edit.within ?? WHOLE_SHEET, edit.axis, reachOf(edit)), (row, column, chunk, offset) => {
    const isDeleted = shiftIndex(edit.axis === 'row' ? row : column, edit) === undefined
    if (isDeleted && isFilled(chunk, offset)) refuseLocked(context, sheet, row, column)
  })
}
