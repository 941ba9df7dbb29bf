import { rowsOfSections, type Structured } from '../../formula/structured.js'
import type { SheetArea } from '../../grid/address.js'
import { bodyOf, type Table } from '../draft/tables.js'
import { findColumn } from '../resolve/lookup.js'

/** The cells that a structured reference covers, all data rows for `thisRow`; undefined if the table has no such rows. */
export function structuredArea(table: Table, { columns, sections }: Structured): SheetArea | undefined {
  const { area } = table
  const body = bodyOf(table)
  const rows = rowsOfSections({ area, firstData: body.top, lastData: body.bottom }, sections)
  const indexes = columns.map((column) => area.left + findColumn(table, column))
  const [left, right] = indexes.length > 0 ? [Math.min(...indexes), Math.max(...indexes)] : [area.left, area.right]
  return rows && { sheetName: area.sheetName, top: rows[0], left, bottom: rows[1], right }
}
