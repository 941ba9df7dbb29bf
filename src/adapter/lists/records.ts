import { formatSheetCell } from '../../formula/sheet-names.js'
import { formatAddress, type SheetArea } from '../../grid/address.js'
import type { ValueInput } from '../../grid/values.js'
import { refusal } from '../../run/failure.js'
import { forEachCell } from '../cells/areas.js'
import { opForCell } from '../cells/content.js'
import type { Snapshot } from '../cells/snapshot.js'
import type { CommandContext } from '../commands/context.js'
import type { DateWrites } from '../commands/date-writes.js'
import type { Draft } from '../draft/draft.js'
import { isDeclared, showTable, type Table } from '../draft/tables.js'
import { findColumn } from '../resolve/lookup.js'
import { sumsNeighbours } from '../resolve/totals-row.js'
import type { Template } from './calculated-columns.js'

/** A record's values in the order of its table's columns; undefined where it gives none. */
export type RecordValues = readonly (ValueInput | undefined)[]

export function valuesByColumn(table: Table, records: readonly Readonly<Record<string, ValueInput>>[]): RecordValues[] {
  const indexes = new Map<string, number>()
  return records.map((record) => {
    const values = new Array<ValueInput | undefined>(table.columnNames.length)
    for (const key of Object.keys(record)) {
      let index = indexes.get(key)
      if (index === undefined) indexes.set(key, (index = findColumn(table, key)))
      if (values[index] !== undefined) {
        throw refusal(
          'ambiguous_ref',
          `A record has two keys for the column ${JSON.stringify(table.columnNames[index])}: ${Object.keys(record).join(', ')}.`,
        )
      }
      values[index] = record[key]
    }
    return values
  })
}

/** Rows that wait for records, and what they hold already. */
export interface Lines {
  readonly area: SheetArea
  readonly held: Snapshot
  readonly templates: readonly (Template | undefined)[]
}

/** Puts records into lines. A column that a record leaves out keeps its formula, or gets that of its column. */
export function fillLines(
  { draft, footprint }: CommandContext,
  { area, held, templates }: Lines,
  rows: readonly RecordValues[],
  dates: DateWrites,
): void {
  footprint.add([area], 'append')
  forEachCell([area], (sheetName, row, column, line) => {
    const [given, template] = [rows[line]?.[column - area.left], templates[column - area.left]]
    const hasFormula = held.at(sheetName, row, column)?.formula !== undefined
    if (given === undefined) {
      if (!template || hasFormula) return
      draft.add(opForCell(sheetName, { row, column, value: null, formula: template.at(row), form: template.form }))
    } else if (given !== null || template || hasFormula) {
      const value = dates.literalOf(given, sheetName, row, column)
      const op = { kind: 'setCellValue', sheetName, address: formatAddress(row, column), value } as const
      if (template ?? hasFormula) footprint.upkeep.add(op)
      draft.add(op)
    }
  })
}

/** A list of plain cells ends at a blank row, so none of its records may be one. */
export function refuseBlankRecords(table: Table, rows: readonly RecordValues[], templates: Lines['templates']): void {
  const blank = rows.findIndex((values) =>
    templates.every((template, i) => (values[i] === undefined ? !template : values[i] === null)),
  )
  if (blank >= 0 && !isDeclared(table))
    throw refusal('invalid_target', `Record ${blank + 1} has no values, and a blank row would end ${showTable(table)}.`)
}

/** A command on all of a list would treat its subtotal rows as records. */
export async function refuseSubtotals(draft: Draft, records: SheetArea, command: string): Promise<void> {
  const cells = records.top > records.bottom ? [] : await draft.read(records, 'formulas')
  const subtotal = cells.find((cell) => sumsNeighbours(cell, 'above') || sumsNeighbours(cell, 'below'))
  if (!subtotal) return
  const at = formatSheetCell(records.sheetName, subtotal.row, subtotal.column)
  throw refusal('edit_refused', `${at} is a subtotal among the records, which ${command} would tear from its group.`)
}
