import { SheetplanError } from '../grid/errors.js'
import { isCellError, isLiteral, showValue, valuesAgree, type CellValue } from '../grid/values.js'
import { cellLine, originLines } from '../report/explain-text.js'
import type { Explanation } from '../report/explain.js'
import { count, nameOf, printable } from '../report/text.js'
import type { CheckedCell } from './checked-cells.js'

/** One value for every cell, a list for a single row or column, or rows. */
export type ExpectedValues = CellValue | readonly CellValue[] | readonly (readonly CellValue[])[]

type Rows<T> = readonly (readonly T[])[]

export interface Difference {
  readonly row: number
  readonly column: number
  readonly expected: CellValue
  readonly actual: CellValue
}

const INPUTS_LISTED = 12

/** The cells that differ or, if the shapes do, a sentence that says so. */
export function compareValues(
  actual: Rows<CellValue>,
  expected: ExpectedValues,
  tolerance?: number,
): Difference[] | string {
  if (tolerance !== undefined && !(typeof tolerance === 'number' && tolerance >= 0)) {
    throw new SheetplanError('invalid_option', `tolerance must be a number of 0 or more, but is ${String(tolerance)}.`)
  }
  const rows = rowsOf(expected, actual)
  // One value for no cells would hold without anything having been looked at.
  if (!rows && actual.length === 0) return 'expected a value, but there are no cells'
  if (rows && (rows.length !== actual.length || rows.some((row, i) => row.length !== actual[i]?.length))) {
    return `expected ${shapeOf(rows)}, but there ${actual.length === 1 ? 'is' : 'are'} ${shapeOf(actual)}`
  }
  const differences: Difference[] = []
  actual.forEach((values, row) =>
    values.forEach((value, column) => {
      const wanted = cellValue(rows ? rows[row]?.[column] : expected)
      if (!valuesAgree(value, wanted, tolerance)) differences.push({ row, column, expected: wanted, actual: value })
    }),
  )
  return differences
}

function rowsOf(expected: unknown, actual: Rows<CellValue>): Rows<unknown> | undefined {
  if (!Array.isArray(expected)) return undefined
  if (expected.every(Array.isArray)) return expected as Rows<unknown>
  return actual.length === 1 ? [expected] : expected.map((value: unknown) => [value])
}

function shapeOf(rows: Rows<unknown>): string {
  return `${count(rows.length, 'row')} of ${count(rows[0]?.length ?? 0, 'cell')}`
}

function cellValue(value: unknown): CellValue {
  if (isLiteral(value) || isCellError(value)) return value
  const found = typeof value === 'number' || value === undefined ? String(value) : `a value of type ${typeof value}`
  throw new SheetplanError(
    'invalid_argument',
    `A cell holds a finite number, text, a boolean, null or { error }, but the test expects ${found}.`,
  )
}

export function showExpected(expected: CellValue, tolerance: number | undefined): string {
  return showValue(expected) + (tolerance && typeof expected === 'number' ? ` ± ${tolerance}` : '')
}

/** The cell and its label, expected and actual, its formula and the inputs behind it. */
export function failureLines(cell: Pick<CheckedCell, 'explain'>, expected: string | undefined): string[] {
  const explanation = cell.explain({ depth: 1, limit: INPUTS_LISTED })
  const { value, text, formula, inputs, hasMoreInputs } = explanation
  const asShown = typeof value === 'number' && text !== String(value) ? ` (shown as ${text})` : ''
  const formulasRead = explanation.reads.filter((read) => read.formula !== undefined)
  return [
    printable(nameOf(explanation)),
    ...field('Expected', expected === undefined ? [] : [expected]),
    ...field('Actual', [showValue(value) + asShown]),
    ...field('Formula', [formula === undefined ? noFormula(explanation) : `=${formula}`]),
    ...field('Reads', formulasRead.map(cellLine)),
    ...field('Inputs', [...inputs.map(cellLine), ...(hasMoreInputs ? ['… and perhaps more'] : [])]),
    ...field('Cause', originLines(explanation)),
  ]
}

function noFormula({ value, reads }: Explanation): string {
  return reads.length > 0
    ? 'none: the value spills from another cell'
    : value === null
      ? 'none'
      : 'none: the cell holds a constant'
}

function field(name: string, lines: readonly string[]): string[] {
  return lines.map((line, i) => `  ${(i === 0 ? `${name}:` : '').padEnd(10)}${printable(line)}`)
}

const DIFFERENCES_EXPLAINED = 3

/** Explains the first few cells that are wrong, and counts the rest. */
export function failuresText(wrong: readonly (readonly [cell: CheckedCell, expected: string])[]): string {
  const blocks = wrong
    .slice(0, DIFFERENCES_EXPLAINED)
    .map(([cell, expected]) => failureLines(cell, expected).join('\n'))
  const rest = wrong.length - blocks.length
  return [...blocks, ...(rest > 0 ? [`… and ${count(rest, 'more cell')}`] : [])].join('\n\n')
}

export function differencesText(
  rows: Rows<CheckedCell>,
  differences: readonly Difference[],
  tolerance: number | undefined,
): string {
  return failuresText(
    differences.flatMap(({ row, column, expected }) => {
      const cell = rows[row]?.[column]
      return cell ? [[cell, showExpected(expected, tolerance)] as const] : []
    }),
  )
}
