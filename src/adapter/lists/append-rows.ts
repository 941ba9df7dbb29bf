import { formatSheetArea } from '../../formula/sheet-names.js'
import { areasEqual, MAX_ROWS, type SheetArea } from '../../grid/address.js'
import type { WorkbookTableSelector } from '../../plan/refs/types.js'
import { refusal } from '../../run/failure.js'
import { warningAt } from '../../run/warnings.js'
import { forEachCell } from '../cells/areas.js'
import { isPlainStyle, settableFormats, type CellFormat } from '../cells/formats.js'
import { Snapshot } from '../cells/snapshot.js'
import { addFormats, type CommandContext } from '../commands/context.js'
import { DateWrites } from '../commands/date-writes.js'
import { warnOfClosingBalances } from '../doubts/left-behind.js'
import { warnOfStaleTotals } from '../doubts/stale-totals.js'
import { layoutAfter, named } from '../draft/layout.js'
import { bodyOf, isDeclared, opForTable, showTable, type Table } from '../draft/tables.js'
import { recordsOf } from '../resolve/spare-lines.js'
import { calculatedColumns, columnsOfFormulas } from './calculated-columns.js'
import { resizeRangesOver } from './changes.js'
import { makeRoom } from './make-room.js'
import { fillLines, refuseBlankRecords, type Lines, type RecordValues } from './records.js'

export async function appendRows(
  context: CommandContext,
  selector: WorkbookTableSelector,
  rows: readonly RecordValues[],
): Promise<void> {
  const { draft, resolver } = context
  if (rows.length === 0) return
  const table = await resolver.table(selector)
  await warnOfStaleTotals(context, table)
  await resolver.doubtEnd(table)
  const records = await recordsOf(draft, table)
  await warnOfClosingBalances(context, table, records)
  const { area, templates } = await addLines(context, selector, records.bottom + 1, rows)
  refuseBlankRecords(table, rows, templates)
  for (const column of await columnsOfFormulas(draft, records)) {
    const index = column - area.left
    if (templates[index] || rows[0]?.[index] !== undefined) continue
    const at = { ...area, left: column, right: column }
    if ((await draft.read(at)).length > 0) continue
    const message = `${formatSheetArea(at)} stays blank, since the formulas above it follow no one rule. Write its formula.`
    context.warnings.push(warningAt('formula_not_filled', at, message))
  }
}

/** Puts `rows` into the lines of a table from `top` on, which grows if it has too few. */
export async function addLines(
  context: CommandContext,
  selector: WorkbookTableSelector,
  top: number,
  rows: readonly RecordValues[],
): Promise<Lines> {
  const { draft, resolver, footprint } = context
  const found = await resolver.table(selector)
  // Under a bare header, the next row is taken for the one blank row that an empty table has.
  const isBare = !isDeclared(found) && !found.totalsRow && found.area.top === found.area.bottom
  const table = isBare ? { ...found, area: { ...found.area, bottom: found.area.bottom + 1 } } : found
  const body = bodyOf(table)
  const area = { ...body, top, bottom: top + rows.length - 1 }
  const added = Math.max(0, area.bottom - body.bottom)
  if (table.area.bottom + added >= MAX_ROWS) {
    throw refusal('edit_refused', `${added} more rows would push ${showTable(table)} off the sheet.`)
  }
  await makeRoom(context, table, added, Number(isBare))
  // Before the table is resized, or an engine that stretches ranges by itself would hide what they were.
  await resizeRangesOver(context, { ...body, bottom: Math.max(body.top, top - 1) }, { ...body, bottom: area.bottom })
  declareRows(context, selector, { ...table, area: { ...table.area, bottom: table.area.bottom + added } })

  const grown = await resolver.table(selector)
  const ofLines = await calculatedColumns(draft, grown, body)
  // Spare lines may hold less than the records do.
  const ofRecords = top > body.bottom ? [] : await calculatedColumns(draft, grown, { ...body, bottom: top - 1 })
  const templates = ofLines.map((template, i) => template ?? ofRecords[i])
  const spare = top > body.bottom ? [] : [{ ...area, bottom: body.bottom }]
  const lines = { area, templates, held: await new Snapshot((cells) => draft.read(cells)).load(spare) }
  // Undoing these rows would leave a gap above any that are appended later, and the table would end there.
  const below = area.bottom + 1
  if (!isDeclared(table) && below < MAX_ROWS) footprint.addBorder({ ...area, top: below, bottom: below })
  const dates = new DateWrites(context)
  fillLines(context, lines, rows, dates)
  if (added > 0 && body.bottom >= body.top) await fillFormats(context, body, added)
  await dates.format()
  draft.closeStep()
  return lines
}

/** Tells the engine, or for plain cells the resolver, where a table now ends. */
function declareRows({ draft, resolver }: CommandContext, selector: WorkbookTableSelector, grown: Table): void {
  const declared = isDeclared(grown) && named(draft.layout.tables, grown.name)
  if (!declared) resolver.resize(selector, grown)
  else if (draft.driver.growsTables) draft.layout = layoutAfter(draft.layout, opForTable(grown))
  else if (!areasEqual(declared.area, grown.area)) draft.add(opForTable(grown))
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
