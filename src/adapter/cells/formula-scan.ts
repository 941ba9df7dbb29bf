import { wholeSheet } from './areas.js'
import type { PlacedCell } from './snapshot.js'
import type { WorkbookDriver, WorkbookLayout } from '../driver.js'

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
