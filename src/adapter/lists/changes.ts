import { resizeOf, rowsAtEnd } from '../../formula/resize.js'
import { areasEqual, heightOf, MAX_COLUMNS, rangeOfArea, type SheetArea } from '../../grid/address.js'
import { Snapshot } from '../cells/snapshot.js'
import { supports, type CommandContext } from '../commands/context.js'
import type { Draft } from '../draft/draft.js'
import { editOf } from '../draft/moves.js'
import type { DriverCell } from '../driver.js'
import { slideCells } from './fallback/slide.js'
import { stretchRanges } from './fallback/stretch.js'

// The two changes of which all upkeep of lists is made. A driver that has the ops does them; else the runtime does.

/** Inserts or deletes rows inside a block alone. `spans` go from the bottom up. */
export async function shiftBlock(
  context: CommandContext,
  kind: 'insertCells' | 'deleteCells',
  block: SheetArea,
  spans: readonly { start: number; count: number }[],
  underTable: number,
): Promise<void> {
  const ops = spans.map(({ start, count }) => ({ kind, range: rangeOfArea({ ...block, top: start }), count }))
  const shift = { sheetName: block.sheetName, edit: editOf(ops), underTable }
  if (supports(context, kind)) context.draft.move({ kind: 'shift', ...shift }, ops)
  else await slideCells(context, { kind: 'slide', ...shift }, block)
}

/** Inserts or deletes whole rows. `spans` go from the bottom up. */
export function shiftRows(
  { draft }: CommandContext,
  kind: 'insertRows' | 'deleteRows',
  sheetName: string,
  spans: readonly { start: number; count: number }[],
  underTable: number,
): void {
  const ops = spans.map((span) => ({ kind, sheetName, ...span }))
  draft.move({ kind: 'shift', sheetName, edit: editOf(ops), underTable }, ops)
}

/** Has all that covers the rows `from` of a list cover the rows `to`. */
export async function resizeRangesOver(context: CommandContext, from: SheetArea, to: SheetArea): Promise<void> {
  const { draft } = context
  const { sheetName } = from
  const grows = to.bottom > from.bottom
  // Deleting rows shrinks ranges anyway. The op is for the sake of the undo, which has to grow them again.
  if (areasEqual(from, to) || (!grows && !supports(context, 'resizeRanges'))) return
  const { top, bottom } = rowsAtEnd(from, to)
  const beside = await cellsBeside(draft, top > bottom ? [] : [{ ...from, top, bottom }])
  const resize = resizeOf(
    from,
    to,
    beside.map(({ column }) => column),
  )
  if (!supports(context, 'resizeRanges')) return stretchRanges(context, resize)
  draft.move({ kind: 'resize', sheetName, resize }, [
    { kind: 'resizeRanges', range: rangeOfArea(from), start: to.top, count: heightOf(to) },
  ])
}

/** The filled cells in the rows of these areas, to their left and right. */
export async function cellsBeside(draft: Draft, areas: readonly SheetArea[]): Promise<DriverCell[]> {
  const sides = areas
    .flatMap((area) => [
      { ...area, left: 0, right: area.left - 1 },
      { ...area, left: area.right + 1, right: MAX_COLUMNS - 1 },
    ])
    .filter((side) => side.left <= side.right)
  const cells = await new Snapshot((area) => draft.read(area)).load(sides)
  return sides.flatMap((side) => cells.within(side))
}
