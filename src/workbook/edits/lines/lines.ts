import { editOf } from '../../../adapter/draft/moves.js'
import { symbolKey } from '../../../evaluate/contract.js'
import { shiftFormula } from '../../../formula/rewrite.js'
import { areaOfRange, cellKey, heightOf, WHOLE_SHEET } from '../../../grid/address.js'
import { isInBand, scatteredDelete, shiftArea, shiftIndex, type Axis } from '../../../grid/axis-edit.js'
import type { OpOf } from '../../../plan/ops/types.js'
import { clearSpill } from '../../calc/results.js'
import type { EditContext } from '../context.js'
import { linesOf, showFilteredRows } from '../layout.js'
import { prepareForNewAddresses, removePivots } from '../leftovers.js'
import { shiftRules } from '../markup/rules.js'
import { pivotsOn } from '../pivots.js'
import { rewriteLinks } from '../references/links.js'
import { hasDistances, shiftFixedEdges } from '../references/relative.js'
import { rewriteNames } from '../references/rewrite.js'
import { blocksOn, cannot, findWorksheet, placeOf } from '../refusals.js'
import { fateOf, followTableFates, settleTables, shiftTables, type TableFate } from '../tables/shift-tables.js'
import { cutsThrough, describeLines, type Shift } from './geometry.js'
import { moveCells } from './move-cells.js'
import { carryHiddenRows, warnOfStraddlingRanges } from './neighbours.js'
import { copyCellStyles, formatNewLines } from './new-lines.js'
import { refuseObstacles } from './obstacles.js'
import { shiftCellFormulas } from './shift-formulas.js'
import { shiftMarkup } from './shift-markup.js'

export function insertLines(context: EditContext, axis: Axis, op: OpOf<'insertRows' | 'insertColumns'>): void {
  const sheet = findWorksheet(context, op.sheetName)
  const action = `insert ${describeLines(sheet, axis, op)}`
  linesOf(op, axis, action)
  if (op.count === 0) return
  const edit = { kind: 'insert', axis, start: op.start, count: op.count } as const
  shiftLines(context, { sheet, edit }, action)
  formatNewLines(context, sheet, edit, op.entries ?? [])
}

/** The ops are on one sheet, and each is above the one before. */
export function deleteLines(
  context: EditContext,
  axis: Axis,
  ops: readonly OpOf<'deleteRows' | 'deleteColumns'>[],
): void {
  const blocks: { start: number; count: number }[] = []
  for (const { start, count } of ops) {
    const below = blocks.at(-1)
    if (below?.start === start + count) Object.assign(below, { start, count: below.count + count })
    else if (count > 0) blocks.push({ start, count })
  }
  const [op, lowest] = [ops[0], blocks[0]]
  if (!op || !lowest) return
  const sheet = findWorksheet(context, op.sheetName)
  const more = blocks.length > 1 ? ` and ${blocks.length - 1} more blocks above` : ''
  const action = `delete ${describeLines(sheet, axis, lowest)}${more}`
  linesOf(lowest, axis, action)
  shiftLines(
    context,
    { sheet, edit: more ? scatteredDelete(axis, blocks) : { kind: 'delete', axis, ...lowest } },
    action,
  )
}

export function moveLines(context: EditContext, axis: Axis, op: OpOf<'moveRows' | 'moveColumns'>): void {
  const { start, count, target } = op
  const sheet = findWorksheet(context, op.sheetName)
  const action = `move ${describeLines(sheet, axis, op)}`
  for (const first of [start, target]) linesOf({ start: first, count }, axis, action)
  if (count > 0 && start !== target)
    shiftLines(context, { sheet, edit: { kind: 'move', axis, start, count, target } }, action)
}

/** One insert, or deletes in one block of which each is above the one before. */
export function shiftCells(context: EditContext, ops: readonly OpOf<'insertCells' | 'deleteCells'>[]): void {
  const edit = editOf(ops)
  const { kind, range } = ops.at(-1) as (typeof ops)[number]
  const [sheet, block] = [findWorksheet(context, range.sheetName), areaOfRange(range)]
  const action = `${kind === 'insertCells' ? 'insert' : 'delete'} cells in ${placeOf(sheet, block)}`
  if (ops.some((op) => op.count > heightOf(areaOfRange(op.range)))) throw cannot(action, 'it has fewer rows than that')
  shiftLines(context, { sheet, edit }, action)
  if (edit.kind === 'insert') copyCellStyles(context, sheet, edit)
}

function shiftLines(context: EditContext, shift: Shift, action: string): void {
  const { book, document } = context
  const { sheet, edit } = shift
  refuseObstacles(context, shift, action)
  const tables = book.layout.tables.filter((table) => table.sheet === sheet && isInBand(table.area, edit))
  const fates = tables.map((table) => fateOf(table, edit, action))
  prepareForNewAddresses(context, action)
  giveNotice(context, shift, fates)

  removePivots(
    context,
    sheet,
    pivotsOn(context, sheet).filter(({ body }) => !shiftArea(body, edit)),
  )
  followTableFates(context, fates, edit)
  if (edit.within) {
    warnOfStraddlingRanges(context, sheet, edit.within)
    carryHiddenRows(context, sheet, edit.within, (row) => shiftIndex(row, edit))
  }
  shiftCellFormulas(book, shift, action)
  moveCells(shift)
  const { filtered } = sheet
  shiftMarkup(context, shift)
  for (const other of book.layout.sheets) if (other.hasCells) shiftRules(document.sheetXml(other), other, shift)
  rewriteLinks(context, (formula, place) =>
    warnIfLost(context, place.holder, formula, shiftFormula(formula, place.sheet?.name, sheet.name, edit)),
  )
  // A print area has to take in cells that move down, though it is wider than they are.
  const across =
    edit.within && edit.kind === 'insert' ? { ...edit, within: { ...WHOLE_SHEET, bottom: edit.within.bottom } } : edit
  rewriteNames(context, (formula, { name, scope }) =>
    // A print area or a filter's range means the same cells from everywhere, however it is written.
    name.startsWith('_xlnm.')
      ? shiftFormula(formula, scope?.name, sheet.name, name === '_xlnm.Print_Area' ? across : edit)
      : warnIfLost(context, `The name ${name}`, formula, shiftFixedEdges(formula, scope, shift)),
  )
  shiftTables(context, fates, shift)
  settleTables(context, fates, edit, action)
  const unfiltered = filtered && !sheet.filtered && (edit.axis === 'row' ? shiftArea(filtered, edit) : filtered)
  if (unfiltered) showFilteredRows(context, sheet, unfiltered)
}

/** No result need show that a chart or a name has lost its cells. Gives back `after`. */
function warnIfLost({ document }: EditContext, holder: string | undefined, before: string, after: string): string {
  if (holder !== undefined && after.includes('#REF!') && !before.includes('#REF!'))
    document.warn({ code: 'reference_lost', message: `${holder} pointed at ${before}, and those cells are deleted.` })
  return after
}

function giveNotice(context: EditContext, { sheet, edit }: Shift, fates: readonly TableFate[]): void {
  const { book, notices } = context
  notices.willShift(sheet, edit)
  // These keep their distance from the cell that uses them, and so may come to mean other cells.
  const relativeNames = book.layout.names.filter(({ formula }) => hasDistances(formula, edit.axis))
  if (relativeNames.length > 0) notices.willRedefine(relativeNames.map(({ name }) => symbolKey('name', name)))
  if (edit.kind === 'delete' || edit.kind === 'scatteredDelete') {
    // The criteria of a filter may go with the deleted lines.
    const filters = [sheet.filtered, ...fates.map(({ before }) => (before.filtered ? before.area : undefined))]
    for (const area of filters) if (area) notices.willHide(sheet, area.top, area.bottom)
  }
  const spills = [...blocksOn(context, sheet)].flatMap(({ kind, area }) =>
    kind === 'spill' && cutsThrough(area, edit) ? area : [],
  )
  if (spills.length > 0) notices.willChange(sheet, spills)
  // A spill that is cut is calculated again from its formula, if that is left.
  for (const { top, left } of spills) {
    clearSpill({ sheet, row: top, column: left })
    sheet.journal.put(sheet.arrays, cellKey(top, left), undefined)
  }
}
