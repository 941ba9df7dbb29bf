import { rewriteReferences } from '../../formula/rewrite.js'
import { formatSheetCell, sameSheetName } from '../../formula/sheet-names.js'
import { areaHasCell, formatAddress, type SheetArea } from '../../grid/address.js'
import { areaAt, wholeSheet, type SheetCell } from '../cells/areas.js'
import { opForCell } from '../cells/content.js'
import { Snapshot } from '../cells/snapshot.js'
import { opForName } from '../draft/layout.js'
import { followArea, type Move } from '../draft/moves.js'
import { addUpkeep, supports, type CommandContext } from './context.js'

/** A table's data rows, and how many are added under them. */
export interface Growth {
  readonly body: SheetArea
  readonly added: number
}

/**
 * Makes each range that covers all of a table's rows take in the new ones, as a structured reference does.
 * Undefined if the formula pairs such a range with one outside the table, since the two must stay the same size.
 */
export function stretchFormula(formula: string, at: Partial<SheetCell>, { body, added }: Growth): string | undefined {
  if (!formula.includes(String(body.bottom + 1))) return formula
  const isOnSheet = at.sheetName === body.sheetName
  const isInLastRow = isOnSheet && at.row === body.bottom
  const isUnder =
    isOnSheet &&
    at.row !== undefined &&
    areaHasCell({ ...body, top: body.bottom + 1, bottom: Infinity }, at.row, at.column ?? 0)
  const outside: string[] = []
  const stretched = rewriteReferences(formula, (reference) => {
    const { range, external, lastSheetName, sheetName = at.sheetName } = reference
    if (range?.shape !== 'area' || external || lastSheetName !== undefined || !sheetName) return reference
    if (!sameSheetName(sheetName, body.sheetName) || range.top > body.top || range.bottom !== body.bottom)
      return reference
    // The last of a running total, and a range along a table's only row, end here by chance.
    const isRunning = !range.fixedBottom && (isInLastRow || (range.fixedTop && !isUnder))
    const isOneRow = range.top === range.bottom && range.left < range.right && !range.fixedBottom
    if (isRunning || isOneRow) return reference
    if (range.left >= body.left && range.right <= body.right)
      return { ...reference, range: { ...range, bottom: range.bottom + added } }
    outside.push(reference.prefix)
    return reference
  })
  return outside.length > 0 && stretched !== formula ? undefined : stretched
}

/** The cells whose formulas have to stretch. Cheapest before any rows are inserted. */
export async function cellsToStretch({ draft, warnings }: CommandContext, growth: Growth): Promise<SheetArea[]> {
  const cells: SheetArea[] = []
  for (const sheetName of draft.layout.sheetNames) {
    for (const { row, column, formula } of await draft.read(wholeSheet(sheetName), 'formulas')) {
      if (formula === undefined) continue
      const stretched = stretchFormula(formula, { sheetName, row, column }, growth)
      if (stretched === undefined) {
        warnings.push({
          ...notStretched(formatSheetCell(sheetName, row, column)),
          sheetName,
          address: formatAddress(row, column),
        })
      } else if (stretched !== formula) cells.push(areaAt(sheetName, row, column))
    }
  }
  return cells
}

/** `move` is what made room for the new rows since `cells` were found. */
export async function stretchRanges(
  context: CommandContext,
  growth: Growth,
  cells: readonly SheetArea[],
  move: Move | undefined,
): Promise<void> {
  const { draft, warnings } = context
  const areas = move ? cells.flatMap((area) => followArea(area, move) ?? []) : cells
  const current = await new Snapshot((area) => draft.read(area, 'formulas')).load(areas)
  const ops = areas.flatMap(({ sheetName, top: row, left: column }) => {
    const cell = current.at(sheetName, row, column)
    const formula = cell?.formula && stretchFormula(cell.formula, { sheetName, row, column }, growth)
    return cell && formula ? opForCell(sheetName, { ...cell, formula }) : []
  })
  addUpkeep(context, ops)

  for (const { name, formula, scope } of draft.layout.names) {
    const stretched = stretchFormula(formula, { sheetName: scope }, growth)
    if (stretched === formula || name.startsWith('_xlnm.')) continue
    if (stretched && scope === undefined && supports(context, 'upsertDefinedName'))
      draft.add(opForName(name, stretched))
    else warnings.push(notStretched(`The name ${name}`))
  }
}

function notStretched(subject: string): { code: string; message: string } {
  return {
    code: 'range_not_extended',
    message: `${subject} reads the table's earlier rows, and was not extended to the new ones.`,
  }
}
