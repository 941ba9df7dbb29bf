import { areaOfRange, formatAddress, heightOf, widthOf } from '../grid/address.js'
import type { CellValue } from '../grid/values.js'
import type { WorkbookCheckResult } from '../plan/checks/types.js'
import type { WorkbookRef } from '../plan/refs/types.js'
import type { WorkbookRunReadback } from './adapter-types.js'

export type Grid<T = CellValue> = readonly (readonly T[])[]

export function refKey({ kind, id }: Pick<WorkbookRef, 'kind' | 'id'>): string {
  return `${kind}:${id}`
}

/** The distinct refs that have to be read to judge the checks' expectations. */
export function readbackTargets(checks: readonly WorkbookCheckResult[]): WorkbookRef[] {
  const targets = new Map<string, WorkbookRef>()
  for (const { target, expectation } of checks) {
    if (!expectation) continue
    for (const ref of [target, 'other' in expectation && expectation.other]) {
      if (ref && !targets.has(refKey(ref))) targets.set(refKey(ref), ref)
    }
  }
  return [...targets.values()]
}

/** The values or formulas of a readback as rows, from whichever of its fields has them. */
export function gridOf(
  readback: WorkbookRunReadback,
  field: 'value' | 'formula',
  target: WorkbookRef,
): Grid | undefined {
  const [rows, single] = [readback[`${field}s`], readback[field]]
  if (rows) return rows
  if (single !== undefined) return [[single]]
  if (!readback.cells || target.kind !== 'range') return undefined
  const area = areaOfRange(target.range)
  if (readback.cells.length !== heightOf(area) * widthOf(area)) return undefined
  const onSheet = readback.cells.filter((cell) => cell.sheetName === area.sheetName)
  const byAddress = new Map(onSheet.map((cell) => [cell.address.toUpperCase(), cell[field]]))
  const grid = Array.from({ length: heightOf(area) }, (_, row) =>
    Array.from({ length: widthOf(area) }, (_, column) =>
      byAddress.get(formatAddress(area.top + row, area.left + column)),
    ),
  )
  return grid.some((row) => row.includes(undefined)) ? undefined : (grid as Grid)
}

export function isSingle(grid: Grid): boolean {
  return grid.length === 1 && grid[0]?.length === 1
}

export function sameShape(a: Grid, b: Grid): boolean {
  return a.length === b.length && a.every((row, i) => row.length === b[i]?.length)
}

export function showShape(grid: Grid): string {
  return grid.length === 0 ? 'no cells' : `${grid.length} by ${grid[0]?.length ?? 0} cells`
}
