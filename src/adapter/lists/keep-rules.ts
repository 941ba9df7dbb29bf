import { formatSheetArea } from '../../formula/sheet-names.js'
import { areasOverlap, formatAddress, heightOf, type SheetArea } from '../../grid/address.js'
import type { WorkbookTableSelector } from '../../plan/refs/types.js'
import { warningAt } from '../../run/warnings.js'
import { areaAt, groupBy, rowsOf } from '../cells/areas.js'
import { opForContent } from '../cells/content.js'
import { addUpkeep, type CommandContext } from '../commands/context.js'
import { bodyOf, type Table } from '../draft/tables.js'
import type { DriverCell } from '../driver.js'
import { readsOwnRow } from '../resolve/row-formulas.js'
import { addLines } from './append-rows.js'
import { calculatedColumns, isRunning, type Template } from './calculated-columns.js'
import type { RecordValues } from './records.js'

/**
 * A list that declares no calculated columns knows them only by its rows. Where the rows that stay after a deletion
 * would not show them, this adds blank lines that do, and gives the table with those lines.
 */
export async function keepCalculatedColumns(
  context: CommandContext,
  selector: WorkbookTableSelector,
  table: Table,
  deleted: ReadonlySet<number>,
): Promise<Table> {
  const { draft, resolver } = context
  const body = bodyOf(table)
  const staying = heightOf(body) - deleted.size
  if (staying > 1 || heightOf(body) < 2 || draft.driver.growsTables) return table
  // If no record stays, the first row does, as a blank one.
  const row = rowsOf([body]).find((one) => !deleted.has(one)) ?? body.top
  const cells = await draft.read({ ...body, top: body.top, bottom: row })
  const holds = (at: number, column: number, template: Template): boolean =>
    cells.some((cell) => cell.row === at && cell.column === column && cell.formula === template.at(at))

  let needed = 0
  for (const [i, template] of (await calculatedColumns(draft, table, body)).entries()) {
    const column = body.left + i
    if (!template || table.columnFormulas?.[i] === template.at(body.top)) continue
    const isKept = staying > 0 || readsOwnRow({ row, column, value: null, formula: template.at(row) })
    if (isRunning(template, body) && !holds(body.top, column, template)) needed = Math.max(needed, 2 - staying)
    else if (!isKept || !holds(row, column, template)) needed = Math.max(needed, 1)
  }
  if (needed === 0) return table
  const { area } = await addLines(context, selector, body.bottom + 1, new Array<RecordValues>(needed).fill([]))
  const step = draft.steps.length
  const touches = context.footprint.touches.length
  context.lastSteps.push(() => dropStandingFigures(context, draft.follow([area], step), touches))
  return resolver.table(selector)
}

/** A formula that does not wait for its row's record would show a figure in a line that is still blank at the end. */
async function dropStandingFigures(
  context: CommandContext,
  areas: readonly SheetArea[],
  touches: number,
): Promise<void> {
  const { draft, footprint } = context
  const filled = footprint.touches
    .slice(touches)
    .flatMap((touch) => (touch.effect === 'append' ? draft.follow(touch.areas, touch.step) : []))
  for (const area of areas) {
    for (const line of groupBy(await context.draft.read(area), ({ row }) => row).values()) {
      const written = areaAt(area.sheetName, line[0]?.row ?? 0, area.left)
      if (filled.some((other) => other.sheetName === area.sheetName && areasOverlap(other, written))) continue
      const isStanding = (cell: DriverCell): boolean =>
        cell.formula !== undefined && cell.column > area.left && !readsOwnRow(cell)
      for (const { row, column, formula = '' } of line.filter(isStanding)) {
        const at = areaAt(area.sheetName, row, column)
        addUpkeep(context, [opForContent(area.sheetName, formatAddress(row, column), undefined)])
        const message = `The blank line ${formatSheetArea(at)} cannot keep its column's formula =${formula}, so later records will lack it. Use replaceRows.`
        context.warnings.push(warningAt('formula_not_filled', at, message))
      }
    }
  }
}
