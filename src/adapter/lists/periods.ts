import { rangesOn } from '../../formula/references.js'
import { scanFormula } from '../../formula/scanner.js'
import { parseStructured } from '../../formula/structured.js'
import { areasOverlap, MAX_ROWS, widthOf, type SheetArea } from '../../grid/address.js'
import { looseKey } from '../../grid/matching.js'
import { groupBy } from '../cells/areas.js'
import { Snapshot } from '../cells/snapshot.js'
import type { Draft } from '../draft/draft.js'
import { bodyOf, isDeclared, type Table } from '../draft/tables.js'
import type { DriverCell } from '../driver.js'
import { isFilledAcross } from '../resolve/row-formulas.js'
import { captionOf } from '../resolve/text-search.js'

/** How many rows of a table show where its periods end. */
const ROWS_CONSULTED = 20

/** The last column of data: the one before the first of the closing columns that sum up the others. */
export async function lastDataColumn(draft: Draft, table: Table): Promise<number> {
  const body = bodyOf(table)
  const sample = { ...body, bottom: Math.min(body.bottom, body.top + ROWS_CONSULTED) }
  const cells = await new Snapshot((area) => draft.read(area)).load(body.top > body.bottom ? [] : [sample])
  const sumsUpTo = (cell: DriverCell, last: number): boolean => {
    const { row, column, formula = '' } = cell
    // A moving average or a sum to date stands in every period.
    if (isFilledAcross(cells.at(body.sheetName, row, column - 1), cell) && column - 1 === last) return false
    const inRow = rangesOn(formula, body.sheetName, body.sheetName).filter(
      ({ top, bottom }) => top === row && bottom === row,
    )
    const isSum = /^[+(\s]*(SUM\()?[$A-Z\d]+(\s*[+,]\s*[$A-Z\d]+)+\)*$/i.test(formula) && inRow.length > 1
    const spans = scanFormula(formula).flatMap(({ kind, text }) =>
      kind === 'table' ? (parseStructured(text)?.columns.slice(1) ?? []) : [],
    )
    return (
      inRow.some(({ shape, right }) => right === last && (shape === 'area' || isSum)) ||
      spans.some((name) => looseKey(name) === looseKey(table.columnNames[last - body.left] ?? ''))
    )
  }
  for (let last = body.right - 1; last > body.left; last--) {
    const next = body.top > body.bottom ? [] : cells.within({ ...sample, left: last + 1, right: last + 1 })
    if (next.some((cell) => sumsUpTo(cell, last))) return last
  }
  const isTotal = /^(grand )?totals?\b/.test(looseKey(table.columnNames.at(-1) ?? '')) && widthOf(body) > 2
  return body.right - Number(isTotal)
}

/** The rows that share a list's periods. */
export interface PeriodRows {
  readonly area: SheetArea
  /** The rows among them that repeat the list's headers. */
  readonly headers: readonly number[]
}

/**
 * A model has further blocks under the same headers, past blank rows. They belong to a plain list as far as their
 * formulas run across its last two periods, and up to a row of other headers.
 */
export async function rowsOfPeriods(draft: Draft, table: Table, last: number): Promise<PeriodRows> {
  const { area, columnNames } = table
  const headers = table.headerRow ? [area.top] : []
  if (isDeclared(table) || last - 1 < area.left || area.bottom + 1 >= MAX_ROWS) return { area, headers }
  const below = { ...area, top: area.bottom + 1, bottom: MAX_ROWS - 1, left: last - 1, right: last }
  const tables = draft.layout.tables.filter(
    (other) => other.area.sheetName === area.sheetName && areasOverlap(other.area, below),
  )
  const isCaption = ({ value, formula }: DriverCell): boolean =>
    typeof value === 'string' && formula === undefined && /\p{L}/u.test(value) && !/^n\.?\/?[am]\.?$/i.test(value)
  let bottom = area.bottom
  for (const [row, line] of groupBy(await draft.read(below), (cell) => cell.row)) {
    const isTyped = line.length === 2 && line.every(({ formula }) => formula === undefined)
    const repeats = isTyped && line.every(({ column, value }) => captionOf(value) === columnNames[column - area.left])
    const isOtherHeader = !repeats && line.length === 2 && line.every(isCaption) && line[0]?.value !== line[1]?.value
    if (isOtherHeader || tables.some((other) => other.area.top <= row)) break
    if (repeats) headers.push(row)
    if (repeats || isFilledAcross(line[0], line[1])) bottom = row
  }
  return { area: { ...area, bottom }, headers }
}
