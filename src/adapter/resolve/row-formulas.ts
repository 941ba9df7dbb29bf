import { copyFormula, splitReferences } from '../../formula/references.js'
import { scanFormula } from '../../formula/scanner.js'
import type { DriverCell } from '../driver.js'

/** Whether `lower` holds the formula of `upper`, copied down within `reach` rows. */
export function isFilledDown(upper: DriverCell, lower: DriverCell, reach = 1): boolean {
  const rows = lower.row - upper.row
  if (upper.formula === undefined || upper.column !== lower.column || rows < 1 || rows > reach) return false
  return copyFormula(splitReferences(upper.formula), rows, 0) === lower.formula
}

/** Whether the cell above or below has the same formula. `at` gives the cells of its column. */
export function isPartOfFill(cell: DriverCell, at: (row: number) => DriverCell | undefined): boolean {
  const [above, below] = [at(cell.row - 1), at(cell.row + 1)]
  return (!!above && isFilledDown(above, cell)) || (!!below && isFilledDown(cell, below))
}

/** Whether a cell is calculated from others in its row. */
export function readsOwnRow({ formula = '', row }: DriverCell): boolean {
  return scanFormula(formula).some(
    ({ kind, prefix, range }) => kind === 'table' || (range?.bottom === row && prefix === ''),
  )
}

/** Whether `right` holds the formula of its neighbour `left`, copied across. */
export function isFilledAcross(left: DriverCell | undefined, right: DriverCell | undefined): boolean {
  return left?.formula !== undefined && copyFormula(splitReferences(left.formula), 0, 1) === right?.formula
}

/** Whether a formula gives a whole column of results, though that may be one cell long for now. */
export function makesList({ formula = '' }: DriverCell): boolean {
  return /^(SEQUENCE|FILTER|UNIQUE|SORT|SORTBY|SCAN|BYROW)\(/i.test(formula)
}
