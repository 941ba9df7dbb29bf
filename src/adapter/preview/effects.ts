import { formatAddress, rangeOfArea, type SheetArea } from '../../grid/address.js'
import { valuesIdentical } from '../../grid/values.js'
import type { PlanEffects, WorkbookCellChange } from '../../run/result-types.js'
import { areaAt, areasOfCells, forEachCell, wholeSheet, type SheetCell } from '../cells/areas.js'
import { finalWrites, lastForEachCell } from '../cells/content.js'
import { formattedArea } from '../cells/formats.js'
import { Snapshot } from '../cells/snapshot.js'
import type { Draft } from '../draft/draft.js'
import { followArea, type Move } from '../draft/moves.js'
import type { DriverCell } from '../driver.js'
import type { FormulaGraph } from '../formulas/graph.js'
import type { Reliance } from './fingerprint.js'

interface Listed extends SheetCell {
  readonly isWritten: boolean
}

/** Compares the workbook, to which the draft's ops have been applied, with `graph`, which was read before. */
export async function listEffects(
  draft: Draft,
  graph: FormulaGraph,
  { fingerprint, reached }: Reliance,
): Promise<PlanEffects> {
  const { sheetNames } = draft.layout
  const after = await new Snapshot((area) => draft.driver.read(area)).load(sheetNames.map(wholeSheet))
  const beforeAt = ({ sheetName, row, column }: SheetCell): DriverCell | undefined => {
    const origin = draft.origin(areaAt(sheetName, row, column))
    return origin && graph.cells.at(origin.sheetName, origin.top, origin.left)
  }

  const listed: Listed[] = []
  const removed: WorkbookCellChange[] = []
  const isNoise = volatileCells(graph, reached)
  const moves = movesAfter(draft, 0)
  for (const sheetName of graph.layout.sheetNames) {
    for (const old of graph.cells.within(wholeSheet(sheetName))) {
      const now = follow({ sheetName, row: old.row, column: old.column }, moves)
      if (!now) removed.push({ sheetName, address: formatAddress(old.row, old.column), before: old.value, after: null })
      else if (
        !isNoise.has(old) &&
        !valuesIdentical(old.value, after.at(now.sheetName, now.row, now.column)?.value ?? null)
      ) {
        listed.push({ isWritten: false, ...now })
      }
    }
  }
  for (const sheetName of sheetNames) {
    for (const { row, column, value } of after.within(wholeSheet(sheetName))) {
      const cell = { sheetName, row, column, isWritten: false }
      if (value !== null && !beforeAt(cell)) listed.push(cell)
    }
  }
  const order = new Map(sheetNames.map((name, index) => [name, index]))
  const all = lastForEachCell(listed.concat(writtenCells(draft)))
  all.sort((a, b) => (order.get(a.sheetName) ?? 0) - (order.get(b.sheetName) ?? 0))

  const cells: WorkbookCellChange[] = []
  const formulas: WorkbookCellChange<string | null>[] = []
  for (const cell of all) {
    const { sheetName, row, column } = cell
    const [address, old, now] = [formatAddress(row, column), beforeAt(cell), after.at(sheetName, row, column)]
    cells.push({ sheetName, address, before: old?.value ?? null, after: now?.value ?? null })
    if (cell.isWritten && old?.formula !== now?.formula)
      formulas.push({ sheetName, address, before: old?.formula ?? null, after: now?.formula ?? null })
  }
  return {
    cells,
    written: areasOfCells(all.filter((cell) => cell.isWritten)).map(rangeOfArea),
    formulas,
    removed,
    fingerprint,
  }
}

/** A slide rewrites cells where they are, so addresses stay as they were. */
function movesAfter({ steps }: Draft, index: number): Move[] {
  return steps.slice(index).flatMap((step) => (step.kind === 'cells' || step.kind === 'slide' ? [] : step))
}

function follow(cell: SheetCell, moves: readonly Move[]): SheetCell | undefined {
  if (moves.length === 0) return cell
  let area: SheetArea | undefined = areaAt(cell.sheetName, cell.row, cell.column)
  for (const move of moves) area &&= followArea(area, move)
  return area && { sheetName: area.sheetName, row: area.top, column: area.left }
}

function writtenCells(draft: Draft): Listed[] {
  return draft.steps.flatMap((step, index) => {
    if (step.kind !== 'cells') return []
    const cells: SheetCell[] = finalWrites(step.ops)
    forEachCell(
      step.ops.flatMap((op) => formattedArea(op) ?? []),
      (sheetName, row, column) => cells.push({ sheetName, row, column }),
    )
    const moves = movesAfter(draft, index)
    return cells.flatMap((cell) => {
      const now = follow(cell, moves)
      return now ? { isWritten: true, ...now } : []
    })
  })
}

/** Results that change with the clock or by chance, and not because of the plan. */
function volatileCells(graph: FormulaGraph, reached: Reliance['reached']): Set<DriverCell> {
  const sources = graph.formulas.filter(({ reads }) => reads.isVolatile)
  if (sources.length === 0) return new Set()
  const moving = [...sources, ...graph.dependents(sources.map((cell) => cell.output))]
  return new Set(moving.flatMap((cell) => (reached.has(cell) ? [] : graph.cells.within(cell.output))))
}
