import { formatSheetCell } from '../../formula/sheet-names.js'
import { areaHasCell, cellArea, formatArea, type Area } from '../../grid/address.js'
import { SheetplanError } from '../../grid/errors.js'
import { MAX_TEXT_LENGTH } from '../../grid/values.js'
import { AreaIndex } from '../store/area-index.js'
import type { Sheet } from '../store/sheet.js'
import type { CellWrite, EditContext } from './context.js'
import { pivotAreas } from './pivots.js'

export function refuseLocked(context: EditContext, sheet: Sheet, row: number, column: number): void {
  if (!sheet.protected || context.ignoreProtection) return
  if (!context.document.styles.isLocked(sheet.shownStyle(row, column))) return
  throw new SheetplanError(
    'protected_cell',
    `${formatSheetCell(sheet.name, row, column)} is locked and its sheet is protected. Set ignoreProtection to change it anyway.`,
  )
}

const mergeIndexes = new WeakMap<readonly Area[], AreaIndex<{ area: Area }>>()

/** A value under a merge cannot be seen, yet sums would count it. */
export function refuseHiddenByMerge(sheet: Sheet, { row, column, content }: CellWrite): void {
  if (sheet.merges.length === 0 || content === null || sheet.value(row, column) !== null) return
  let index = mergeIndexes.get(sheet.merges)
  if (!index) {
    mergeIndexes.set(sheet.merges, (index = new AreaIndex()))
    for (const area of sheet.merges) index.add({ area })
  }
  index.forEachOver(cellArea(row, column), ({ area }) => {
    if (area.top === row && area.left === column) return
    const shown = formatArea(cellArea(area.top, area.left))
    throw new SheetplanError(
      'edit_refused',
      `${formatSheetCell(sheet.name, row, column)} is covered by the merge ${formatArea(area)}. Write to ${shown} instead.`,
    )
  })
}

export function refuseLongText(sheet: Sheet, { row, column, content }: CellWrite): void {
  if (typeof content !== 'string' || content.length <= MAX_TEXT_LENGTH) return
  const found = `${formatSheetCell(sheet.name, row, column)} would get ${content.length} characters`
  throw new SheetplanError('edit_refused', `${found}, but a cell holds at most ${MAX_TEXT_LENGTH}.`)
}

export function refuseInPivot(context: EditContext, sheet: Sheet, writes: readonly CellWrite[]): void {
  for (const area of pivotAreas(context, sheet)) {
    const inside = writes.find(({ row, column }) => areaHasCell(area, row, column))
    if (!inside) continue
    throw new SheetplanError(
      'edit_refused',
      `${formatSheetCell(sheet.name, inside.row, inside.column)} is part of the pivot table at ${formatArea(area)}. Change its source instead.`,
    )
  }
}
