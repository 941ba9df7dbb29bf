import { formatAddress, heightOf, type SheetArea } from '../../grid/address.js'
import { scatteredDelete } from '../../grid/axis-edit.js'
import { formatSheetCell } from '../../formula/sheet-names.js'
import type { WorkbookRowsRef } from '../../plan/refs/types.js'
import { refusal } from '../../run/failure.js'
import { areasOfRows, rowsOf, wholeRows } from '../cells/areas.js'
import { opForContent } from '../cells/content.js'
import { Snapshot } from '../cells/snapshot.js'
import { editOf } from '../draft/moves.js'
import { bodyOf, isDeclared, showTable, type Table } from '../draft/tables.js'
import type { DriverCell } from '../driver.js'
import { readsOwnRow } from '../resolve/table-extent.js'
import { addUpkeep, supports, type CommandContext } from './context.js'
import { slideCells } from './slide.js'
import { warnOfStaleTotals } from './stale-totals.js'

/** An engine takes time in the size of the sheet for each delete. Past this many, the rows are closed up first. */
const MAX_SEPARATE_DELETES = 256

/** Deletes the rows of several selections in one pass. They are all of the same table. */
export async function deleteRows(context: CommandContext, refs: readonly WorkbookRowsRef[]): Promise<void> {
  const { draft, resolver, footprint, warnings } = context
  const selected = new Set<number>()
  let table: Table | undefined
  for (const ref of refs) {
    const place = await resolver.place(ref)
    table = place.table
    if (place.matched === 0)
      warnings.push({ code: 'no_rows', message: `${ref.label} has no rows, so deleteRows changed nothing.` })
    for (const row of rowsOf(place.areas)) selected.add(row)
  }
  if (!table || selected.size === 0) return
  await warnOfStaleTotals(context, table)

  const body = bodyOf(table)
  const { sheetName } = body
  const emptiesTable = selected.size === heightOf(body)
  if (emptiesTable && !draft.driver.growsTables) {
    await blankFirstRow(context, table)
    selected.delete(body.top)
    // With no data under it, a spacer would be taken for the blank row that stays.
    if (table.spacerRow) selected.add(body.top - 1)
  }
  const blocks = areasOfRows(
    [...selected].sort((a, b) => a - b),
    body,
  )
  const [first] = blocks
  if (!first) {
    draft.closeStep()
    return
  }

  const block = { ...table.area, top: first.top }
  const spans = blocks.map((area) => ({ start: area.top, count: heightOf(area) }))
  const isTooMany = blocks.length > MAX_SEPARATE_DELETES && !draft.driver.batchesDeletes && !draft.driver.growsTables
  const takesWholeRows =
    supports(context, 'deleteRows') && (await hasRowsToItself(context, table, isTooMany ? [block] : blocks))
  const underTable = body.bottom + 1
  footprint.add(blocks, 'deleteRecords')
  if (takesWholeRows && !isTooMany) {
    deleteWholeRows(context, sheetName, spans, underTable)
    return
  }

  await slideCells(context, { kind: 'slide', sheetName, block, edit: scatteredDelete('row', spans), underTable })
  if (takesWholeRows)
    deleteWholeRows(
      context,
      sheetName,
      [{ start: block.bottom + 1 - selected.size, count: selected.size }],
      block.bottom + 1,
    )
  draft.closeStep()
}

function deleteWholeRows(
  { draft }: CommandContext,
  sheetName: string,
  spans: readonly { start: number; count: number }[],
  underTable: number,
): void {
  const ops = spans.map((span) => ({ kind: 'deleteRows' as const, sheetName, ...span })).reverse()
  draft.move({ kind: 'shift', sheetName, edit: editOf(ops), underTable }, ops)
}

/**
 * A table keeps one blank row, so that it and the ranges over it stay valid. A calculated column that the table
 * does not declare keeps its formula there, since the next `appendRows` has nowhere else to find it.
 */
async function blankFirstRow(context: CommandContext, table: Table): Promise<void> {
  const body = bodyOf(table)
  const cells = await context.draft.read({ ...body, bottom: body.top })
  const keeps = (cell: DriverCell): boolean => readsOwnRow(cell) && !table.columnFormulas?.[cell.column - body.left]
  const cleared = cells.filter((cell) => !keeps(cell))
  const ops = (cleared.length > 0 ? cleared : cells).map(({ row, column }) =>
    opForContent(body.sheetName, formatAddress(row, column), undefined),
  )
  addUpkeep(context, ops)
  context.resolver.blank({ ...body, bottom: body.top })
}

/** Whether nothing lies beside these parts of a table, so that their sheet rows can go. */
async function hasRowsToItself({ draft }: CommandContext, table: Table, parts: readonly SheetArea[]): Promise<boolean> {
  const { sheetName, left, right } = table.area
  const bands = parts.map(({ top, bottom }) => wholeRows(sheetName, top, bottom))
  const sides = bands.flatMap((band) =>
    [
      { ...band, right: left - 1 },
      { ...band, left: right + 1 },
    ].filter((side) => side.left <= side.right),
  )
  const cells = await new Snapshot((area) => draft.read(area)).load(sides)
  const beside = sides.flatMap((side) => cells.within(side))
  const adjoining = beside.find(({ column }) => column === left - 1 || column === right + 1)
  if (adjoining && !isDeclared(table)) {
    const cell = formatSheetCell(sheetName, adjoining.row, adjoining.column)
    throw refusal(
      'edit_refused',
      `${cell} adjoins ${showTable(table)} but has no header, so it is unclear whether it goes with its row. Give its column a header.`,
    )
  }
  const sharesRows = ({ name, area }: Table): boolean =>
    name !== table.name &&
    area.sheetName === sheetName &&
    bands.some(({ top, bottom }) => area.top <= bottom && area.bottom >= top)
  return beside.length === 0 && !draft.layout.tables.some(sharesRows)
}
