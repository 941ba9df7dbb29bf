import { areaContains, areasEqual, areasOverlap, MAX_ROWS, type Area, type SheetArea } from '../../grid/address.js'
import { supports, type CommandContext } from '../commands/context.js'
import { warnOfFixedReaders } from '../doubts/left-behind.js'
import { bodyOf, type Table } from '../draft/tables.js'
import { shiftBlock, shiftRows } from './changes.js'
import { obstacle } from './fallback/slide.js'
import { occupantsAround, Surroundings, type Occupant } from './surroundings.js'

/** Frees `added` rows under a table's data. `spare` more are inserted, if anything has to move at all. */
export async function makeRoom(context: CommandContext, table: Table, added: number, spare: number): Promise<void> {
  const { draft } = context
  const body = bodyOf(table)
  const { sheetName } = body
  const [start, count] = [body.bottom + 1, added + spare]
  if (count === 0 || start >= MAX_ROWS) return
  const occupants = await occupantsAround(draft, table)
  // One more row has to be blank, or what lies there would become part of a table of plain cells.
  const needed = { ...body, top: start, bottom: Math.min(MAX_ROWS - 1, start + added) }
  const isTaken =
    table.totalsRow ||
    draft.driver.growsTables ||
    isOccupied(needed, occupants) ||
    (await draft.read(needed)).length > 0
  if (!isTaken) return

  await warnOfFixedReaders(context, { ...body, top: start })
  const around = await Surroundings.of(draft, table, occupants)
  const insertRowsAt = (row: number): void => shiftRows(context, 'insertRows', sheetName, [{ start: row, count }], row)
  const insertCellsIn = (block: SheetArea): Promise<void> =>
    shiftBlock(context, 'insertCells', block, [{ start, count }], start)
  const canInsertRows = supports(context, 'insertRows') && !around.isCutAt(start)
  const wouldStretch = occupants.some(
    ({ area }) => area.top < start && area.bottom >= start && !areasOverlap(area, { ...body, bottom: start }),
  )
  if (canInsertRows && !wouldStretch) {
    insertRowsAt(start)
    return
  }

  // The runtime's own way writes each cell anew, so it moves no more than it must.
  const band = { ...body, ...(supports(context, 'insertCells') && around.bandAt(start)), top: start }
  const block = { ...band, bottom: around.lastRowOf(band, count) + count }
  const reason = around.obstacleTo(block)
  if (reason === undefined) return insertCellsIn(block)
  if (canInsertRows) {
    insertRowsAt(start)
    return
  }

  // Whole rows go in under the neighbours, and the cells above them move down into that room.
  let cut = start + 1
  while (cut < MAX_ROWS && around.isCutAt(cut)) cut++
  if (!supports(context, 'insertRows') || around.obstacleTo({ ...band, bottom: cut - 1 }) !== undefined)
    throw obstacle({ ...block, left: body.left, right: body.right, bottom: block.bottom - count }, reason)
  insertRowsAt(cut)
  return insertCellsIn({ ...band, bottom: cut + count - 1 })
}

/** A merge along one row of the list's columns is a line of a template, ready for a record. */
function isOccupied(needed: Area, occupants: readonly Occupant[]): boolean {
  const lastRow = { ...needed, top: needed.top - 1, bottom: needed.top - 1 }
  const inLastRow = occupants.filter(({ area }) => areaContains(lastRow, area))
  const isLikeLastRow = (area: Area): boolean =>
    inLastRow.some((other) => areasEqual({ ...other.area, top: area.top, bottom: area.top }, area))
  return occupants.some(({ area }) => area.top >= needed.top && areasOverlap(area, needed) && !isLikeLastRow(area))
}
