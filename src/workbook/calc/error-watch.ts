import { isCellError, UNPROVEN } from '../../grid/values.js'
import { CellMap, type Cell } from './cell-map.js'
import { forEachResultCell } from './results.js'

/** Tells which results a calculation has turned into errors. */
export class ErrorWatch {
  private readonly errorsBefore = new CellMap<number>()

  /** Call before a formula gets a result that may hold an error. */
  willStore(cell: Cell): void {
    const { sheet, row, column } = cell
    // On a cycle, only the first round sees what was there.
    if (this.errorsBefore.get(sheet, row, column) === undefined)
      this.errorsBefore.set(sheet, row, column, errorsOf(cell).length)
  }

  /** In an array, the first cell with an error. */
  found(): Cell[] {
    return [...this.errorsBefore].flatMap(([cell, before]) => {
      const errors = errorsOf(cell).filter(({ sheet, row, column }) => sheet.value(row, column) !== UNPROVEN)
      return errors.length > before ? errors.slice(0, 1) : []
    })
  }
}

function errorsOf(cell: Cell): Cell[] {
  const { sheet } = cell
  const errors: Cell[] = []
  forEachResultCell(cell, (row, column) => {
    if (isCellError(sheet.value(row, column))) errors.push({ sheet, row, column })
  })
  return errors
}
