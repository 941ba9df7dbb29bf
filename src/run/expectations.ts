import { areaOfRange } from '../grid/address.js'
import { formatSheetCell } from '../grid/sheet-names.js'
import { isCellError, isUnproven, showValue, valuesAgree, type CellValue } from '../grid/values.js'
import type { WorkbookCheckExpectation } from '../plan/checks/types.js'
import type { WorkbookCompareOperator, WorkbookRef } from '../plan/refs/types.js'
import type { WorkbookRunReadback } from './adapter-types.js'
import type { WorkbookReadbackIssueCode } from './codes.js'
import { gridOf, isSingle, sameShape, showShape, type Grid } from './readback-grids.js'
import type { Reading } from './result-types.js'

/** Why an expectation is not met. */
export interface Shortfall {
  readonly code: WorkbookReadbackIssueCode
  readonly detail: string
  readonly expected?: Reading
  readonly actual?: Reading
  /** Nothing contradicts it, but it rests on a result that the engine cannot vouch for. */
  readonly unproven?: boolean
}

/** What there is to judge one expectation by. Rows and columns count within the target. */
export interface Evidence {
  readonly target: WorkbookRef
  readonly readback: WorkbookRunReadback
  /** The other side of `compare`, or the earlier values for `unchanged`. */
  readonly other?: Grid | undefined
  /** Only a ready-made adapter knows where each cell is. With that, one expected value or formula covers them all. */
  readonly cellName?: (row: number, column: number) => string
  /** Whether a cell's formula means what the check expects. Without it, text is compared. */
  readonly meansTheSame?: (actual: string, row: number, column: number) => boolean
}

const relations = { eq: '', neq: 'anything but ', gt: 'over ', gte: 'at least ', lt: 'under ', lte: 'at most ' }
const codes = {
  valueEquals: 'value_mismatch',
  valuesEqual: 'values_mismatch',
  formulaEquals: 'formula_mismatch',
  formulasEqual: 'formulas_mismatch',
  compare: 'value_mismatch',
  unchanged: 'values_mismatch',
  rowCount: 'value_mismatch',
} as const
const CELLS_SHOWN = 5

/** Ordering needs two numbers or two strings. `equal` says whether they count as the same. */
export function relates(a: CellValue, op: WorkbookCompareOperator, b: CellValue, equal: boolean): boolean {
  if (op === 'eq' || op === 'neq') return equal === (op === 'eq')
  if (typeof a !== typeof b || (typeof a !== 'number' && typeof a !== 'string')) return false
  return equal ? op.endsWith('e') : a > (b as typeof a) === op.startsWith('g')
}

export function shortfallOf(expectation: WorkbookCheckExpectation, evidence: Evidence): Shortfall | undefined {
  const { kind } = expectation
  const { target, readback, cellName, meansTheSame } = evidence
  const code = codes[kind]
  if (kind === 'rowCount') {
    // The rows of a table's readback include its header and totals.
    const actual =
      readback.rowCount ?? (target.kind === 'table' ? undefined : gridOf(readback, 'value', target)?.length)
    if (actual === expectation.count) return undefined
    const detail = `${target.label} has ${actual ?? 'an unknown number of'} rows, expected ${expectation.count}`
    return { code, detail, expected: expectation.count, ...(actual !== undefined && { actual }) }
  }

  const field = kind === 'formulaEquals' || kind === 'formulasEqual' ? 'formula' : 'value'
  const one = 'value' in expectation ? expectation.value : 'formula' in expectation ? expectation.formula : undefined
  const rows =
    'values' in expectation ? expectation.values : 'formulas' in expectation ? expectation.formulas : undefined
  const wanted = one === undefined ? (rows ?? evidence.other) : [[one]]
  const needsOneCell = !cellName && (kind === 'valueEquals' || kind === 'formulaEquals')
  const single = readback[field]
  const found = needsOneCell && single !== undefined ? [[single]] : gridOf(readback, field, target)
  const shown = (grid: Grid): Reading => (!rows && isSingle(grid) ? (grid[0]?.[0] ?? null) : grid)
  const fault = (detail: string, actual?: Grid): Shortfall => ({
    code,
    detail,
    ...(wanted && { expected: shown(wanted) }),
    ...(actual && { actual: shown(actual) }),
  })
  if (!found || !wanted || (needsOneCell && !isSingle(found))) {
    return fault(`the readback has no ${needsOneCell ? `single ${field}` : `${field}s`} for ${target.label}`)
  }
  const forAll = one !== undefined || (kind === 'compare' && isSingle(wanted))
  if (found.length === 0 && (forAll || kind === 'compare')) return fault(`${target.label} has no cells`, found)
  if (!forAll && !sameShape(found, wanted)) {
    return fault(`${target.label} has ${showShape(found)}, expected ${showShape(wanted)}`, found)
  }

  const op = kind === 'compare' ? expectation.op : 'eq'
  const tolerance = 'tolerance' in expectation ? expectation.tolerance : undefined
  const holds = (actual: CellValue, expected: CellValue, row: number, column: number): boolean => {
    if (meansTheSame && typeof actual === 'string') return expected !== null && meansTheSame(actual, row, column)
    // Two sides that are both broken do not balance.
    if (kind === 'compare' && (isCellError(actual) || isCellError(expected)) && !isCellError(one)) return false
    return relates(actual, op, expected, valuesAgree(actual, expected, tolerance))
  }
  const nameOf = (row: number, column: number): string => {
    if (cellName) return cellName(row, column)
    if (target.kind !== 'range') return target.label + (isSingle(found) ? '' : ` row ${row + 1}, column ${column + 1}`)
    const { sheetName, top, left } = areaOfRange(target.range)
    return formatSheetCell(sheetName, top + row, left + column)
  }

  const differences: string[] = []
  let count = 0
  let unproven: string | undefined
  found.forEach((cells, row) => {
    const expectedRow = wanted[forAll ? 0 : row]
    cells.forEach((actual, column) => {
      const expected = expectedRow?.[forAll ? 0 : column] ?? null
      if (isUnproven(actual) || isUnproven(expected)) unproven ??= nameOf(row, column)
      else if (!holds(actual, expected, row, column) && count++ < CELLS_SHOWN) {
        const show = field === 'formula' ? showFormula : showValue
        differences.push(`${nameOf(row, column)} is ${show(actual)}, expected ${relations[op]}${show(expected)}`)
      }
    })
  })
  if (count > CELLS_SHOWN) differences.push(`and ${count - CELLS_SHOWN} more`)
  if (count > 0) return fault(differences.join('; '), found)
  if (unproven === undefined) return undefined
  return { ...fault(`${unproven} rests on a result that the calculator cannot vouch for`, found), unproven: true }
}

function showFormula(formula: CellValue): string {
  return typeof formula === 'string' ? `=${formula}` : 'no formula'
}
