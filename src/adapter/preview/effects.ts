import { formatAddress, rangeOfArea, type SheetArea } from '../../grid/address.js'
import { valuesIdentical } from '../../grid/values.js'
import type { PlanEffects, WorkbookCellChange } from '../../run/result-types.js'
import { areaAt, areasOfCells, forEachCell, wholeSheet, type SheetCell } from '../cells/areas.js'
import { finalWrites, lastForEachCell } from '../cells/content.js'
import { formattedArea } from '../cells/formats.js'
import type { Draft } from '../draft/draft.js'
import { followArea, followFormula, type Move } from '../draft/moves.js'
import type { DriverCell } from '../driver.js'
import type { BookState } from './book-state.js'

interface Listed extends SheetCell {
  readonly isWritten: boolean
}

/** Compares the workbook before and after the draft's ops. Results in `noise` are left out. */
export function listEffects(
  draft: Draft,
  before: BookState,
  { cells: after }: BookState,
  noise: ReadonlySet<DriverCell>,
): Omit<PlanEffects, 'fingerprint'> {
  const { sheetNames } = draft.layout
  const newSheets = new Set(sheetNames.filter((name) => draft.isNewSheet(name)))
  const beforeAt = ({ sheetName, row, column }: SheetCell): DriverCell | undefined => {
    const origin = newSheets.has(sheetName) ? undefined : draft.origin(areaAt(sheetName, row, column))
    return origin && before.cells.at(origin.sheetName, origin.top, origin.left)
  }

  const listed: Listed[] = []
  const removed: WorkbookCellChange[] = []
  const moves = movesAfter(draft, 0)
  const resizes = draft.steps.some(({ kind }) => kind === 'resize')
  for (const sheetName of before.layout.sheetNames) {
    for (const old of before.cells.within(wholeSheet(sheetName))) {
      const now = follow({ sheetName, row: old.row, column: old.column }, moves)
      const cell = now && after.at(now.sheetName, now.row, now.column)
      if (!now) removed.push({ sheetName, address: formatAddress(old.row, old.column), before: old.value, after: null })
      else if (resizes && isResized(old, cell, sheetName, moves)) listed.push({ isWritten: true, ...now })
      else if (!noise.has(old) && !valuesIdentical(old.value, cell?.value ?? null))
        listed.push({ isWritten: false, ...now })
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
  }
}

/** A slide rewrites cells where they are, so addresses stay as they were. */
function movesAfter({ steps }: Draft, index: number): Move[] {
  return steps
    .slice(index)
    .flatMap((step) => (step.kind === 'cells' || step.kind === 'slide' || step.kind === 'resize' ? [] : step))
}

/** Whether a formula has changed by more than following the cells that moved. */
function isResized(old: DriverCell, now: DriverCell | undefined, sheetName: string, moves: readonly Move[]): boolean {
  if (old.formula === undefined || old.formula === now?.formula) return false
  return moves.reduce((formula, move) => followFormula(formula, sheetName, move), old.formula) !== now?.formula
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
