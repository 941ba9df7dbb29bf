import { valuesIdentical } from '../../grid/values.js'
import { CellMap, type Cell } from './cell-map.js'
import type { Recalculation } from './recalculation.js'

/** Going on well past the workbook's own tolerance makes the result independent of the order of calculation. */
const AT_REST = 1e-13

/**
 * Runs a recalculation, and again for as long as cells on a cycle keep changing. `reopen` marks cells and their
 * dependents pending. Returns the cells that had not come within `delta` after `count` rounds.
 */
export function iterate(
  recalculation: Recalculation,
  { count, delta }: { readonly count: number; readonly delta: number },
  reopen: (cells: readonly Cell[]) => void,
): Cell[] {
  for (let round = 1; ; round++) {
    recalculation.readEarly = new CellMap()
    recalculation.run()
    const moving: { cell: Cell; change: number }[] = []
    for (const [cell, before] of recalculation.readEarly) {
      const after = cell.sheet.value(cell.row, cell.column)
      if (valuesIdentical(before, after)) continue
      const numeric = typeof before === 'number' && typeof after === 'number'
      const change = numeric ? Math.abs(after - before) : Infinity
      if (!numeric || change > AT_REST * Math.abs(after)) moving.push({ cell, change })
    }
    if (moving.length === 0 || round >= count) {
      return moving.filter(({ change }) => change > delta).map(({ cell }) => cell)
    }
    reopen(moving.map(({ cell }) => cell))
  }
}
