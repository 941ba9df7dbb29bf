import { areaHasCell } from '../../../grid/address.js'
import type { Book, Table } from '../../store/book.js'
import type { Sheet } from '../../store/sheet.js'
import type { Span } from '../lines/geometry.js'

/** Names, tables and columns are told apart without regard to case. */
export function sameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase()
}

export function columnIndex(table: Table, name: string): number {
  return table.columns.findIndex((column) => sameName(column.name, name))
}

export function dataRowsOf({ area, headerRow, totalsRow }: Pick<Table, 'area' | 'headerRow' | 'totalsRow'>): Span {
  return [area.top + Number(headerRow), area.bottom - Number(totalsRow)]
}

export function tableNamed(book: Book, name: string): Table | undefined {
  return book.layout.tables.find((table) => sameName(table.name, name))
}

export function tableAt(book: Book, sheet: Sheet, row: number, column: number): Table | undefined {
  return book.layout.tables.find((table) => table.sheet === sheet && areaHasCell(table.area, row, column))
}

/** Puts a table in the place of the one with its name. */
export function replaceTable(book: Book, table: Table): void {
  book.changeLayout({ tables: book.layout.tables.map((other) => (other.name === table.name ? table : other)) })
}

/** Why Excel would refuse these as the columns of one table, if it would. */
export function columnNamesFault(names: readonly string[]): string | undefined {
  const seen = new Set<string>()
  for (const [index, name] of names.entries()) {
    if (name === '') return `its column ${index + 1} would have no name`
    if (name.length > 255) return `the name of its column ${index + 1} would be longer than 255 characters`
    if (seen.size === seen.add(name.toLowerCase()).size) return `two of its columns would be named "${name}"`
  }
  return undefined
}
