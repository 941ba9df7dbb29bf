import { areaContains, areasOverlap, type SheetArea } from '../../grid/address.js'
import { areaAt } from '../cells/areas.js'
import type { Draft } from '../draft/draft.js'
import { followArea, type Move } from '../draft/moves.js'
import type { Rearrangement } from '../draft/pending-cells.js'
import { followTable, type Table } from '../draft/tables.js'
import type { Selection } from './filters.js'

/** Something that was found after `step` steps of the draft, and is followed from there. */
export interface Tracked<T> {
  value: T | undefined
  step: number
  /** Its record has made way for others, so it has to be looked for again. */
  isReplaced?: boolean
}

/** How one kind of thing follows the steps of a draft. */
export interface Follower<T> {
  move(value: T, move: Move): T | undefined
  /** Undefined if it was part of a record that is replaced. */
  rearrange?(value: T, rearranged: Rearrangement): T | undefined
}

/** Where it is at the end of the draft; undefined if it is gone. */
export function followed<T>(draft: Draft, tracked: Tracked<T>, follower: Follower<T>): T | undefined {
  for (const step of draft.steps.slice(tracked.step)) {
    if (!tracked.value) break
    if (step.kind !== 'cells') tracked.value = follower.move(tracked.value, step)
    else if (step.rearranged && follower.rearrange) {
      tracked.value = follower.rearrange(tracked.value, step.rearranged)
      tracked.isReplaced = !tracked.value
    }
  }
  tracked.step = draft.steps.length
  return tracked.value
}

export const asArea: Follower<SheetArea> = { move: followArea }
export const asTable: Follower<Table> = { move: followTable }

export const asCellOfRecord: Follower<SheetArea> = {
  move: followArea,
  rearrange(cell, { area, newRowOf }) {
    if (cell.sheetName !== area.sheetName || !areaContains(area, cell)) return cell
    return newRowOf && areaAt(cell.sheetName, newRowOf(cell.top), cell.left)
  },
}

export const asSelection: Follower<Selection> = {
  move({ tested, rows }, move) {
    const { sheetName, left } = tested
    if (move.sheetName !== sheetName) return { tested, rows }
    // Only the sheet, the column and the first row of `tested` matter from here on.
    const anchor = followArea({ ...tested, top: 0, bottom: 0 }, move)
    if (!('edit' in move) || move.edit.axis === 'column') {
      const { top, bottom } = tested
      return move.kind === 'deleteSheet' ? undefined : { tested: { ...(anchor ?? tested), top, bottom }, rows }
    }
    const moved = rows.flatMap((row) => followArea(areaAt(sheetName, row, left), move)?.top ?? [])
    return { tested: followArea(tested, move) ?? tested, rows: moved.sort((a, b) => a - b) }
  },
  rearrange(selection, { area, newRowOf }) {
    const { tested, rows } = selection
    const first = { ...tested, bottom: Math.max(tested.top, tested.bottom) }
    if (tested.sheetName !== area.sheetName || !areasOverlap(area, first)) return selection
    return newRowOf && { tested, rows: rows.map(newRowOf).sort((a, b) => a - b) }
  },
}
