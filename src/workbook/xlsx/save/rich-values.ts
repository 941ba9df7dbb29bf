import { cellKey, positionOfKey } from '../../../grid/address.js'
import type { Sheet, SheetEdit, StoredValue } from '../../store/sheet.js'
import { markupIn, type FileCell, type FileRow } from '../cells/file-rows.js'
import type { Package } from '../package/package.js'
import { CellRows, LineMap } from './line-map.js'
import { rowsOf } from './ordered-rows.js'

// The store holds only the plain text of a cell. Its rich text, or its picture, stays in the file.

export function storedIn(source: FileRow, cell: FileCell): StoredValue {
  const markup = cell.value === undefined ? '' : markupIn(source, cell.valueStart, cell.valueEnd)
  return { type: cell.type, markup, valueMetadata: cell.valueMetadata }
}

/** A value for a sheet whose elements have this prefix. */
export function withPrefix(stored: StoredValue, prefix: string): StoredValue {
  const tagStarts = /<!\[CDATA\[.*?\]\]>|(<\/?)(?:[\w.-]+:)?(?=\w)/gs
  return {
    ...stored,
    markup: stored.markup.replace(tagStarts, (all, start?: string) => (start ? start + prefix : all)),
  }
}

/** Gives the `cellKey` that a cell has after the edits; undefined if they delete it. */
function follower(edits: readonly SheetEdit[]): (row: number, column: number) => number | undefined {
  const [rows, columns] = [new CellRows(edits), new LineMap(edits, 'column')]
  return (row, column) => {
    const [newRow, newColumn] = [rows.place(row, column), columns.place(column)]
    return newRow === undefined || newColumn === undefined ? undefined : cellKey(newRow, newColumn)
  }
}

/** A sheet's `pastedTexts`, by the `cellKey` that each cell has now. */
export function pastedTextsOf(sheet: Sheet): Map<number, StoredValue | null> {
  const placed = new Map<number, StoredValue | null>()
  for (const { since, cells } of sheet.pastedTexts) {
    const follow = follower(sheet.edits.slice(since))
    for (const [old, stored] of cells) {
      const { row, column } = positionOfKey(old)
      const key = follow(row, column)
      if (key !== undefined) placed.set(key, stored)
    }
  }
  return placed
}

/** How the cells with these `cellKey`s, all of which are rich, would be saved. */
export function richValuesOf(
  parts: Package,
  part: string,
  sheet: Sheet,
  keys: ReadonlySet<number>,
): Map<number, StoredValue> {
  const found = new Map<number, StoredValue>()
  if (keys.size === 0) return found
  const follow = follower(sheet.edits)
  for (const source of rowsOf(parts.scan(part))) {
    for (const cell of source.cells) {
      const key = follow(cell.row, cell.column)
      if (key !== undefined && keys.has(key) && cell.value !== undefined) found.set(key, storedIn(source, cell))
    }
  }
  for (const [key, stored] of pastedTextsOf(sheet)) if (stored && keys.has(key)) found.set(key, stored)
  return found
}
