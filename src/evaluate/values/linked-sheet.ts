import { formatArea, positionOfKey, type Area } from '../../grid/address.js'
import { firstIndexWhere } from '../../grid/search.js'
import type { CellValue } from '../../grid/values.js'
import { ValueSheet } from '../value-sheet.js'
import { refuse } from './errors.js'

/** What the file has stored of a sheet in another workbook, as a sheet that formulas can read like any other. */
export class LinkedSheet extends ValueSheet {
  /** By column, in ascending order, the rows of the stored cells, blank ones too. */
  private readonly storedRows: (number[] | undefined)[] = []

  constructor(name: string, values: ReadonlyMap<number, CellValue> | undefined) {
    super(name)
    for (const [key, value] of [...(values ?? [])].sort(([a], [b]) => a - b)) {
      const { row, column } = positionOfKey(key)
      this.set(row, column, value)
      ;(this.storedRows[column] ??= []).push(row)
    }
  }

  /** Files leave out the blank cells of a linked range, so only a range with nothing stored counts as absent. */
  requireStored(area: Area): void {
    const hasStored = (rows: readonly number[] = []): boolean =>
      (rows[firstIndexWhere(rows, (row) => row >= area.top)] ?? Infinity) <= area.bottom
    if (this.storedRows.slice(area.left, area.right + 1).some(hasStored)) return
    refuse(`reads ${this.name}!${formatArea(area)} in another workbook, of which no value is stored`)
  }
}
