import { formatSheetCell } from '../../formula/sheet-names.js'
import { cellKey, heightOf, positionOfKey } from '../../grid/address.js'
import { SheetplanError } from '../../grid/errors.js'
import type { CellValue } from '../../grid/values.js'
import { refsOfCheck } from '../../plan/checks/check-refs.js'
import type { WorkbookCheckExpectation, WorkbookCheckResult } from '../../plan/checks/types.js'
import type { WorkbookRef } from '../../plan/refs/types.js'
import type { WorkbookRunReadback } from '../../run/adapter-types.js'
import type { Evidence } from '../../run/expectations.js'
import { readbackTargets, refKey, type Grid } from '../../run/readback-grids.js'
import { excerptOf, PROOF_SIZE, proveExpectations, type Proof } from '../../run/readbacks.js'
import type { Reading } from '../../run/result-types.js'
import { rowsOf, totalSize, type SheetCell } from '../cells/areas.js'
import type { Snapshot } from '../cells/snapshot.js'
import type { WorkbookLayout } from '../driver.js'
import { FormulaComparer } from '../formulas/meaning.js'
import type { Place } from '../resolve/resolver.js'
import { formulasIn, valuesIn, type RefReader } from './reader.js'
import type { Baseline, CheckSites } from './sites.js'

/** Past this size, `unchanged` goes by the filled cells alone. */
const DENSE_CELLS = 100_000

/** Judges a run's expectations, on a wrapper's readbacks if there are any and otherwise on what `reader` reads. */
export async function proveChecks(
  checks: readonly WorkbookCheckResult[],
  sites: CheckSites,
  reader: RefReader,
  layout: WorkbookLayout,
  given: readonly WorkbookRunReadback[] | undefined,
): Promise<Proof> {
  const { cells, driver } = reader
  const placeOf = (ref: WorkbookRef): Place => sites.places.get(refKey(ref)) as Place
  const counts = new Map<number, number>()
  const places = [...sites.baselines.values()].map(({ after }) => after)
  for (const [index, check] of given ? [] : checks.entries()) {
    const { target, expectation } = check
    if (target && expectation?.kind === 'rowCount') counts.set(index, await reader.countRows(target))
    else if (expectation) for (const ref of refsOfCheck(check)) places.push(placeOf(ref))
  }
  await cells.load(places.flatMap((place) => place.areas))

  const comparer = new FormulaComparer(layout)
  const evidenceFor = (
    expectation: WorkbookCheckExpectation,
    target: WorkbookRef,
    index: number,
  ): Partial<Evidence> => {
    if (expectation.kind === 'rowCount') return given ? {} : { readback: { target, rowCount: counts.get(index) } }
    const baseline = sites.baselines.get(index)
    const place = baseline?.after ?? placeOf(target)
    const cellAt = locator(place)
    const cellName = (line: number, offset: number): string => {
      const { sheetName, row, column } = cellAt(line, offset)
      const cell = formatSheetCell(sheetName, row, column)
      if (place.hasNoCells) return target.label
      return ['name', 'label', 'text'].includes(target.kind) ? `${target.label} (${cell})` : cell
    }
    if (baseline) return compareWithBaseline(target, baseline, sites.earlier, cells, cellName)
    if (expectation.kind !== 'formulaEquals' && expectation.kind !== 'formulasEqual') {
      if (given) return { cellName }
      const other = 'other' in expectation ? valuesIn(cells, placeOf(expectation.other)) : undefined
      return { cellName, other, readback: { target, values: valuesIn(cells, place) } }
    }
    const meansTheSame = (actual: string, line: number, offset: number): boolean => {
      const at = cellAt(line, offset)
      const expected =
        'formulas' in expectation
          ? (expectation.formulas[line]?.[offset] ?? '').replace(/^=/, '')
          : (sites.formulas.get(index)?.(at.row, at.column, line) ?? '')
      return (
        comparer.meanTheSame(actual, expected, at) ||
        (!!driver.respell && comparer.meanTheSame(actual, driver.respell(expected), at))
      )
    }
    return { cellName, meansTheSame, ...(!given && { readback: { target, formulas: formulasIn(cells, place) } }) }
  }
  const readbacks = given ?? readbackTargets(checks).map((target) => ({ target }))
  const { dateSystem } = layout
  const proof = [...proveExpectations(checks, readbacks, (...about) => ({ dateSystem, ...evidenceFor(...about) }))]
  for (const [index, { target, expectation }] of checks.entries()) {
    const place = target && !expectation ? sites.places.get(refKey(target)) : undefined
    if (place && !(place instanceof SheetplanError)) proof[index] = { read: await firstValuesOf(place, cells) }
  }
  return proof
}

async function firstValuesOf(place: Place, cells: Snapshot): Promise<Reading> {
  const areas = place.areas.slice(0, PROOF_SIZE).map((area) => ({
    ...area,
    bottom: Math.min(area.bottom, area.top + PROOF_SIZE - 1),
    right: Math.min(area.right, area.left + PROOF_SIZE - 1),
  }))
  return excerptOf(valuesIn(await cells.load(areas), { ...place, areas }))
}

/** The cell at a row and column within a place. */
function locator({ areas }: Place): (line: number, offset: number) => SheetCell {
  const { sheetName = '', top = 0, left = 0 } = areas[0] ?? {}
  let rows: number[] | undefined
  return (line, offset) => ({
    sheetName,
    row: areas.length > 1 ? ((rows ??= rowsOf(areas))[line] ?? top) : top + line,
    column: left + offset,
  })
}

function compareWithBaseline(
  target: WorkbookRef,
  { before, after }: Baseline,
  earlier: Snapshot,
  cells: Snapshot,
  cellName: (line: number, offset: number) => string,
): Partial<Evidence> {
  if (Math.max(totalSize(before.areas), totalSize(after.areas)) <= DENSE_CELLS) {
    return { cellName, other: valuesIn(earlier, before), readback: { target, values: valuesIn(cells, after) } }
  }
  const [old, now] = [filledByOffset(earlier, before), filledByOffset(cells, after)]
  const keys = [...new Set([...old.keys(), ...now.keys()])].sort((a, b) => a - b)
  const listed = (values: Map<number, CellValue>): Grid => keys.map((key) => [values.get(key) ?? null])
  return {
    other: listed(old),
    readback: { target, values: listed(now) },
    cellName: (line) => {
      const { row, column } = positionOfKey(keys[line] ?? 0)
      return cellName(row, column)
    },
  }
}

function filledByOffset(cells: Snapshot, { areas }: Place): Map<number, CellValue> {
  const values = new Map<number, CellValue>()
  let line = 0
  for (const area of areas) {
    for (const { row, column, value } of cells.within(area))
      values.set(cellKey(line + row - area.top, column - area.left), value)
    line += heightOf(area)
  }
  return values
}
