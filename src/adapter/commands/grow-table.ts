import { areasEqual, MAX_COLUMNS, MAX_ROWS, type SheetArea } from '../../grid/address.js'
import { formatSheetCell } from '../../formula/sheet-names.js'
import type { WorkbookTableRef } from '../../plan/refs/types.js'
import { refusal } from '../../run/failure.js'
import { wholeRows } from '../cells/areas.js'
import { layoutAfter, named } from '../draft/layout.js'
import type { Move } from '../draft/moves.js'
import { bodyOf, isDeclared, opForTable, showTable, type Table } from '../draft/tables.js'
import { supports, type CommandContext } from './context.js'
import { obstacle, slideCells } from './slide.js'
import { cellsToStretch, stretchRanges } from './stretch.js'

/** Adds blank data rows to a table. `spare` more are inserted under them, if anything has to move at all. */
export async function growTable(
  context: CommandContext,
  ref: WorkbookTableRef,
  table: Table,
  added: number,
  spare: number,
): Promise<void> {
  const { draft, resolver } = context
  const growth = { body: bodyOf(table), added }
  if (table.area.bottom + added >= MAX_ROWS) {
    throw refusal('edit_refused', `${added} more rows would push ${showTable(table)} off the sheet.`)
  }
  const toStretch = added > 0 ? await cellsToStretch(context, growth) : []
  const move = await makeRoom(context, table, added, added + spare)
  // Before the table is resized, or an engine that stretches ranges by itself would hide what they were.
  if (added > 0) await stretchRanges(context, growth, toStretch, move)

  const grown = { ...table, area: { ...table.area, bottom: table.area.bottom + added } }
  const declared = isDeclared(table) && named(draft.layout.tables, table.name)
  if (!declared) resolver.resize(ref, grown)
  else if (draft.driver.growsTables) draft.layout = layoutAfter(draft.layout, opForTable(grown))
  else if (!areasEqual(declared.area, grown.area)) draft.add(opForTable(grown))
}

async function makeRoom(
  context: CommandContext,
  table: Table,
  added: number,
  count: number,
): Promise<Move | undefined> {
  const { draft } = context
  const body = bodyOf(table)
  const { sheetName } = body
  const start = body.bottom + 1
  // Plain cells need a blank row under them, or what lies there would become part of the table.
  const needed = { ...body, top: start, bottom: Math.min(MAX_ROWS - 1, start + added - Number(isDeclared(table))) }
  if (count === 0 || start >= MAX_ROWS) return undefined
  if (!table.totalsRow && !draft.driver.growsTables && (await draft.read(needed)).length === 0) return undefined

  const shift = { sheetName, edit: { kind: 'insert', axis: 'row', start, count }, underTable: start } as const
  if (supports(context, 'insertRows') && !(await hasNeighbourAcross(context, table, start))) {
    const move = { kind: 'shift', ...shift } as const
    draft.move(move, [{ kind: 'insertRows', sheetName, start, count }])
    return move
  }
  const slide = {
    kind: 'slide',
    ...shift,
    block: await blockInTheWay(context, table, { ...body, top: start }, count),
  } as const
  await slideCells(context, slide)
  return slide
}

/** Whether whole rows inserted at `start` would cut a block beside the table in two. */
async function hasNeighbourAcross({ draft }: CommandContext, table: Table, start: number): Promise<boolean> {
  const { sheetName, left, right } = table.area
  const isCut = ({ area, name }: Table): boolean =>
    name !== table.name && area.sheetName === sheetName && area.top < start && area.bottom >= start
  if (draft.layout.tables.some(isCut)) return true
  const beside = (await draft.read(wholeRows(sheetName, start - 1, start))).filter(
    ({ column }) => column < left || column > right,
  )
  const above = new Set(beside.filter(({ row }) => row < start).map(({ column }) => column))
  // Cells that touch a table of plain cells are taken for part of its rows, such as labels with no header.
  if (!isDeclared(table) && (above.has(left - 1) || above.has(right + 1))) return false
  return beside.some(({ row, column }) => row === start && above.has(column))
}

/** The cells in the table's columns from `from.top` down to the first gap that can take up `count` rows. */
async function blockInTheWay(
  { draft }: CommandContext,
  table: Table,
  from: SheetArea,
  count: number,
): Promise<SheetArea> {
  const { sheetName, left, right } = from
  const wider = {
    ...from,
    bottom: MAX_ROWS - 1,
    left: Math.max(0, left - 1),
    right: Math.min(MAX_COLUMNS - 1, right + 1),
  }
  const cells = await draft.read(wider)
  const isInside = (column: number): boolean => column >= left && column <= right
  const filledRows = new Set<number>()
  let bottom = Math.max(table.area.bottom, from.top - 1)
  for (const { row, column } of cells) {
    if (row > bottom + count + 1) break
    if (!isInside(column)) continue
    filledRows.add(row)
    bottom = Math.max(bottom, row)
  }
  const block = { ...from, bottom }
  const attached = cells.find(({ row, column }) => !isInside(column) && row > table.area.bottom && filledRows.has(row))
  if (attached)
    throw obstacle(
      block,
      `${formatSheetCell(sheetName, attached.row, attached.column)} adjoins them and would stay behind`,
    )
  if (bottom + count >= MAX_ROWS) throw obstacle(block, 'they would leave the sheet')
  return block
}
