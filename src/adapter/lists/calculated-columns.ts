import { pointsAt, splitReferences, type FormulaParts } from '../../formula/references.js'
import { rewriteReferences } from '../../formula/rewrite.js'
import { scanFormula } from '../../formula/scanner.js'
import { calledName } from '../../formula/tokens.js'
import { areaContains, cellKey, heightOf, type SheetArea } from '../../grid/address.js'
import type { FormulaForm } from '../../plan/ops/record-types.js'
import { groupBy } from '../cells/areas.js'
import { opForCell } from '../cells/content.js'
import { Snapshot } from '../cells/snapshot.js'
import { addUpkeep, type CommandContext } from '../commands/context.js'
import type { Draft } from '../draft/draft.js'
import type { Table } from '../draft/tables.js'
import type { DriverCell } from '../driver.js'
import { isFilledDown, isPartOfFill } from '../resolve/row-formulas.js'

/** A formula as it reads in `row`. */
export interface Template {
  readonly parts: FormulaParts
  readonly row: number
  readonly form: FormulaForm | undefined
}

/** How many of the last rows show whether a column is calculated, so that one override does not hide it. */
const ROWS_CONSULTED = 3

/** For each column, the formula that new rows get. `body` is the data rows from before the table grew. */
export async function calculatedColumns(
  draft: Draft,
  table: Table,
  body: SheetArea,
): Promise<(Template | undefined)[]> {
  const top = Math.max(body.top, body.bottom - ROWS_CONSULTED + 1)
  const recent = groupBy(top > body.bottom ? [] : await draft.read({ ...body, top }), (cell) => cell.column)
  const templates: (Template | undefined)[] = []
  for (let column = body.left; column <= body.right; column++) {
    const cells = recent.get(column) ?? []
    const repeated = cells.findLast((cell) => cells.some((upper) => isFilledDown(upper, cell, ROWS_CONSULTED)))
    const declared = table.columnFormulas?.[column - body.left]
    // A running balance starts with another formula in its first row, so a short table cannot show a repeat.
    const last = cells.find((cell) => cell.row === body.bottom && body.bottom - body.top < 2 && dependsOnItsRow(cell))
    const { formula, row = body.top } = repeated ?? (declared === undefined ? last : { formula: declared }) ?? {}
    const form = formula === undefined ? undefined : await draft.formAt(body.sheetName, row, column)
    // An array over several cells is no formula of one row.
    templates.push(formula === undefined || form?.size ? undefined : { parts: splitReferences(formula), row, form })
  }
  return templates
}

function dependsOnItsRow({ formula = '' }: DriverCell): boolean {
  return scanFormula(formula).some(
    (lexeme) =>
      lexeme.kind === 'table' ||
      calledName(lexeme) === 'ROW' ||
      (lexeme.range && !(lexeme.range.fixedTop && lexeme.range.fixedBottom)),
  )
}

/**
 * Before `blocks` of a list are deleted: where a calculated column reads the row above or below, as a running
 * balance does, has it read the nearest row that stays.
 */
export async function bridgeCalculatedColumns(
  context: CommandContext,
  body: SheetArea,
  blocks: readonly SheetArea[],
): Promise<void> {
  const { draft } = context
  const { sheetName } = body
  const around = blocks.map(({ top, bottom }) => ({
    ...body,
    top: Math.max(body.top, top - 2),
    bottom: Math.min(body.bottom, bottom + 2),
  }))
  const cells = await new Snapshot((area) => draft.read(area, 'formulas')).load(around)
  const bridged = new Map<number, DriverCell>()
  for (const { top, bottom } of blocks) {
    for (const [row, deleted, survivor] of [
      [bottom + 1, bottom, top - 1],
      [top - 1, top, bottom + 1],
    ] as const) {
      for (const cell of row < body.top || row > body.bottom ? [] : cells.within({ ...body, top: row, bottom: row })) {
        const at = (other: number): DriverCell | undefined => cells.at(sheetName, other, cell.column)
        const readsDeleted = (formula = ''): boolean => repointRow(formula, body, deleted, survivor) !== formula
        if (!readsDeleted(cell.formula) || !(heightOf(body) === 2 || isPartOfFill(cell, at))) continue
        const key = cellKey(row, cell.column)
        // With no row left above it, it starts the column as the first row did.
        const start = survivor < body.top ? at(top)?.formula : undefined
        if (survivor < body.top && start === undefined) continue
        const formula =
          start === undefined
            ? repointRow((bridged.get(key) ?? cell).formula ?? '', body, deleted, survivor)
            : repointRow(start, body, top, row)
        bridged.set(key, {
          ...cell,
          formula,
          form: await draft.formAt(sheetName, start === undefined ? row : top, cell.column),
        })
      }
    }
  }
  if (bridged.size > 0)
    addUpkeep(
      context,
      [...bridged.values()].map((cell) => opForCell(sheetName, cell)),
    )
}

/** Moves the references without `$` that are to one row of the list. */
function repointRow(formula: string, list: SheetArea, from: number, to: number): string {
  return rewriteReferences(formula, (reference) => {
    const { range } = reference
    if (!range || range.fixedTop || range.fixedBottom || !pointsAt(reference, list.sheetName, list.sheetName))
      return reference
    return areaContains({ ...list, top: from, bottom: from }, range)
      ? { ...reference, range: { ...range, top: to, bottom: to } }
      : reference
  })
}
