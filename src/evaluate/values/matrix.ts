import type { CellValue } from '../../grid/values.js'
import { NA, refuse } from './errors.js'

export const MAX_ARRAY_CELLS = 2 ** 24

/** Rows and columns of values. Those past the held ones repeat the last that is held. */
export interface Grid<T = CellValue> {
  readonly rows: number
  readonly columns: number
  readonly heldRows: number
  readonly heldColumns: number
  at(row: number, column: number): T
}

/** An array value. It holds a repeating tail once, so `A:A*2` costs no more than the filled part of A. */
export class Matrix<T = CellValue> implements Grid<T> {
  /** `held` goes row by row. */
  constructor(
    readonly held: readonly T[],
    readonly rows: number,
    readonly columns: number,
    readonly heldRows = rows,
    readonly heldColumns = columns,
  ) {}

  at(row: number, column: number): T {
    const { heldRows, heldColumns } = this
    const index =
      (row < heldRows ? row : heldRows - 1) * heldColumns + (column < heldColumns ? column : heldColumns - 1)
    return this.held[index] as T
  }

  map<U>(change: (value: T) => U): Matrix<U> {
    return new Matrix(this.held.map(change), this.rows, this.columns, this.heldRows, this.heldColumns)
  }
}

export function isMatrix(value: unknown): value is Matrix {
  return value instanceof Matrix
}

export function checkArraySize(cells: number): void {
  if (cells > MAX_ARRAY_CELLS) refuse(`needs an array of ${cells} values, past the limit of ${MAX_ARRAY_CELLS}`)
}

export function buildMatrix<T>(
  rows: number,
  columns: number,
  valueAt: (row: number, column: number) => T,
  heldRows = rows,
  heldColumns = columns,
): Matrix<T> {
  checkArraySize(heldRows * heldColumns)
  const held = new Array<T>(heldRows * heldColumns)
  for (let row = 0, i = 0; row < heldRows; row++) {
    for (let column = 0; column < heldColumns; column++) held[i++] = valueAt(row, column)
  }
  return new Matrix(held, rows, columns, heldRows, heldColumns)
}

export function matrixOfRows(rows: readonly (readonly CellValue[])[]): Matrix {
  return new Matrix(rows.flat(), rows.length, rows[0]?.length ?? 0)
}

export function rowsOf<T>(grid: Grid<T>): T[][] {
  checkArraySize(grid.rows * grid.columns)
  const rows: T[][] = []
  for (let row = 0; row < grid.rows; row++) {
    const values = new Array<T>(grid.columns)
    for (let column = 0; column < grid.columns; column++) values[column] = grid.at(row, column)
    rows.push(values)
  }
  return rows
}

export function transposed(grid: Grid): Matrix {
  return buildMatrix(grid.columns, grid.rows, (row, column) => grid.at(column, row), grid.heldColumns, grid.heldRows)
}

export function sameSize(a: Grid<unknown>, b: Grid<unknown>): boolean {
  return a.rows === b.rows && a.columns === b.columns
}

/** Visits the held values row by row, each with the number of cells that it stands for. */
export function forEachHeld<T>(grid: Grid<T>, visit: (value: T, times: number) => void): void {
  const { rows, columns, heldRows, heldColumns } = grid
  for (let row = 0; row < heldRows; row++) {
    const down = row === heldRows - 1 ? rows - row : 1
    for (let column = 0; column < heldColumns; column++) {
      visit(grid.at(row, column), column === heldColumns - 1 ? down * (columns - column) : down)
    }
  }
}

/** An element of an array stretched to a larger size: a single row or column repeats, and others end in #N/A. */
export function stretchedAt<T>(matrix: Matrix<T>, row: number, column: number): T | typeof NA {
  const { rows, columns } = matrix
  return (rows > 1 && row >= rows) || (columns > 1 && column >= columns) ? NA : matrix.at(row, column)
}

/** An array as large as the largest of `matrices`, for `valueAt` to fill from their `stretchedAt`. */
export function broadcast<T>(
  matrices: readonly Matrix<unknown>[],
  valueAt: (row: number, column: number) => T,
): Matrix<T> {
  let [rows, columns, heldRows, heldColumns] = [1, 1, 1, 1]
  for (const matrix of matrices) {
    rows = Math.max(rows, matrix.rows)
    columns = Math.max(columns, matrix.columns)
  }
  for (const matrix of matrices) {
    heldRows = Math.max(heldRows, matrix.rows > 1 && matrix.rows < rows ? matrix.rows + 1 : matrix.heldRows)
    const endsEarly = matrix.columns > 1 && matrix.columns < columns
    heldColumns = Math.max(heldColumns, endsEarly ? matrix.columns + 1 : matrix.heldColumns)
  }
  return buildMatrix(rows, columns, valueAt, heldRows, heldColumns)
}
