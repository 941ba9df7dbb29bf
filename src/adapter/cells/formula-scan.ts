import type { WorkbookDriver, WorkbookLayout } from '../driver.js'
import { areasOfCells, wholeSheet } from './areas.js'
import { opForCell, type ContentOp } from './content.js'
import { exactSnapshot, type PlacedCell } from './snapshot.js'

export type PlacedFormula = PlacedCell & { readonly formula: string }

/** The formulas of the whole workbook that pass a test. */
export async function formulasWhere(
  driver: Pick<WorkbookDriver, 'read'>,
  layout: WorkbookLayout,
  test: (cell: PlacedFormula) => boolean,
): Promise<PlacedFormula[]> {
  const found: PlacedFormula[] = []
  for (const sheetName of layout.sheetNames) {
    for (const { row, column, value, formula } of await driver.read(wholeSheet(sheetName), 'formulas')) {
      const cell = formula !== undefined && { sheetName, row, column, value, formula }
      if (cell && test(cell)) found.push(cell)
    }
  }
  return found
}

/** The ops that put these formulas back as they are now. */
export async function opsForFormulas(driver: WorkbookDriver, formulas: readonly PlacedFormula[]): Promise<ContentOp[]> {
  const exact = driver.readExact && (await exactSnapshot(driver).load(areasOfCells(formulas)))
  return formulas.map((cell) => opForCell(cell.sheetName, exact?.at(cell.sheetName, cell.row, cell.column) ?? cell))
}
