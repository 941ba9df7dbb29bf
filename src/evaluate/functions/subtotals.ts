import { calledNames } from '../../formula/tokens.js'
import type { CellValue } from '../../grid/values.js'
import { ascending, pushRepeated } from '../indexes/sorted-numbers.js'
import { addRange, Totals, type CellFilter } from '../indexes/totals.js'
import type { FormulaSource, SheetSource } from '../source.js'
import { toNumber } from '../values/coerce.js'
import { VALUE } from '../values/errors.js'
import { forEachHeld, isMatrix } from '../values/matrix.js'
import { Range, Union } from '../values/range.js'
import { isError, type Block, type Context, type Value } from '../values/value.js'
import { define, type FunctionTable } from './definition.js'
import { blocksOf, type Operands } from './operands.js'
import { fromNumbers, fromSorted } from './statistics.js'
import { fromTotals } from './totals.js'

/** By Excel's function number, less one. The statistics of `fromSorted` follow, in their own order. */
const statistics = [
  ...(['AVERAGE', 'COUNT', 'COUNTA', 'MAX', 'MIN', 'PRODUCT', 'STDEV', 'STDEVP', 'SUM', 'VAR', 'VARP'] as const),
  ...(['MEDIAN', 'MODE'] as const),
]
const picks = Object.values(fromSorted)

export type Statistic = (typeof statistics)[number]

interface Omissions {
  readonly rows: 'none' | 'filtered' | 'hidden'
  readonly subtotals: boolean
  readonly errors: boolean
}

const subtotalFormulas = new WeakMap<FormulaSource, boolean>()

function isSubtotal(formula: FormulaSource | undefined): boolean {
  if (!formula) return false
  let found = subtotalFormulas.get(formula)
  if (found === undefined) {
    found = calledNames(formula.text).some((name) => name === 'SUBTOTAL' || name === 'AGGREGATE')
    subtotalFormulas.set(formula, found)
  }
  return found
}

/** Files do not say why a row is hidden, so every hidden row under a filter with criteria counts as filtered. */
function isFiltered({ book }: Context, sheet: SheetSource, row: number): boolean {
  if (sheet.filtered && row > sheet.filtered.top && row <= sheet.filtered.bottom) return true
  return book.layout.tables.some(
    (table) => table.filtered && table.sheet === sheet && row >= table.area.top && row <= table.area.bottom,
  )
}

function filterFor(context: Context, { rows, subtotals, errors }: Omissions): CellFilter {
  return {
    key: `${rows},${subtotals},${errors}`,
    skips({ sheet }, row, column) {
      const isHidden = rows !== 'none' && sheet.isHidden(row)
      if (isHidden && (rows === 'hidden' || isFiltered(context, sheet, row))) return true
      return (subtotals && isSubtotal(sheet.formula(row, column))) || (errors && isError(sheet.value(row, column)))
    },
  }
}

/** The values of blocks that are not left out. */
function valuesOf(context: Context, blocks: readonly Block[], omissions: Omissions): CellValue[] {
  const filter = filterFor(context, omissions)
  const values: CellValue[] = []
  for (const block of blocks) {
    const { rows, columns, heldRows, heldColumns } = context.settle(block)
    const at = (row: number, column: number): CellValue =>
      block instanceof Range && filter.skips(block, block.top + row, block.left + column) ? null : block.at(row, column)
    forEachHeld({ rows, columns, heldRows, heldColumns, at }, (value, times) => {
      if (typeof value === 'number') pushRepeated(values, value, times)
      else if (value !== null && !(omissions.errors && isError(value))) values.push(value)
    })
  }
  return values
}

/** A statistic of the numbers among some values. */
export function statisticOf(statistic: Statistic, values: readonly CellValue[]): CellValue {
  if (!isOfTotals(statistic)) return values.find(isError) ?? fromNumbers[statistic](values.filter(isNumber))
  const totals = new Totals()
  for (const value of values) totals.add(value)
  return fromTotals[statistic](totals)
}

function isOfTotals(statistic: Statistic): statistic is keyof typeof fromTotals {
  return statistic in fromTotals
}

function isNumber(value: CellValue): value is number {
  return typeof value === 'number'
}

function ofReferences(
  context: Context,
  statistic: Statistic | undefined,
  operands: Operands,
  omissions: Omissions,
): Value {
  const ranges: Range[] = []
  for (const operand of operands) {
    if (operand instanceof Range) ranges.push(operand)
    else if (operand instanceof Union && !operand.acrossSheets) ranges.push(...operand.ranges)
    else return isError(operand) ? operand : VALUE
  }
  if (!statistic) return VALUE
  if (!isOfTotals(statistic)) return statisticOf(statistic, valuesOf(context, ranges, omissions))
  const totals = new Totals()
  for (const range of ranges) addRange(context, totals, range, filterFor(context, omissions))
  return fromTotals[statistic](totals)
}

function aggregate(context: Context, number: number, options: number, operands: Operands): Value {
  if (options < 0 || options > 7) return VALUE
  const omissions: Omissions = {
    rows: options & 1 ? 'hidden' : 'none',
    errors: (options & 2) > 0,
    subtotals: options < 4,
  }
  const pick = picks[number - 1 - statistics.length]
  if (!pick) return ofReferences(context, statistics[number - 1], operands, omissions)
  const [source = null, position] = operands
  if (operands.length !== 2) return VALUE
  const values = valuesOf(context, blocksOf(source) ?? [context.matrix(source)], omissions)
  const sorted = ascending(values.filter(isNumber))
  const error = values.find(isError)
  const at = (value: CellValue): CellValue => {
    const k = toNumber(value, context)
    return error ?? (isError(k) ? k : pick(sorted, k))
  }
  const positions = context.values(position ?? null)
  return isMatrix(positions) ? positions.map(at) : at(positions)
}

export const subtotalFunctions: FunctionTable = {
  SUBTOTAL: define(
    'number references ...references',
    (context, number, ...operands) => {
      const index = Math.trunc(number > 100 ? number - 100 : number) - 1
      const omissions: Omissions = { rows: number > 100 ? 'hidden' : 'filtered', subtotals: true, errors: false }
      return ofReferences(context, index < 11 ? statistics[index] : undefined, operands, omissions)
    },
    { traits: ['readsHiddenRows'] },
  ),
  AGGREGATE: define(
    'number number whole ...operand',
    (context, number, options, ...operands) => aggregate(context, Math.trunc(number), Math.trunc(options), operands),
    {
      traits: ['readsHiddenRows'],
      extent: ([number, , , position]) => (Number(number?.least) <= statistics.length ? undefined : position),
    },
  ),
}
