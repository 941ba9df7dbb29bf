import { shiftFormula } from '../../../formula/rewrite.js'
import { formatSheetArea, formatSheetCell } from '../../../formula/sheet-names.js'
import {
  areaContains,
  areaHasCell,
  areasEqual,
  areasOverlap,
  cellKey,
  formatAddress,
  widthOf,
  type SheetArea,
} from '../../../grid/address.js'
import { shiftIndex } from '../../../grid/axis-edit.js'
import { valuesIdentical } from '../../../grid/values.js'
import { canonicalJson } from '../../../plan/json/canonical.js'
import { refusal } from '../../../run/failure.js'
import { warningAt } from '../../../run/warnings.js'
import { wholeSheet } from '../../cells/areas.js'
import { constantOf, opForCell, opForContent, type ContentOp } from '../../cells/content.js'
import { formatsIn, NO_FORMAT, settableFormats, type CellFormat } from '../../cells/formats.js'
import { addFormats, addUpkeep, type CommandContext } from '../../commands/context.js'
import { opForName } from '../../draft/layout.js'
import type { Slide } from '../../draft/moves.js'
import { followTable, opForTable } from '../../draft/tables.js'
import type { DriverCell, DriverFormat } from '../../driver.js'

/**
 * Inserts or deletes rows inside a block alone, on an engine that has no op for it: contents and formats are written
 * to their new places, and formulas, names and tables that point at them are rewritten. It knows of nothing else.
 */
export async function slideCells(context: CommandContext, slide: Slide, block: SheetArea): Promise<void> {
  const { draft, warnings } = context
  const { sheetName } = slide
  const ops = [...(await movedContents(context, slide, block)), ...(await repointedFormulas(context, slide, block))]
  const formats = await movedFormats(context, slide, block)

  const { names, tables } = draft.layout
  draft.move(slide, [])
  addUpkeep(context, ops)
  addFormats(context, formats)
  draft.closeStep()
  for (const { name, formula, scope } of names) {
    const repointed = slideFormula(formula, scope, slide)
    // Print areas and filters are Excel's own names, and cover the vacated rows without harm.
    if (repointed === formula || name.startsWith('_xlnm.')) continue
    if (scope !== undefined) throw obstacle(block, `the name ${name}, which is local to ${scope}, points at them`)
    draft.add(opForName(name, repointed))
  }
  // Tables move from the bottom up, so that none lands on another.
  for (const table of tables.toSorted((a, b) => b.area.top - a.area.top)) {
    if (table.area.sheetName !== sheetName || !areasOverlap(table.area, block)) continue
    const moved = followTable(table, slide)
    if (!moved || !areaContains({ ...block, top: 0 }, table.area))
      throw obstacle(block, `table ${table.name} is in the way`)
    if (!areasEqual(moved.area, table.area)) draft.add(opForTable(moved))
  }
  const message = `The cells of ${formatSheetArea(block)} were moved on their own. Comments, links, merges, rules and charts on them stayed in place.`
  warnings.push(warningAt('cells_shifted', block, message))
}

export function obstacle(block: SheetArea, reason: string): Error {
  return refusal('edit_refused', `The cells of ${formatSheetArea(block)} would have to move, but ${reason}.`)
}

function slideFormula(formula: string, ownSheet: string | undefined, slide: Slide): string {
  return shiftFormula(formula, ownSheet, slide.sheetName, slide.edit)
}

async function movedContents({ draft }: CommandContext, slide: Slide, block: SheetArea): Promise<ContentOp[]> {
  const { sheetName } = block
  const cells = await draft.read(block)
  const stale = new Map(cells.map((cell) => [cellKey(cell.row, cell.column), cell]))
  const moved: DriverCell[] = []
  for (const cell of cells) {
    if (cell.spilled)
      throw obstacle(block, `${formatSheetCell(sheetName, cell.row, cell.column)} is part of an array formula`)
    const row = shiftIndex(cell.row, slide.edit)
    if (row === undefined) continue
    const formula = cell.formula && slideFormula(cell.formula, sheetName, slide)
    const replaced = stale.get(cellKey(row, cell.column))
    stale.delete(cellKey(row, cell.column))
    const isThere = replaced && replaced.formula === formula && valuesIdentical(constantOf(replaced), constantOf(cell))
    if (!isThere) moved.push({ ...cell, row, formula })
  }
  const cleared = [...stale.values()].map(({ row, column }) =>
    opForContent(sheetName, formatAddress(row, column), undefined),
  )
  return [...moved.map((cell) => opForCell(sheetName, cell)), ...cleared]
}

async function repointedFormulas({ draft }: CommandContext, slide: Slide, block: SheetArea): Promise<ContentOp[]> {
  const ops: ContentOp[] = []
  for (const sheetName of draft.layout.sheetNames) {
    const isOwnSheet = sheetName === slide.sheetName
    for (const cell of await draft.read(wholeSheet(sheetName), 'formulas')) {
      if (
        cell.formula === undefined ||
        (isOwnSheet ? areaHasCell(block, cell.row, cell.column) : !cell.formula.includes('!'))
      )
        continue
      const formula = slideFormula(cell.formula, sheetName, slide)
      if (formula !== cell.formula) ops.push(opForCell(sheetName, { ...cell, formula }))
    }
  }
  return ops
}

async function movedFormats({ draft }: CommandContext, { edit }: Slide, zone: SheetArea): Promise<CellFormat[]> {
  const { numbers, styles } = settableFormats(draft.driver.capabilities)
  if (!numbers && !styles) return []
  const current = await formatsIn(draft, [zone])
  const wanted = new Array<DriverFormat>(current.length).fill(NO_FORMAT)
  for (const cell of current) {
    const row = shiftIndex(cell.row, edit)
    if (row !== undefined) wanted[(row - zone.top) * widthOf(zone) + cell.column - zone.left] = cell
  }
  return current.flatMap(({ numberFormat: oldFormat, style: oldStyle, ...cell }, i) => {
    const { numberFormat, style } = wanted[i] ?? NO_FORMAT
    const changes = {
      ...(numbers && numberFormat !== oldFormat && { numberFormat }),
      ...(styles && style !== oldStyle && canonicalJson(style) !== canonicalJson(oldStyle) && { style }),
    }
    return Object.keys(changes).length > 0 ? { ...cell, ...changes } : []
  })
}
