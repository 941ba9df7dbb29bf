import type { CellError, CellValue } from '../../grid/values.js'
import { CHUNK_ROWS, type ColumnSource } from '../source.js'
import { addAndSnap } from '../values/operators.js'
import type { Range } from '../values/range.js'
import type { Context } from '../values/value.js'
import { identityOf, passCache } from './pass-cache.js'

/** Everything that SUM, AVERAGE, MIN, MAX and the counts need to know about some values. */
export class Totals {
  /** How many are numbers, how many are not blank, and how many are empty text. */
  numbers = 0
  filled = 0
  emptyTexts = 0
  min = Infinity
  max = -Infinity
  /** The first error, and its row if it is in a range. */
  error: CellError | undefined = undefined
  errorRow = Infinity
  /** The sum is kept in two parts, because Excel snaps its last addition to zero. */
  private head = 0
  private last = 0

  get sum(): number {
    return addAndSnap(this.head, this.last)
  }

  add(value: CellValue, times = 1, row = 0): void {
    if (value === null) return
    this.filled += times
    if (typeof value === 'number') {
      this.numbers += times
      this.head += this.last
      this.last = value * times
      if (value < this.min) this.min = value
      if (value > this.max) this.max = value
    } else if (value === '') this.emptyTexts += times
    else if (typeof value === 'object' && !this.error) [this.error, this.errorRow] = [value, row]
  }

  /** Adds values that come after these, or with `beside`, that lie in the same rows further right. */
  merge(other: Totals, beside = false): this {
    if (other.numbers > 0) {
      this.head += this.last + other.head
      this.last = other.last
    }
    this.numbers += other.numbers
    this.filled += other.filled
    this.emptyTexts += other.emptyTexts
    this.min = Math.min(this.min, other.min)
    this.max = Math.max(this.max, other.max)
    if (other.error && (!this.error || (beside && other.errorRow < this.errorRow))) {
      ;[this.error, this.errorRow] = [other.error, other.errorRow]
    }
    return this
  }
}

/** Leaves cells out of a total. Filters with the same `key` leave out the same cells. */
export interface CellFilter {
  readonly key: string
  skips(range: Range, row: number, column: number): boolean
}

/** Ranges with fewer rows are simply added up, row by row. */
const TALL = 2 * CHUNK_ROWS

/** Adds the cells of a range to `totals`. */
export function addRange(context: Context, totals: Totals, range: Range, filter?: CellFilter): Totals {
  const { sheet, top, left, bottom } = context.settle(range)
  const right = Math.min(range.right, sheet.columns.length - 1)
  if (range.rows < TALL) {
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        if (!filter?.skips(range, row, column)) totals.add(sheet.value(row, column))
      }
    }
    return totals
  }
  const ofRange = new Totals()
  for (let column = left; column <= right; column++) {
    const cells = sheet.columns[column]
    if (!cells) continue
    const key = `totals ${identityOf(cells)},${top},${filter?.key ?? ''}`
    const running = passCache(context).entry(key, () => new RunningTotals(cells, top))
    ofRange.merge(running.downTo(context, bottom, filter && ((row) => filter.skips(range, row, column))), true)
  }
  return totals.merge(ofRange)
}

/** The totals of a column from one row down to any other, each at the cost of at most a chunk once it is known. */
class RunningTotals {
  private totals = new Totals()
  /** The first row that is not in `totals`. */
  private next: number
  /** The totals above the start of each chunk, kept only once ranges have been seen to get shorter. */
  private marks: Map<number, Totals> | undefined
  private lastMark = -1

  constructor(
    private readonly cells: ColumnSource,
    private readonly top: number,
  ) {
    this.next = top
  }

  downTo(context: Context, bottom: number, skips: ((row: number) => boolean) | undefined): Totals {
    if (bottom + 1 < this.next || (this.marks && bottom >= this.next + CHUNK_ROWS)) this.restartNear(bottom)
    if (bottom - this.next < CHUNK_ROWS && !this.marks) {
      for (let row = this.next; row <= bottom; row++) if (!skips?.(row)) this.totals.add(this.cells.value(row), 1, row)
    } else {
      for (const { base, values } of this.cells.chunksIn(this.next, bottom)) {
        if (this.marks && base >= this.next) this.mark(context, this.marks, base)
        const last = Math.min(CHUNK_ROWS - 1, bottom - base)
        for (let i = Math.max(0, this.next - base); i <= last; i++) {
          if (!skips?.(base + i)) this.totals.add(values[i] as CellValue, 1, base + i)
        }
      }
    }
    this.next = bottom + 1
    return this.totals
  }

  private mark(context: Context, marks: Map<number, Totals>, base: number): void {
    if (base <= this.lastMark) return
    marks.set(base, new Totals().merge(this.totals))
    this.lastMark = base
    passCache(context).grow(CHUNK_ROWS / 4)
  }

  private restartNear(bottom: number): void {
    const marks = (this.marks ??= new Map<number, Totals>())
    let base = Math.min(this.lastMark, bottom - (bottom % CHUNK_ROWS))
    while (base >= this.top && !marks.has(base)) base -= CHUNK_ROWS
    this.totals = new Totals().merge(marks.get(base) ?? new Totals())
    this.next = Math.max(base, this.top)
  }
}
