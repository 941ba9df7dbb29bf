import { areaHasCell, cellKey, widthOf, type Position, type SheetArea } from '../../grid/address.js'
import { shiftIndex } from '../../grid/axis-edit.js'
import type { WorkbookOp } from '../../plan/ops/types.js'
import { comparePositions, forEachCell, sizeOf } from '../cells/areas.js'
import { isCellOp } from '../cells/content.js'
import { NO_FORMAT, readFormats } from '../cells/formats.js'
import type { DriverCell, DriverFormat, MaybePromise, WorkbookDriver, WorkbookLayout } from '../driver.js'
import { followLayout, layoutAfter } from './layout.js'
import { followArea, followFormula, traceArea, type Move } from './moves.js'
import { PendingCells, type FormatChange, type Palette } from './pending-cells.js'

/** A workbook that can be read: an engine's, or a draft of it. */
export interface BookView extends Pick<WorkbookDriver, 'readMerges'> {
  readonly layout: WorkbookLayout
  read(area: SheetArea, only?: 'text' | 'formulas'): MaybePromise<readonly DriverCell[]>
}

export function viewOf(driver: WorkbookDriver, layout: WorkbookLayout): BookView {
  return {
    layout,
    read: (area, only) => driver.read(area, only),
    readMerges: (name) => driver.readMerges?.(name) ?? [],
  }
}

/** How one kind of cell data is carried through the steps. */
interface Layer<T extends Position> {
  read(area: SheetArea): MaybePromise<readonly T[]>
  pending(step: PendingCells, area: SheetArea): readonly T[]
  /** Undefined empties the cell. */
  merge(old: T | undefined, change: T): T | undefined
  follow(item: T, sheetName: string, move: Move): T
}

/** The workbook as it would be after the ops gathered so far. The engine is only read. */
export class Draft implements BookView {
  readonly driver: WorkbookDriver
  readonly original: BookView
  layout: WorkbookLayout
  readonly ops: WorkbookOp[] = []
  /** What has happened to the cells, in order. */
  readonly steps: (Move | PendingCells)[] = []
  readonly palette: Palette = { styles: new Map(), codes: new Map() }
  hasMoves = false
  #open: PendingCells | undefined

  constructor(driver: WorkbookDriver, layout: WorkbookLayout) {
    this.driver = driver
    this.original = viewOf(driver, layout)
    this.layout = layout
  }

  /** The index of the step that the next cell op will be part of. */
  get openStep(): number {
    return this.steps.length - Number(this.#open !== undefined)
  }

  /** Adds an op that moves no cells. */
  add(op: WorkbookOp): void {
    this.ops.push(op)
    if (isCellOp(op)) {
      if (!this.#open) this.steps.push((this.#open = new PendingCells(this.palette)))
      this.#open.ops.push(op)
      if (op.kind === 'upsertCellNumberFormat') this.palette.codes.set(op.format.id, op.format.code)
      if (op.kind === 'upsertCellStyle') {
        const { id, ...style } = op.style
        this.palette.styles.set(id, style)
      }
    } else this.layout = layoutAfter(this.layout, op)
  }

  /** Adds the ops that make a move. A slide has none of its own. */
  move(move: Move, ops: readonly WorkbookOp[]): void {
    this.closeStep()
    this.steps.push(move)
    this.hasMoves = true
    if (move.kind !== 'slide') this.layout = followLayout(this.layout, move)
    for (const op of ops) this.add(op)
  }

  closeStep(): void {
    this.#open = undefined
  }

  /** The filled cells after the first `steps` steps. Results of formulas are those from before the run. */
  read(area: SheetArea, only?: 'text' | 'formulas', steps = this.steps.length): MaybePromise<readonly DriverCell[]> {
    if (steps === 0) return this.driver.read(area, only)
    return this.#replay<DriverCell>(area, steps, {
      read: (source) => this.driver.read(source, only),
      pending: (step, part) => step.contentsIn(part),
      merge: (_, change) => (change.value === null ? undefined : change),
      follow: (cell, sheetName, move) =>
        cell.formula === undefined ? cell : { ...cell, formula: followFormula(cell.formula, sheetName, move) },
    })
  }

  async readFormats(area: SheetArea): Promise<readonly DriverFormat[]> {
    const changes = await this.#replay<FormatChange>(area, this.steps.length, {
      read: async (source) => {
        const formats = await readFormats(this.driver, source)
        const cells: FormatChange[] = []
        forEachCell([source], (_, row, column) => cells.push({ ...formats[cells.length], row, column }))
        return cells
      },
      pending: (step, part) => step.formatsIn(part),
      merge: (old, change) => ({ ...old, ...change }),
      follow: (format) => format,
    })
    const formats = new Array<DriverFormat>(sizeOf(area)).fill(NO_FORMAT)
    for (const { row, column, numberFormat = null, style = NO_FORMAT.style } of changes) {
      formats[(row - area.top) * widthOf(area) + column - area.left] = { numberFormat, style }
    }
    return formats
  }

  /** Where these areas, as they are after `steps` steps, are now. Those that were deleted are left out. */
  follow(areas: readonly SheetArea[], steps = 0): readonly SheetArea[] {
    return this.steps
      .slice(steps)
      .reduce((now, step) => (step.kind === 'cells' ? now : now.flatMap((area) => followArea(area, step) ?? [])), areas)
  }

  /** An area around where these cells, as they are after `steps` steps, were before the run. */
  origin(area: SheetArea, steps = this.steps.length): SheetArea | undefined {
    return this.hasMoves ? this.#trace(area, steps)[0] : area
  }

  /** Where the area is before each step, and after the last. */
  #trace(area: SheetArea, steps: number): (SheetArea | undefined)[] {
    const areas: (SheetArea | undefined)[] = [area]
    for (let i = steps - 1, later: SheetArea | undefined = area; i >= 0; i--) {
      const step = this.steps[i]
      if (later && step && step.kind !== 'cells' && step.kind !== 'slide') later = traceArea(later, step)
      areas.push(later)
    }
    return areas.reverse()
  }

  async #replay<T extends Position>(area: SheetArea, steps: number, layer: Layer<T>): Promise<readonly T[]> {
    const areas = this.#trace(area, steps)
    let items = areas[0] ? await layer.read(areas[0]) : []
    for (const [i, step] of this.steps.slice(0, steps).entries()) {
      const [before, after] = [areas[i], areas[i + 1]]
      if (!before || !after || step.kind === 'slide') continue
      if (step.kind === 'cells') items = overlay(items, layer.pending(step, after), layer)
      else {
        if (step.kind === 'shift' && step.sheetName === before.sheetName) items = shiftItems(items, step, after)
        items = items.map((item) => layer.follow(item, before.sheetName, step))
      }
    }
    return items
  }
}

function overlay<T extends Position>(items: readonly T[], changes: readonly T[], layer: Layer<T>): readonly T[] {
  if (changes.length === 0) return items
  const byKey = new Map(items.map((item) => [cellKey(item.row, item.column), item]))
  for (const change of changes) {
    const key = cellKey(change.row, change.column)
    const merged = layer.merge(byKey.get(key), change)
    if (merged) byKey.set(key, merged)
    else byKey.delete(key)
  }
  return [...byKey.values()].sort(comparePositions)
}

/** The items that a shift brings into `area`, row by row. */
export function shiftItems<T extends Position>(
  items: readonly T[],
  { edit }: Extract<Move, { kind: 'shift' }>,
  area: SheetArea,
): T[] {
  const shifted: T[] = []
  for (const item of items) {
    const index = shiftIndex(item[edit.axis], edit)
    const moved = index === item[edit.axis] ? item : { ...item, [edit.axis]: index }
    if (index !== undefined && areaHasCell(area, moved.row, moved.column)) shifted.push(moved)
  }
  return edit.kind === 'move' ? shifted.sort(comparePositions) : shifted
}
