import { formulaOnCopy, type SheetCopy } from '../../formula/copying.js'
import { mentions } from '../../formula/mentions.js'
import { sameSheetName } from '../../formula/sheet-names.js'
import { cellArea } from '../../grid/address.js'
import type { CommandOf } from '../../plan/commands/types.js'
import { refusal } from '../../run/failure.js'
import { areaAt, areasOfCells, boundsOf, wholeSheet } from '../cells/areas.js'
import { opForCell } from '../cells/content.js'
import { addUpkeep, hasUnseenExtras, supports, type CommandContext } from '../commands/context.js'
import { addRawOp } from '../commands/raw-ops.js'
import { namesOnCopy } from '../draft/layout.js'
import type { DriverName, WorkbookLayout } from '../driver.js'
import { copyFormats } from './copy-range.js'

export async function copySheet(context: CommandContext, command: CommandOf<'copySheet'>): Promise<void> {
  const { draft, resolver } = context
  const copy = { sheetName: resolver.sheet(command.sheetName), newName: command.newName }
  if (draft.layout.sheetNames.some((name) => sameSheetName(name, copy.newName)))
    throw refusal('edit_refused', `There is already a sheet ${copy.newName}.`)
  if (!supports(context, 'copySheet')) return fillNewSheet(context, copy)
  const tableNames = namesForTables(draft.layout, copy.sheetName)
  addRawOp(context, { kind: 'copySheet', ...copy, ...(Object.keys(tableNames).length > 0 && { tableNames }) })
  const filled = await draft.read(wholeSheet(copy.newName))
  context.footprint.add(
    areasOfCells(filled.map(({ row, column }) => ({ sheetName: copy.newName, row, column }))),
    'upkeep',
  )
}

/** `Sales` becomes `Sales_2`, or the next number that is free. */
function namesForTables({ tables, names }: WorkbookLayout, sheetName: string): Record<string, string> {
  const taken = new Set([...tables, ...names].map(({ name }) => name.toLowerCase()))
  const entries = tables
    .filter(({ area }) => area.sheetName === sheetName)
    .map(({ name }): [string, string] => {
      let number = 2
      while (taken.has(`${name}_${number}`.toLowerCase())) number++
      taken.add(`${name}_${number}`.toLowerCase())
      return [name, `${name}_${number}`]
    })
  return Object.fromEntries(entries)
}

/** For an engine that cannot copy a sheet: adds one, and writes the cells and formats that can be read. */
async function fillNewSheet(context: CommandContext, copy: SheetCopy): Promise<void> {
  const { draft, warnings } = context
  const { layout } = draft
  const { sheetName, newName } = copy
  const cells = (await draft.readExact(wholeSheet(sheetName))).filter(({ spilled }) => !spilled)
  const isUsed = ({ name }: DriverName): boolean => cells.some(({ formula }) => formula && mentions(formula, name))
  const obstacle =
    layout.tables.find(({ area }) => area.sheetName === sheetName) ?? namesOnCopy(layout, copy).find(isUsed)
  if (obstacle)
    throw refusal(
      'unsupported_op',
      `The copy of ${sheetName} would need a ${obstacle.name} of its own. That takes the op copySheet, which ${draft.driver.capabilities.engine} does not support.`,
    )
  addRawOp(context, { kind: 'upsertSheet', name: newName, order: layout.sheetNames.indexOf(sheetName) + 1 })
  addUpkeep(
    context,
    cells.map((cell) => opForCell(newName, { ...cell, formula: cell.formula && formulaOnCopy(cell.formula, copy) })),
  )
  const used = boundsOf(
    areaAt(sheetName, 0, 0),
    cells.map(({ row, column }) => cellArea(row, column)),
  )
  await copyFormats(context, used, { ...used, sheetName: newName }, 'upkeep')
  if (hasUnseenExtras(context)) {
    const message = `${newName} has the cells and formats of ${sheetName}, but no sizes, rules, notes or charts that it may have.`
    warnings.push({ code: 'copy_incomplete', message, sheetName: newName })
  }
}
