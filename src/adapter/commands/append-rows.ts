import { copyFormula, splitReferences, type FormulaParts } from '../../formula/references.js'
import { formatAddress, MAX_ROWS, widthOf, type SheetArea } from '../../grid/address.js'
import type { LiteralInput } from '../../grid/values.js'
import type { CommandOf } from '../../plan/commands/types.js'
import type { WorkbookTableRef } from '../../plan/refs/types.js'
import { refusal } from '../../run/failure.js'
import { forEachCell, groupBy } from '../cells/areas.js'
import { isPlainStyle, settableFormats, type CellFormat } from '../cells/formats.js'
import { bodyOf, isDeclared, showTable, type Table } from '../draft/tables.js'
import type { DriverCell } from '../driver.js'
import { findColumn } from '../resolve/lookup.js'
import { isEmptyTable, isFilledDown } from '../resolve/table-extent.js'
import { addFormats, type CommandContext } from './context.js'
import { growTable } from './grow-table.js'
import { warnOfStaleTotals } from './stale-totals.js'
import { stretchFormula } from './stretch.js'

type Records = CommandOf<'appendRows'>['records']

/** A formula as it reads in `row`. */
interface Template {
  readonly parts: FormulaParts
  readonly row: number
}

/** How many of the last rows show whether a column is calculated, so that one override does not hide it. */
const ROWS_CONSULTED = 3

export async function appendRows(context: CommandContext, ref: WorkbookTableRef, records: Records): Promise<void> {
  const { draft, resolver, footprint } = context
  const found = await resolver.table(ref)
  const rows = valuesByColumn(found, records)
  if (rows.length === 0) return
  await warnOfStaleTotals(context, found)

  // An empty table has one blank row, which the first record fills. Under a bare header, it is the next row.
  const isBare = !isDeclared(found) && !found.totalsRow && found.area.top === found.area.bottom
  const table = isBare ? { ...found, area: { ...found.area, bottom: found.area.bottom + 1 } } : found
  const body = bodyOf(table)
  const reused = Number(body.top === body.bottom && (await isEmptyTable(draft, table)))
  const added = rows.length - reused
  await growTable(context, ref, table, added, Number(isBare))

  const fresh = { ...body, top: body.bottom + 1 - reused, bottom: body.bottom + added }
  const templates = await calculatedColumns(context, await resolver.table(ref), body, added)
  const blank = rows.findIndex((values) =>
    templates.every((template, i) => (values[i] === undefined ? !template : values[i] === null)),
  )
  if (blank >= 0 && !isDeclared(table)) {
    throw refusal('invalid_target', `Record ${blank + 1} has no values, and a blank row would end ${showTable(found)}.`)
  }
  footprint.add([fresh], 'upkeep')
  // Undoing these rows would leave a gap above any that are appended later, and the table would end there.
  const below = fresh.bottom + 1
  if (!isDeclared(table) && below < MAX_ROWS) footprint.addBorder({ ...fresh, top: below, bottom: below })
  forEachCell([fresh], (sheetName, row, column, line) => {
    const [value, template] = [rows[line]?.[column - body.left], templates[column - body.left]]
    const address = formatAddress(row, column)
    if (value === undefined) {
      if (template)
        draft.add({
          kind: 'setCellFormula',
          sheetName,
          address,
          formula: copyFormula(template.parts, row - template.row, 0),
        })
    } else if (value !== null || template) draft.add({ kind: 'setCellValue', sheetName, address, value })
  })
  if (added > 0 && body.bottom >= body.top) await fillFormats(context, body, added)
  draft.closeStep()
}

function valuesByColumn(table: Table, records: Records): (LiteralInput | undefined)[][] {
  const indexes = new Map<string, number>()
  return records.map((record) => {
    const values = new Array<LiteralInput | undefined>(table.columnNames.length)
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

/** For each column, the formula that new rows get. `body` is the data rows from before the table grew. */
async function calculatedColumns(
  { draft }: CommandContext,
  table: Table,
  body: SheetArea,
  added: number,
): Promise<(Template | undefined)[]> {
  const top = Math.max(body.top, body.bottom - ROWS_CONSULTED + 1)
  const recent = groupBy(top > body.bottom ? [] : await draft.read({ ...body, top }), (cell) => cell.column)
  return Array.from({ length: widthOf(body) }, (_, index) => {
    const cells = recent.get(body.left + index) ?? []
    const repeated = cells.findLast((cell) => cells.some((upper) => isFilledDown(upper, cell, ROWS_CONSULTED)))
    const declared = table.columnFormulas?.[index]
    // A running balance starts with another formula in its first row, so a short table cannot show a repeat.
    const last = cells.find((cell) => cell.row === body.bottom && body.bottom - body.top < 2 && dependsOnItsRow(cell))
    const { formula, row } =
      repeated ??
      (declared
        ? {
            formula:
              stretchFormula(declared, { sheetName: body.sheetName, row: body.bottom }, { body, added }) ?? declared,
            row: body.top,
          }
        : last) ??
      {}
    return formula === undefined || row === undefined ? undefined : { parts: splitReferences(formula), row }
  })
}

function dependsOnItsRow({ formula = '' }: DriverCell): boolean {
  return (
    /\[|ROW\(\)/i.test(formula) ||
    copyFormula(splitReferences(formula), 1, 0) !== copyFormula(splitReferences(formula), 0, 0)
  )
}

async function fillFormats(context: CommandContext, body: SheetArea, added: number): Promise<void> {
  const { numbers, styles } = settableFormats(context.draft.driver.capabilities)
  if (!numbers && !styles) return
  const last = await context.draft.readFormats({ ...body, top: body.bottom })
  const changes = last.map(({ numberFormat, style }) => ({
    ...(numbers && numberFormat !== null && { numberFormat }),
    ...(styles && !isPlainStyle(style) && { style }),
  }))
  const cells: CellFormat[] = []
  forEachCell([{ ...body, top: body.bottom + 1, bottom: body.bottom + added }], (sheetName, row, column) => {
    const change = changes[column - body.left]
    if (change?.style ?? change?.numberFormat) cells.push({ sheetName, row, column, ...change })
  })
  addFormats(context, cells)
}
