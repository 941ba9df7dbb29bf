import type { SheetCell } from '../../adapter/cells/areas.js'
import type { DriverCell } from '../../adapter/driver.js'
import { isCellError } from '../../grid/values.js'
import { keyOf } from './originals.js'
import { formulaOp, writeOf, type CellWrite } from './writes.js'

/**
 * HyperFormula and bilig do not look at an array formula again when a cell in its way is filled or emptied.
 * This finds the formulas concerned, so that the driver can enter them anew.
 */
export class SpillKeeper {
  private readonly seenSpilled = new Set<string>()
  private readonly anchors = new Map<string, SheetCell>()

  constructor(private readonly cellAt: (cell: SheetCell) => DriverCell | undefined) {}

  /** The runtime reads a cell before it writes there, so only cells that it saw spilled need a second look. */
  observe(sheetName: string, cells: readonly DriverCell[]): void {
    for (const { row, column, spilled } of cells) if (spilled) this.seenSpilled.add(keyOf({ sheetName, row, column }))
  }

  /** Call before writing. Gives the formulas whose spills these writes touch. */
  findAnchors(writes: readonly SheetCell[]): CellWrite[] {
    if (this.seenSpilled.size === 0) return []
    const pending = writes.filter((write) => this.seenSpilled.delete(keyOf(write)))
    const visited = new Set<string>()
    const found: CellWrite[] = []
    for (let place; (place = pending.pop());) {
      const { sheetName, row, column } = place
      if (row < 0 || column < 0 || visited.has(keyOf(place))) continue
      visited.add(keyOf(place))
      const cell = this.cellAt(place)
      if (cell?.spilled) pending.push({ sheetName, row: row - 1, column }, { sheetName, row, column: column - 1 })
      if (cell?.formula === undefined) continue
      this.anchors.set(keyOf(place), { sheetName, row, column })
      found.push(writeOf(formulaOp(place, cell.formula)))
    }
    return found
  }

  /** Call after writing. Gives the formulas whose spills were broken earlier, and may have room now. */
  broken(): CellWrite[] {
    return [...this.anchors.values()].flatMap((anchor) => {
      const formula = this.cellAt(anchor)?.formula
      return formula === undefined ? [] : [writeOf<never>(formulaOp(anchor, formula))]
    })
  }

  /** Forgets the formulas that calculate again. */
  settle(): void {
    for (const [key, anchor] of this.anchors) {
      const cell = this.cellAt(anchor)
      if (cell?.formula !== undefined && !isCellError(cell.value)) this.anchors.delete(key)
    }
  }
}
