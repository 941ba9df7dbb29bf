import type { Area } from '../../grid/address.js'
import type { CellValue } from '../../grid/values.js'
import type { SheetSource } from '../source.js'
import type { Grid } from './matrix.js'

/** Up to this many rows are read sooner than searched for their last filled one. */
const SHORT = 64

/** A reference to a rectangle of cells. Its values may be read only after `Context.settle`. */
export class Range implements Area, Grid {
  constructor(
    readonly sheet: SheetSource,
    readonly top: number,
    readonly left: number,
    readonly bottom: number,
    readonly right: number,
  ) {}

  get rows(): number {
    return this.bottom - this.top + 1
  }

  get columns(): number {
    return this.right - this.left + 1
  }

  get isCell(): boolean {
    return this.top === this.bottom && this.left === this.right
  }

  /** The filled rows, and one blank row to stand for the rest. */
  get heldRows(): number {
    if (this.rows <= SHORT) return this.rows
    const { columns } = this.sheet
    let last = this.top - 1
    for (let column = this.left; column <= this.right && column < columns.length && last < this.bottom; column++) {
      last = Math.max(last, columns[column]?.lastFilledRow() ?? -1)
    }
    return Math.min(this.rows, last - this.top + 2)
  }

  get heldColumns(): number {
    return Math.min(this.columns, Math.max(0, this.sheet.columns.length - this.left) + 1)
  }

  at(row: number, column: number): CellValue {
    return this.sheet.value(this.top + row, this.left + column)
  }

  /** The range of the given size that starts `row` and `column` from this one's corner. */
  part(row: number, column: number, rows: number, columns: number): Range {
    const top = this.top + row
    const left = this.left + column
    return new Range(this.sheet, top, left, top + rows - 1, left + columns - 1)
  }
}

export function rangeOf(sheet: SheetSource, { top, left, bottom, right }: Area): Range {
  return new Range(sheet, top, left, bottom, right)
}

/** Several ranges as one reference: `(A1,C3)`, or with `acrossSheets`, `Jan:Dec!A1`. */
export class Union {
  constructor(
    readonly ranges: readonly Range[],
    readonly acrossSheets = false,
  ) {}
}
