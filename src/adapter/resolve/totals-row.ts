import { pointsAt, rangesOn, referenceTo } from '../../formula/references.js'
import { scanFormula } from '../../formula/scanner.js'
import { calledName } from '../../formula/tokens.js'
import type { WrittenRange } from '../../formula/written-range.js'
import type { SheetArea } from '../../grid/address.js'
import { looseKey } from '../../grid/matching.js'
import { valuesAgree } from '../../grid/values.js'
import { groupBy } from '../cells/areas.js'
import type { BookView } from '../draft/draft.js'
import { named } from '../draft/layout.js'
import type { DriverCell, WorkbookLayout } from '../driver.js'
import { isFilledDown } from './row-formulas.js'

/** Subtotal, tax, total and their like: how many rows at the end of a block may be something other than data. */
export const CLOSING_ROWS = 8

const totalsText = /^(grand |sub-?)?totals?\b|\btotal:?$/

/** Only backs up a sum that adds up, so a word that is missing here costs little. */
const sumInOtherWords =
  /^(sum|summe|summa|suma|somme|somma|soma|gesamt\S*|insgesamt|totaal|totale|totalt|razem|celkem|yhteensä|összesen|toplam|ukupno|jumlah|i alt|итого|всего|σύνολο|合計|合计|总计|總計|小計|합계|المجموع)(?![\p{L}])/u

export function labelOf(line: readonly DriverCell[]): string {
  return looseKey(line.map(({ value }) => value).find((value) => typeof value === 'string') ?? '')
}

export function hasTotalsLabel(line: readonly DriverCell[]): boolean {
  return totalsText.test(labelOf(line))
}

/** Report generators store totals as numbers. A row is no record if it holds the sums of the columns. */
export async function typedTotalsRow(
  view: BookView,
  tail: readonly DriverCell[],
  header: SheetArea,
): Promise<number | undefined> {
  const last = tail.at(-1)?.row ?? header.top
  const lines = groupBy(tail, ({ row }) => row)
  const line = lines.get(last) ?? []
  const records = [...lines.values()].filter((other) => other !== line)
  const figures = line.filter(({ value, formula }) => typeof value === 'number' && value !== 0 && formula === undefined)
  const exceedsAll = ({ column, value }: DriverCell): boolean =>
    tail.every((cell) => cell.column !== column || cell.row === last || cell.value !== value)
  // One sum may be chance, unless the row is also labelled as a total or lacks what all records have.
  const isLabelled = hasTotalsLabel(line) || sumInOtherWords.test(labelOf(line))
  const sumsNeeded = isLabelled || records.every((record) => line.length < record.length) ? 1 : 2
  const hasOwnLabel = labelOf(line) !== '' && !records.some((record) => labelOf(record) === labelOf(line))
  // Over two rows, as in 1, 2 and 3, a sum is too often chance.
  if (last < header.top + 4 || !hasOwnLabel || figures.length < sumsNeeded) return undefined
  let sums = 0
  for (const { column, value } of figures.filter(
    (cell) => mayBeSum(cell, tail) && (sumsNeeded === 1 || exceedsAll(cell)),
  )) {
    const above = await view.read({ ...header, top: header.top + 1, bottom: last - 1, left: column, right: column })
    const sum = above.reduce((total, cell) => total + (typeof cell.value === 'number' ? cell.value : 0), 0)
    if (valuesAgree(sum, value, Math.abs(sum) * 1e-9) && ++sums === sumsNeeded) return last
  }
  return undefined
}

/** Spares reading a long column where the last rows alone add up to more. */
function mayBeSum({ row, column, value }: DriverCell, tail: readonly DriverCell[]): boolean {
  const near = tail.flatMap((cell) =>
    cell.column === column && cell.row < row && typeof cell.value === 'number' ? cell.value : [],
  )
  return (
    near.some((figure) => figure < 0) || near.reduce((sum, figure) => sum + figure, 0) <= Number(value) * (1 + 1e-9)
  )
}

/** The first of the last rows whose formulas sum up the rows above, whatever its label says. */
export function totalsRowAmong(
  tail: readonly DriverCell[],
  header: SheetArea,
  layout: WorkbookLayout,
): number | undefined {
  const last = tail.at(-1)?.row ?? header.top
  const ownFormulas = tail.filter(
    (cell) =>
      cell.formula !== undefined && !tail.some((other) => isFilledDown(cell, other) || isFilledDown(other, cell)),
  )
  for (const { row } of ownFormulas.filter((cell) => isTotal(cell, header, layout))) {
    // The first row of a long table's tail has no row above to compare with, and a subtotal has another group below.
    const isComparable = row > last - CLOSING_ROWS
    const isSubtotal = ownFormulas.some((cell) => rangesAbove(cell, header, layout).some((range) => range.top > row))
    if (isComparable && !isSubtotal) return row
  }
  if (last <= header.top + 1) return undefined
  const line = tail.filter(({ row }) => row === last)
  const calculated = ownFormulas.filter(({ row }) => row === last)
  if (calculated.some((cell) => addsUpRows(cell, header).length > 1)) return last
  return (calculated.length > 0 ? totalsText : /^(grand )?totals? ?:?$/).test(labelOf(line)) ? last : undefined
}

/** Whether a cell's formula takes in its list's rows from the first on. */
export function isTotal(cell: DriverCell, header: SheetArea, layout: WorkbookLayout): boolean {
  const first = header.top + 1
  const added = addsUpRows(cell, header)
  if (added.length > 1 && added.length === cell.row - first) return true
  // `MAX(A$2:A2)+1` in the second row starts a fill-down; it is no total.
  return rangesAbove(cell, header, layout).some(
    ({ top, bottom, fixedTop, fixedBottom }) =>
      top >= header.top && top <= first && bottom >= first && (cell.row > first + 1 || !fixedTop || fixedBottom),
  )
}

/** Whether a cell sums up the rows next to it in its own column: those above, or those below. */
export function sumsNeighbours({ formula = '', row, column }: DriverCell, side: 'above' | 'below'): boolean {
  if (!/^[+(\s]*(SUM|SUBTOTAL|AGGREGATE)\(/i.test(formula)) return false
  return rangesOn(formula, '', '').some(
    ({ shape, top, bottom, left, right }) =>
      shape === 'area' &&
      left === column &&
      right === column &&
      (side === 'above' ? bottom === row - 1 : top === row + 1),
  )
}

/** Whether a cell reads a range of the list that ends where the list does, as a summary under it does. */
export function sumsUp(cell: DriverCell, body: SheetArea, layout: WorkbookLayout): boolean {
  return rangesAbove(cell, body, layout).some(
    ({ top, bottom }) => top <= body.top && bottom >= body.bottom && bottom <= body.bottom + 1,
  )
}

/** The rows that a formula such as `B2+B3` adds, if it only adds cells above it and the nearest is among them. */
function addsUpRows({ formula = '', row, column }: DriverCell, header: SheetArea): number[] {
  const rows = new Set<number>()
  for (const lexeme of scanFormula(formula)) {
    const { range, prefix, kind, text } = lexeme
    const isAbove =
      range?.shape === 'cell' && prefix === '' && range.left === column && range.top > header.top && range.top < row
    if (isAbove) rows.add(range.top)
    else if (kind !== 'space' && !'+(),'.includes(text) && calledName(lexeme) !== 'SUM') return []
  }
  return rows.has(row - 1) ? [...rows] : []
}

/** The ranges that a cell reads in the table's columns, wholly above it: written out, by name, or as `B2:INDEX(…)`. */
function rangesAbove({ formula = '', row }: DriverCell, header: SheetArea, layout: WorkbookLayout): WrittenRange[] {
  const { sheetName, left, right } = header
  const lexemes = scanFormula(formula)
  const ranges = lexemes.flatMap(({ kind, prefix, body, range }, index): WrittenRange[] => {
    if (kind === 'name') return rangesOn(named(layout.names, body)?.formula ?? '', sheetName, sheetName)
    if (!range || !pointsAt(referenceTo(prefix), sheetName, sheetName)) return []
    return [
      lexemes[index + 1]?.text === ':'
        ? { ...range, shape: 'area', bottom: Math.max(range.top, row - 1), fixedBottom: true }
        : range,
    ]
  })
  return ranges.filter(
    (range) => range.shape === 'area' && range.left >= left && range.right <= right && range.bottom < row,
  )
}
