import { axisLength, isInBand, lastLineOf, shiftIndex, type Axis } from '../../../grid/axis-edit.js'
import { firstIndexWhere } from '../../../grid/search.js'
import type { SheetEdit } from '../../store/sheet.js'

/** The lines from `start` up to `end` move by `by`. */
interface Stretch {
  readonly start: number
  readonly end: number
  readonly by: number
}

/** Where the rows or the columns of a file are after any number of edits, each found without replaying them. */
export class LineMap {
  /** No line has passed another. */
  readonly keepsOrder: boolean
  private readonly stretches: readonly Stretch[]

  constructor(edits: readonly SheetEdit[], axis: Axis) {
    const steps = edits.filter((edit) => edit.axis === axis).map(stretchesOf)
    this.stretches = steps.length === 0 ? [{ start: 0, end: axisLength(axis), by: 0 }] : composeAll(steps)
    this.keepsOrder = this.stretches.every(({ start, by }, i, all) => {
      const before = all[i - 1]
      return !before || before.end + before.by <= start + by
    })
  }

  /** Undefined for a line that was deleted. */
  place(index: number): number | undefined {
    const { stretches } = this
    const stretch = stretches[stretches.length === 1 ? 0 : firstIndexWhere(stretches, ({ end }) => end > index)]
    return stretch && index >= stretch.start && index < stretch.end ? index + stretch.by : undefined
  }
}

/** Where the cells of a file are after edits of which some moved only a block. */
export class CellRows {
  private readonly byColumn = new Map<number, LineMap>()
  private readonly byEdits = new Map<string, LineMap>()

  constructor(private readonly edits: readonly SheetEdit[]) {}

  /** The row of the cell that the file has here; undefined if it was deleted. */
  place(row: number, column: number): number | undefined {
    let rows = this.byColumn.get(column)
    if (!rows) this.byColumn.set(column, (rows = this.rowsOf(column)))
    return rows.place(row)
  }

  private rowsOf(fileColumn: number): LineMap {
    let column = fileColumn
    const met = this.edits.map((edit) => {
      if (edit.kind === 'reorder') return column >= edit.within.left && column <= edit.within.right
      if (edit.axis === 'column') column = shiftIndex(column, edit) ?? column
      return isInBand({ left: column, right: column }, edit)
    })
    const key = met.map(Number).join('')
    const rows =
      this.byEdits.get(key) ??
      new LineMap(
        this.edits.filter((_, index) => met[index]),
        'row',
      )
    this.byEdits.set(key, rows)
    return rows
  }
}

function stretchesOf(edit: SheetEdit): Stretch[] {
  const length = (edit.kind === 'reorder' ? edit.within.bottom : lastLineOf(edit)) + 1
  const stretches: Stretch[] = []
  const add = (start: number, end: number, by: number): void => {
    if (start < end) stretches.push({ start, end, by })
  }
  if (edit.kind === 'reorder') {
    const { top } = edit.within
    add(0, top, 0)
    edit.newRows.forEach((row, i) => add(top + i, top + i + 1, row - top - i))
  } else if (edit.kind === 'insert') {
    add(0, edit.start, 0)
    add(edit.start, length - edit.count, edit.count)
  } else if (edit.kind === 'move') {
    const { start, count, target } = edit
    add(0, Math.min(start, target), 0)
    add(target, start, count)
    add(start, start + count, target - start)
    add(start + count, target + count, -count)
    add(Math.max(start, target) + count, length, 0)
  } else {
    let [from, deleted] = [0, 0]
    for (const { start, count } of edit.kind === 'scatteredDelete' ? edit.blocks : [edit]) {
      add(from, start, -deleted)
      ;[from, deleted] = [start + count, deleted + count]
    }
    add(from, length, -deleted)
  }
  add(length, axisLength(edit.axis), 0)
  return stretches
}

/** By halves, since taking the edits one at a time would be quadratic. */
function composeAll(steps: readonly Stretch[][]): Stretch[] {
  if (steps.length === 1) return steps[0] ?? []
  const half = steps.length >> 1
  const then = composeAll(steps.slice(half))
  return composeAll(steps.slice(0, half)).flatMap(({ start, end, by }) => {
    const first = firstIndexWhere(then, (next) => next.end > start + by)
    const last = firstIndexWhere(then, (next) => next.start >= end + by)
    return then.slice(first, last).map((next) => ({
      start: Math.max(start, next.start - by),
      end: Math.min(end, next.end - by),
      by: by + next.by,
    }))
  })
}
