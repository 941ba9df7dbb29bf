import { formatSheetCell } from '../../formula/sheet-names.js'
import { cellKey, type SheetArea } from '../../grid/address.js'
import { defaultLimits, limitExceeded, limitFrom } from '../../grid/limits.js'
import type { WorkbookOp } from '../../plan/ops/types.js'
import { refusal } from '../../run/failure.js'
import type { WorkbookRunGuards } from '../../run/options.js'
import { forEachCell, groupBy, totalSize } from '../cells/areas.js'
import { Snapshot } from '../cells/snapshot.js'
import type { Draft } from '../draft/draft.js'
import type { DriverCell } from '../driver.js'

/**
 * `write`: the plan sets the content. `append`: it fills new rows of a table. `upkeep`: a format, or what keeps a table in order. `delete`: an op removes
 * the cells. `deleteRecords`: rows of a table go, their calculated columns as a matter of course.
 */
export type Effect = 'write' | 'append' | 'upkeep' | 'delete' | 'deleteRecords'

export interface Touch {
  readonly areas: readonly SheetArea[]
  readonly effect: Effect
  /** How many steps of the draft come before it. */
  readonly step: number
}

/** A cell may be written, given a number format and given a style, and still count once. */
const OPS_PER_CELL = 3

const isDeletion = ({ effect }: Touch): boolean => effect === 'delete' || effect === 'deleteRecords'

/** The cells that a run changes, and the guards on them. */
export class Footprint {
  readonly touches: Touch[] = []
  /** The writes that are no cause for doubt, since they only keep a table in order. */
  readonly upkeep = new Set<WorkbookOp>()
  readonly #borders: { area: SheetArea; step: number }[] = []
  readonly #draft: Draft
  readonly #maxCells: number
  readonly #protectFormulas: boolean
  #total = 0

  constructor(draft: Draft, guards: WorkbookRunGuards) {
    this.#draft = draft
    this.#maxCells = limitFrom(guards, 'maxCells')
    this.#protectFormulas = guards.protectFormulas ?? false
  }

  /** Call before making the ops, so that a huge target is refused before it fills the memory. */
  add(areas: readonly SheetArea[], effect: Effect): void {
    const touch = { areas, effect, step: this.#draft.openStep }
    if (isDeletion(touch)) {
      this.#draft.closeStep()
      touch.step = this.#draft.openStep
    } else {
      const size = totalSize(areas)
      this.#total += size
      if (size > this.#maxCells) throw this.#tooMany(size)
      if (this.#total > OPS_PER_CELL * Math.max(this.#maxCells, defaultLimits.maxCells))
        throw this.#tooMany(this.#total)
    }
    this.touches.push(touch)
  }

  /** Cells that the run leaves alone, but that must be as they are for its undo to be right. */
  addBorder(area: SheetArea): void {
    this.#borders.push({ area, step: this.#draft.steps.length })
  }

  /** The touches that put the plan's own content into cells. */
  writes(): Touch[] {
    return this.touches.filter(({ effect }) => effect === 'write' || effect === 'append')
  }

  /** Where the borders are at the end of the draft. */
  borders(): SheetArea[] {
    return this.#borders.flatMap(({ area, step }) => this.#draft.follow([area], step))
  }

  /** Call once the draft is complete. */
  async enforce(): Promise<void> {
    let deleted = 0
    await this.#forEachFilled(isDeletion, () => deleted++)
    if (this.#total + deleted > this.#maxCells) {
      const count = this.#countDistinct() + deleted
      if (count > this.#maxCells) throw this.#tooMany(count)
    }
    if (!this.#protectFormulas) return
    await this.#forEachFilled(
      ({ effect }) => effect === 'write' || effect === 'delete',
      (sheetName, { row, column, formula, spilled }) => {
        if (formula === undefined && !spilled) return
        const held = formula === undefined ? "part of a formula's result" : `the formula =${formula}`
        throw refusal(
          'protected_formula',
          `${formatSheetCell(sheetName, row, column)} holds ${held}, and protectFormulas is set.`,
        )
      },
    )
  }

  async #forEachFilled(
    include: (touch: Touch) => boolean,
    visit: (sheetName: string, cell: DriverCell) => void,
  ): Promise<void> {
    for (const [step, touches] of groupBy(this.touches.filter(include), (touch) => touch.step)) {
      const areas = touches.flatMap((touch) => touch.areas)
      const cells = await new Snapshot((area) => this.#draft.read(area, undefined, step)).load(areas)
      for (const area of areas) for (const cell of cells.within(area)) visit(area.sheetName, cell)
    }
  }

  #countDistinct(): number {
    const areas = this.touches.flatMap((touch) => (isDeletion(touch) ? [] : touch.areas))
    let count = 0
    for (const onSheet of groupBy(areas, (area) => area.sheetName).values()) {
      const keys = new Float64Array(totalSize(onSheet))
      let next = 0
      forEachCell(onSheet, (_, row, column) => (keys[next++] = cellKey(row, column)))
      count += keys.sort().filter((key, i) => key !== keys[i - 1]).length
    }
    return count
  }

  #tooMany(count: number): Error {
    return limitExceeded('maxCells', this.#maxCells, `The run changes ${count} cells`)
  }
}
