import { copyFormula } from '../../formula/references.js'
import { areasEqual, formatAddress, MAX_ROWS, type SheetArea } from '../../grid/address.js'
import type { LiteralInput } from '../../grid/values.js'
import type { CommandOf } from '../../plan/commands/types.js'
import type { WorkbookTableRef } from '../../plan/refs/types.js'
import { refusal } from '../../run/failure.js'
import { forEachCell } from '../cells/areas.js'
import { opForCell } from '../cells/content.js'
import { isPlainStyle, settableFormats, type CellFormat } from '../cells/formats.js'
import { Snapshot } from '../cells/snapshot.js'
import { addFormats, type CommandContext } from '../commands/context.js'
import { warnOfStaleTotals } from '../doubts/stale-totals.js'
import { layoutAfter, named } from '../draft/layout.js'
import { bodyOf, isDeclared, opForTable, showTable, type Table } from '../draft/tables.js'
import { findColumn } from '../resolve/lookup.js'
import { countSpareLines } from '../resolve/spare-lines.js'
import { calculatedColumns } from './calculated-columns.js'
import { resizeRangesOver } from './changes.js'
import { makeRoom } from './make-room.js'

type Records = CommandOf<'appendRows'>['records']

export async function appendRows(context: CommandContext, ref: WorkbookTableRef, records: Records): Promise<void> {
  const { draft, resolver, footprint } = context
  const found = await resolver.table(ref)
  const rows = valuesByColumn(found, records)
  if (rows.length === 0) return
  await warnOfStaleTotals(context, found)
  await resolver.doubtEnd(found)

  // Under a bare header, the next row is taken for the one blank row that an empty table has.
  const isBare = !isDeclared(found) && !found.totalsRow && found.area.top === found.area.bottom
  const table = isBare ? { ...found, area: { ...found.area, bottom: found.area.bottom + 1 } } : found
  const body = bodyOf(table)
  const lastRecord = body.bottom - (await countSpareLines(draft, table))
  const fresh = { ...body, top: lastRecord + 1, bottom: lastRecord + rows.length }
  const added = Math.max(0, fresh.bottom - body.bottom)
  if (table.area.bottom + added >= MAX_ROWS) {
    throw refusal('edit_refused', `${added} more rows would push ${showTable(table)} off the sheet.`)
  }
  await makeRoom(context, table, added, Number(isBare))
  // Before the table is resized, or an engine that stretches ranges by itself would hide what they were.
  await resizeRangesOver(
    context,
    { ...body, bottom: Math.max(body.top, lastRecord) },
    { ...body, bottom: fresh.bottom },
  )
  declareRows(context, ref, { ...table, area: { ...table.area, bottom: table.area.bottom + added } })

  const templates = await calculatedColumns(draft, await resolver.table(ref), body)
  const spareCells = await new Snapshot((area) => draft.read(area)).load(
    fresh.top > body.bottom ? [] : [{ ...fresh, bottom: body.bottom }],
  )
  const blank = rows.findIndex((values) =>
    templates.every((template, i) => (values[i] === undefined ? !template : values[i] === null)),
  )
  if (blank >= 0 && !isDeclared(table)) {
    throw refusal('invalid_target', `Record ${blank + 1} has no values, and a blank row would end ${showTable(found)}.`)
  }
  footprint.add([fresh], 'append')
  // Undoing these rows would leave a gap above any that are appended later, and the table would end there.
  const below = fresh.bottom + 1
  if (!isDeclared(table) && below < MAX_ROWS) footprint.addBorder({ ...fresh, top: below, bottom: below })
  forEachCell([fresh], (sheetName, row, column, line) => {
    const [value, template] = [rows[line]?.[column - body.left], templates[column - body.left]]
    const hasFormula = spareCells.at(sheetName, row, column)?.formula !== undefined
    if (value === undefined) {
      if (!template || hasFormula) return
      const formula = copyFormula(template.parts, row - template.row, 0)
      draft.add(opForCell(sheetName, { row, column, value: null, formula, form: template.form }))
    } else if (value !== null || template || hasFormula) {
      const op = { kind: 'setCellValue', sheetName, address: formatAddress(row, column), value } as const
      if (template ?? hasFormula) footprint.upkeep.add(op)
      draft.add(op)
    }
  })
  if (added > 0 && body.bottom >= body.top) await fillFormats(context, body, added)
  draft.closeStep()
}

/** Tells the engine, or for plain cells the resolver, where a table now ends. */
function declareRows({ draft, resolver }: CommandContext, ref: WorkbookTableRef, grown: Table): void {
  const declared = isDeclared(grown) && named(draft.layout.tables, grown.name)
  if (!declared) resolver.resize(ref, grown)
  else if (draft.driver.growsTables) draft.layout = layoutAfter(draft.layout, opForTable(grown))
  else if (!areasEqual(declared.area, grown.area)) draft.add(opForTable(grown))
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
