import { areaContains, MAX_ROWS } from '../../grid/address.js'
import { canonicalJson } from '../../plan/json/canonical.js'
import type { BookView } from '../draft/draft.js'
import type { DriverCell } from '../driver.js'
import { isText } from './label-clues.js'

/** A header may run on over this many blank columns. */
const WIDEST_GAP = 4

/** Cuts one row's cells where a blank comes between them. */
export function runsOf(cells: readonly DriverCell[]): DriverCell[][] {
  const runs: DriverCell[][] = []
  for (const cell of cells) {
    const run = runs.at(-1)
    if (run?.at(-1)?.column === cell.column - 1) run.push(cell)
    else runs.push([cell])
  }
  return runs
}

/** As `runsOf`, but a wide column, such as the description on an invoice, does not cut its header row in two. */
export async function headerRunsOf(
  view: BookView,
  sheetName: string,
  cells: readonly DriverCell[],
): Promise<DriverCell[][]> {
  const joined: DriverCell[][] = []
  for (const run of runsOf(cells)) {
    const before = joined.at(-1)
    if (before && (await runsOn(view, sheetName, before, run))) before.push(...run)
    else joined.push(run)
  }
  return joined
}

/** The header is merged up to the next. Or else its text overflows, and its fill or its line goes on up to the next. */
async function runsOn(
  view: BookView,
  sheetName: string,
  left: readonly DriverCell[],
  right: readonly DriverCell[],
): Promise<boolean> {
  const [last, next] = [left.at(-1), right[0]] as [DriverCell, DriverCell]
  const { row, column } = last
  const isRepeated = right.some(({ value }) => left.some((cell) => cell.value === value))
  if (next.column - column > WIDEST_GAP + 1 || !isText(last) || !isText(next) || isRepeated || row + 1 >= MAX_ROWS)
    return false
  const wide = { sheetName, top: row, bottom: row, left: column, right: next.column - 1 }
  const [first, another] = await view.read({ ...wide, top: row + 1, bottom: row + 1 })
  if (another ?? (first && first.column !== column)) return false
  if (((await view.readMerges?.(sheetName)) ?? []).some((merge) => areaContains(merge, wide))) return true
  const formats = (await view.readFormats?.({ ...wide, right: next.column })) ?? []
  const looks = new Set(formats.map(({ style }) => canonicalJson([style.fill ?? null, style.borders?.bottom ?? null])))
  return (!first || isText(first)) && looks.size === 1 && !looks.has('[null,null]')
}
