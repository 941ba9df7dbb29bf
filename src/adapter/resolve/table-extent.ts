import { rangesOn } from '../../formula/references.js'
import { areasOverlap, MAX_ROWS, widthOf, type SheetArea } from '../../grid/address.js'
import { groupBy } from '../cells/areas.js'
import type { BookView } from '../draft/draft.js'
import { bodyOf, isDeclared, type Table } from '../draft/tables.js'
import type { DriverCell } from '../driver.js'
import { isUnitText } from './label-clues.js'
import {
  CLOSING_ROWS,
  hasTotalsLabel,
  isTotal,
  labelOf,
  sumsNeighbours,
  sumsUp,
  totalsRowAmong,
  typedTotalsRow,
} from './totals-row.js'

/** Past this many blank rows, what follows is taken for something else. */
const WIDEST_GAP = 3

const noteText = /^((data )?sources?|notes?|n\.?b\.?|footnotes?) ?\d*:|^[*†]/

/** The table of plain cells under a header row. It ends at the first blank row or note, or with a totals row. */
export async function measureTable(view: BookView, header: SheetArea, columnNames: readonly string[]): Promise<Table> {
  const first = header.top + 1
  const block = await readBlock(view, header)
  const { next } = block
  const tail = withoutNotes(block.tail, header)
  const last = tail.at(-1)?.row ?? header.top
  let totals = totalsRowAmong(tail, header, view.layout) ?? (await typedTotalsRow(view, tail, header))
  // Deleting every row leaves one blank row above the totals.
  if (last < first && next.some((cell) => cell.row === first + 1 && isTotal(cell, header, view.layout)))
    totals = first + 1
  const isSpaced = block.last < first && totals === undefined && startsWithRecords(next, first + 1, widthOf(header))
  if (isSpaced || (block.last >= first && (await isSubheading(view, header)))) {
    const spaced = await measureTable(view, { ...header, top: first, bottom: first }, columnNames)
    return { ...spaced, area: { ...spaced.area, top: header.top }, spacerRow: true }
  }
  const area = { ...header, bottom: totals ?? last }
  return { name: '', area, columnNames, headerRow: true, totalsRow: totals !== undefined }
}

/** Whether the row under the headers is no record: it holds their units, or the totals of the rows below. */
async function isSubheading(view: BookView, header: SheetArea): Promise<boolean> {
  const row = header.top + 1
  const cells = await view.read({ ...header, top: row, bottom: Math.min(MAX_ROWS - 1, row + 1) })
  const [line, below] = [cells.filter((cell) => cell.row === row), cells.filter((cell) => cell.row > row)]
  const isUnit = ({ column, value, formula }: DriverCell): boolean =>
    column > header.left &&
    formula === undefined &&
    isUnitText(value) &&
    below.some((cell) => cell.column === column && typeof cell.value === 'number')
  // A heading that sums its own group has more such headings further down.
  const totalsAll = async (cell: DriverCell): Promise<boolean> => {
    const rest = await readBlock(view, { ...header, top: row, bottom: row })
    return rangesOn(cell.formula ?? '', '', '').some(({ bottom }) => bottom >= rest.last)
  }
  const total = line.find((cell) => sumsNeighbours(cell, 'below'))
  return total ? totalsAll(total) : line.length > 0 && line.every(isUnit)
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
    return isMostlyFilled && line.some(({ value }) => typeof value !== 'string') && !hasTotalsLabel(line)
  }
  return isRecord(row) && (width > 2 || isRecord(row + 1))
}

/** Drops closing lines such as `Source: the ledger`, which have a row to themselves. */
function withoutNotes(tail: readonly DriverCell[], { left, right }: SheetArea): readonly DriverCell[] {
  const isNote = (cell: DriverCell, i: number): boolean =>
    left < right && cell.column === left && tail[i + 1]?.row !== cell.row && noteText.test(labelOf([cell]))
  const kept = tail.slice(0, tail.findLastIndex((cell, i) => !isNote(cell, i)) + 1)
  return kept.length > 0 ? kept : tail
}

/** The rows under the blank row that ends a table of plain cells, if they look like more of its records. */
export async function recordsPastBlank(view: BookView, table: Table): Promise<SheetArea | undefined> {
  const body = bodyOf(table)
  if (isDeclared(table) || table.totalsRow || body.top > body.bottom || body.bottom + 2 >= MAX_ROWS) return undefined
  const header = { ...table.area, bottom: table.area.top }
  const recent = await view.read({ ...body, top: Math.max(body.top, body.bottom - CLOSING_ROWS) })
  const types = new Set(recent.map(({ column, value }) => `${column} ${typeof value}`))
  const fewest = Math.min(...[...groupBy(recent, ({ row }) => row).values()].map((line) => line.length))
  const isRecord = (line: readonly DriverCell[]): boolean =>
    line.length >= Math.min(widthOf(body), Math.max(2, fewest - 1)) &&
    line.every(
      ({ column, value }) => types.has(`${column} ${typeof value}`) || !recent.some((cell) => cell.column === column),
    ) &&
    !line.some(({ column, value }) => value === table.columnNames[column - body.left]) &&
    !hasTotalsLabel(line) &&
    !line.some((cell) => isTotal(cell, header, view.layout))

  let found: SheetArea | undefined
  for (let last = body.bottom; last + 2 < MAX_ROWS;) {
    const gap = await view.read({ ...body, top: last + 1, bottom: Math.min(MAX_ROWS - 1, last + 1 + WIDEST_GAP) })
    const top = gap[0]?.row ?? 0
    const isOtherTable = view.layout.tables.some(
      ({ area }) => area.sheetName === body.sheetName && areasOverlap(area, { ...body, top, bottom: top }),
    )
    if (top <= last + 1 || isOtherTable || !isRecord(gap.filter(({ row }) => row === top))) break
    const block = await readBlock(view, { ...body, top, bottom: top })
    if (block.tail.some((cell) => sumsUp(cell, body, view.layout))) break
    last = block.last
    found = { ...body, top: found?.top ?? top, bottom: last }
  }
  return found
}
