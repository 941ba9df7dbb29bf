import type { Area } from '../../grid/address.js'
import type { Book } from './book.js'
import type { Formula } from './formula.js'
import type { Sheet } from './sheet.js'

/** Neighbouring cells of a column that hold one formula. */
export interface FilledFormula {
  readonly sheet: Sheet
  readonly column: number
  readonly top: number
  bottom: number
  readonly formula: Formula
}

export function formulaRunsIn(
  sheet: Sheet,
  area?: Area,
  includes?: (row: number, column: number) => boolean,
): FilledFormula[] {
  const runs: FilledFormula[] = []
  let run: FilledFormula | undefined
  sheet.forEachFormula((formula, row, column) => {
    if (includes?.(row, column) === false) return
    if (run?.formula === formula && run.column === column && run.bottom === row - 1) run.bottom = row
    else runs.push((run = { sheet, column, top: row, bottom: row, formula }))
  }, area)
  return runs
}

export function formulaRunsOf({ layout }: Book): FilledFormula[] {
  return layout.sheets.flatMap((sheet) => formulaRunsIn(sheet))
}

export function cellsOfRun({
  sheet,
  column,
  top,
  bottom,
}: FilledFormula): { sheet: Sheet; row: number; column: number }[] {
  return Array.from({ length: bottom - top + 1 }, (_, offset) => ({ sheet, row: top + offset, column }))
}

/** Those of a run's cells that have not been overwritten since it was found. */
export function standingCellsOf(run: FilledFormula): ReturnType<typeof cellsOfRun> {
  return cellsOfRun(run).filter(({ sheet, row, column }) => sheet.formula(row, column) === run.formula)
}
