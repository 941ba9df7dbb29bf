import type { SheetCell } from '../../adapter/cells/areas.js'
import { cellKey } from '../../grid/address.js'

/**
 * The runtime restores a cell by writing back what it read. Where reading loses something (a Date, a theme colour),
 * this keeps the engine's own form, so that writing the same thing to the same cell puts that form back.
 */
export class Originals<T> {
  private readonly byPlace = new Map<string, T>()

  get isEmpty(): boolean {
    return this.byPlace.size === 0
  }

  remember(cell: SheetCell, seenAs: string, original: T): void {
    this.byPlace.set(keyOf(cell, seenAs), original)
  }

  recall(cell: SheetCell, seenAs: string): T | undefined {
    return this.byPlace.get(keyOf(cell, seenAs))
  }
}

export function keyOf({ sheetName, row, column }: SheetCell, detail = ''): string {
  return `${cellKey(row, column)}:${sheetName}:${detail}`
}
