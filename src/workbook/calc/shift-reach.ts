import { symbolKey } from '../../evaluate/contract.js'
import { areasOverlap, positionOfKey, type Area } from '../../grid/address.js'
import { axisLength, isInBand, shiftSpan, spanOf, type GridEdit } from '../../grid/axis-edit.js'
import type { Sheet } from '../store/sheet.js'
import { areaReadAt, type DependencyIndex, type FormulaRun } from './dependency-index.js'
import type { DependentsWalk } from './dependents-walk.js'

/** Starts a walk at each formula whose result can change when rows or columns shift. The rest only follow. */
export function reachShifted(walk: DependentsWalk, index: DependencyIndex, sheet: Sheet, edit: GridEdit): void {
  const resizedTables = index.layout.tables
    .filter((table) => table.sheet === sheet && isDisturbed(table.area, edit))
    .map((table) => symbolKey('table', table.name))
  for (const run of index.runs) {
    if (dependsOnPosition(run, sheet) || resizedTables.some((symbol) => run.compiled.symbols.has(symbol))) {
      walk.fromRun(run)
      continue
    }
    for (const { sheet: read, range } of run.precedents) {
      if (read !== sheet) continue
      for (let row = run.top; row <= run.bottom; row++) {
        if (isDisturbed(areaReadAt(run, range, row), edit)) walk.fromRun(run, row, row)
      }
    }
  }
  for (const [key, area] of sheet.arrays) {
    const { row, column } = positionOfKey(key)
    if (isDisturbed(area, edit)) walk.fromFormula(sheet, row, column)
  }
}

function dependsOnPosition({ sheet: own, formula, compiled }: FormulaRun, edited: Sheet): boolean {
  if (compiled.readsFormulas) return true
  const intersects = formula.kind === 'plain' && compiled.needsArrayEvaluation
  return (compiled.positional || intersects) && (own === edited || compiled.symbols.size > 0)
}

/** Whether the area, once it has followed the edit, no longer covers the same cells in the same order. */
function isDisturbed(area: Area, edit: GridEdit): boolean {
  const [first, last] = spanOf(area, edit.axis)
  if (edit.within && !areasOverlap(area, edit.within)) return false
  if (edit.within && (!isInBand(area, edit) || last > edit.within.bottom)) return true
  const shifted = shiftSpan(first, last, edit)
  if (!shifted || shifted[1] - shifted[0] !== last - first || last === axisLength(edit.axis) - 1) return true
  if (edit.kind !== 'move') return false
  const { start, count, target } = edit
  return [start, start + count, target < start ? target : target + count].some((cut) => first < cut && cut <= last)
}
