import { formatArea, positionOfKey, type Area } from '../../../grid/address.js'
import type { CellValue } from '../../../grid/values.js'
import { Journal } from '../../store/journal.js'
import { Sheet } from '../../store/sheet.js'
import { refuse } from './errors.js'

/** What the file has stored of a sheet in another workbook, as a sheet that formulas can read like any other. */
export class LinkedSheet extends Sheet {
  constructor(name: string, values: ReadonlyMap<number, CellValue> | undefined) {
    super(new Journal(), name)
    for (const [key, value] of values ?? []) {
      const { row, column } = positionOfKey(key)
      this.column(column).setResult(row, value, STORED)
    }
  }

  /** Files leave out the blank cells of a linked range, so only a range with nothing stored counts as absent. */
  requireStored(area: Area): void {
    const { top, left, bottom, right } = area
    for (let column = left; column <= right && column < this.columns.length; column++) {
      for (const { base, flags } of this.columns[column]?.chunksIn(top, bottom) ?? []) {
        if (flags.some((flag, i) => flag === STORED && base + i >= top && base + i <= bottom)) return
      }
    }
    refuse(`reads ${this.name}!${formatArea(area)} in another workbook, of which no value is stored`)
  }
}

/** Any flag will do to tell a stored blank from an absent cell. */
const STORED = 1
