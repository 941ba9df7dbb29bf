import { copyFormula, splitReferences } from '../../formula/references.js'
import { sameSheetName } from '../../formula/sheet-names.js'
import type { WrittenRange } from '../../formula/written-range.js'
import { MAX_ROWS, widthOf, type SheetArea } from '../../grid/address.js'
import { looseKey } from '../../grid/matching.js'
import { valuesAgree } from '../../grid/values.js'
import { groupBy } from '../cells/areas.js'
import type { BookView } from '../draft/draft.js'
import { bodyOf, type Table } from '../draft/tables.js'
import type { DriverCell } from '../driver.js'

/** Subtotal, tax, total and their like: how many rows at the end of a block may be something other than data. */
const CLOSING_ROWS = 8

const noteText = /^((data )?sources?|notes?|n\.?b\.?|footnotes?) ?\d*:|^[*†]/
const totalsText = /^(grand |sub-?)?totals?\b|\btotal:?$/

/** The table of plain cells under a header row. It ends at the first blank row or note, or with a totals row. */
export async function measureTable(view: BookView, header: SheetArea, columnNames: readonly string[]): Promise<Table> {
  const first = header.top + 1
  const block = await readBlock(view, header)
  const { next } = block
  const tail = withoutNotes(block.tail, header)
  const last = tail.at(-1)?.row ?? header.top
  let totals = totalsRowAmong(tail, header) ?? (await typedTotalsRow(view, tail, header))
  // Deleting every row leaves one blank row above the totals.
  if (last < first && next.some((cell) => cell.row === first + 1 && sumsFromTop(cell, header))) totals = first + 1
  if (block.last < first && totals === undefined && startsWithRecords(next, first + 1, widthOf(header))) {
    const spaced = await measureTable(view, { ...header, top: first, bottom: first }, columnNames)
    return { ...spaced, area: { ...spaced.area, top: header.top }, spacerRow: true }
  }
  const area = { ...header, bottom: totals ?? last }
  return { name: '', area, columnNames, headerRow: true, totalsRow: totals !== undefined }
}

/** Reads in growing bands, so that a small table on a large sheet stays cheap. */
async function readBlock(
  view: BookView,
  header: SheetArea,
): Promise<{ last: number; tail: DriverCell[]; next: readonly DriverCell[] }> {
  const { sheetName, left, right } = header
  const tablesBelow = view.layout.tables.filter(
    ({ area }) => area.sheetName === sheetName && area.top > header.top && area.left <= right && area.right >= left,
  )
  const end = tablesBelow.reduce((row, { area }) => Math.min(row, area.top - 1), MAX_ROWS - 1)
  let last = header.top
  let tail: DriverCell[] = []
  for (let height = 64; last < end; height *= 8) {
    const bottom = Math.min(end, last + height)
    const cells = await view.read({ ...header, top: last + 1, bottom })
    let taken = 0
    for (let cell; (cell = cells[taken]) && cell.row <= last + 1; taken++) last = cell.row
    const recent = cells.slice(Math.max(0, taken - (CLOSING_ROWS + 1) * (right - left + 1)), taken)
    tail = tail.concat(recent).filter((cell) => cell.row >= last - CLOSING_ROWS)
    if (last < bottom) return { last, tail, next: cells.slice(taken) }
  }
  return { last, tail, next: [] }
}

/** Whether the cells from `row` on are plainly the table's data, and not a note, other headers or a labelled figure. */
function startsWithRecords(cells: readonly DriverCell[], row: number, width: number): boolean {
  const isRecord = (at: number): boolean => {
    const line = cells.filter((cell) => cell.row === at)
    const isMostlyFilled = line.length >= Math.max(2, width * 0.75)
    return isMostlyFilled && line.some(({ value }) => typeof value !== 'string') && !totalsText.test(labelOf(line))
  }
  return isRecord(row) && (width > 2 || isRecord(row + 1))
}

function labelOf(line: readonly DriverCell[]): string {
  return looseKey(line.map(({ value }) => value).find((value) => typeof value === 'string') ?? '')
}

/** Drops closing lines such as `Source: the ledger`, which have a row to themselves. */
function withoutNotes(tail: readonly DriverCell[], { left, right }: SheetArea): readonly DriverCell[] {
  const isNote = (cell: DriverCell, i: number): boolean =>
    left < right && cell.column === left && tail[i + 1]?.row !== cell.row && noteText.test(labelOf([cell]))
  const kept = tail.slice(0, tail.findLastIndex((cell, i) => !isNote(cell, i)) + 1)
  return kept.length > 0 ? kept : tail
}

/** Report generators store totals as numbers. `Total sales` is no record if it holds the sum of a column. */
async function typedTotalsRow(
  view: BookView,
  tail: readonly DriverCell[],
  header: SheetArea,
): Promise<number | undefined> {
  const last = tail.at(-1)?.row ?? header.top
  const line = tail.filter(({ row }) => row === last)
  // Over two rows, as in 1, 2 and 3, a sum is too often chance.
  if (last < header.top + 4 || !(totalsText.test(labelOf(line)) || /^sum\b/.test(labelOf(line)))) return undefined
  for (const { column, value } of line) {
    if (typeof value !== 'number' || value === 0) continue
    const above = await view.read({ ...header, top: header.top + 1, bottom: last - 1, left: column, right: column })
    const sum = above.reduce((total, cell) => total + (typeof cell.value === 'number' ? cell.value : 0), 0)
    if (valuesAgree(sum, value, Math.abs(value) * 1e-9)) return last
  }
  return undefined
}

function totalsRowAmong(tail: readonly DriverCell[], header: SheetArea): number | undefined {
  const rows = [...groupBy(tail, (cell) => cell.row)]
  const ownFormulas = tail.filter(
    (cell) =>
      cell.formula !== undefined && !tail.some((other) => isFilledDown(cell, other) || isFilledDown(other, cell)),
  )
  const last = rows.at(-1)
  for (const { row } of ownFormulas.filter((cell) => sumsFromTop(cell, header))) {
    // The first row of a long table's tail has no row above to compare with, and a subtotal has another group below.
    const isComparable = row > (last?.[0] ?? 0) - CLOSING_ROWS
    const isSubtotal = ownFormulas.some((cell) => rangesAbove(cell, header).some((range) => range.top > row))
    if (isComparable && !isSubtotal) return row
  }
  if (!last || last[0] === header.top + 1) return undefined
  const isCalculated = ownFormulas.some((cell) => cell.row === last[0])
  const totalsLabel = isCalculated ? totalsText : /^(grand )?totals? ?:?$/
  return totalsLabel.test(labelOf(last[1])) ? last[0] : undefined
}

/** The ranges in a cell's formula that lie in the table's columns, wholly above the cell. */
function rangesAbove({ formula = '', row }: DriverCell, { sheetName, left, right }: SheetArea): WrittenRange[] {
  return splitReferences(formula).flatMap((part) => {
    if (typeof part === 'string' || part.external || part.range?.shape !== 'area') return []
    const { range } = part
    const isHere = sameSheetName(part.sheetName ?? sheetName, sheetName) && range.left >= left && range.right <= right
    return isHere && range.bottom < row ? range : []
  })
}

function sumsFromTop(cell: DriverCell, header: SheetArea): boolean {
  const first = header.top + 1
  // `MAX(A$2:A2)+1` in the second row starts a fill-down; it is no total.
  return rangesAbove(cell, header).some(
    ({ top, bottom, fixedTop, fixedBottom }) =>
      top >= header.top && top <= first && bottom >= first && (cell.row > first + 1 || !fixedTop || fixedBottom),
  )
}

/** Whether `lower` holds the formula of `upper`, copied down within `reach` rows. */
export function isFilledDown(upper: DriverCell, lower: DriverCell, reach = 1): boolean {
  const rows = lower.row - upper.row
  if (upper.formula === undefined || upper.column !== lower.column || rows < 1 || rows > reach) return false
  return copyFormula(splitReferences(upper.formula), rows, 0) === lower.formula
}

/** Whether the table's only data row is the blank one that keeps it valid. It may hold the calculated columns. */
export async function isEmptyTable(view: BookView, table: Table): Promise<boolean> {
  const body = bodyOf(table)
  if (body.top !== body.bottom) return body.top > body.bottom
  const cells = await view.read(body)
  return cells.length < table.columnNames.length && cells.every(readsOwnRow)
}

/** Whether a cell is calculated from others in its row. */
export function readsOwnRow({ formula = '', row }: DriverCell): boolean {
  return splitReferences(formula).some((part) =>
    typeof part === 'string' ? part.includes('[') : part.range?.bottom === row && part.sheetName === undefined,
  )
}
