import { continueFormulas } from '../../formula/copying.js'
import { copyFormula, rangesOn, splitReferences } from '../../formula/references.js'
import { scanFormula } from '../../formula/scanner.js'
import { calledName } from '../../formula/tokens.js'
import { areaContains, heightOf, type SheetArea } from '../../grid/address.js'
import type { FormulaForm } from '../../plan/ops/record-types.js'
import { groupBy } from '../cells/areas.js'
import type { Draft } from '../draft/draft.js'
import type { Table } from '../draft/tables.js'
import type { DriverCell } from '../driver.js'
import { isFilledDown, makesList } from '../resolve/row-formulas.js'

/** The formula of a calculated column. */
export interface Template {
  /** How it reads in a row. */
  at(row: number): string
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
  const recent = await lastCellsOf(draft, body)
  const templates: (Template | undefined)[] = []
  for (let column = body.left; column <= body.right; column++) {
    const rule = ruleOf(recent.get(column) ?? [], table.columnFormulas?.[column - body.left], body)
    const form = rule && (await draft.formAt(body.sheetName, rule.row, column))
    // An array over several cells is no formula of one row.
    templates.push(rule && !form?.size ? { at: rule.at, form } : undefined)
  }
  return templates
}

/** The columns whose last rows all hold formulas that read cells, whether or not they follow one rule. */
export async function columnsOfFormulas(draft: Draft, body: SheetArea): Promise<number[]> {
  return [...(await lastCellsOf(draft, body))].flatMap(([column, cells]) =>
    cells.filter(readsCells).length === ROWS_CONSULTED ? column : [],
  )
}

async function lastCellsOf(draft: Draft, body: SheetArea): Promise<Map<number, DriverCell[]>> {
  const top = Math.max(body.top, body.bottom - ROWS_CONSULTED + 1)
  return groupBy(top > body.bottom ? [] : await draft.read({ ...body, top }), (cell) => cell.column)
}

/** `row` is where the rule was read. */
function ruleOf(
  cells: readonly DriverCell[],
  declared: string | undefined,
  body: SheetArea,
): { readonly row: number; readonly at: Template['at'] } | undefined {
  const filledFrom = ({ row, formula = '' }: Pick<DriverCell, 'row' | 'formula'>): ReturnType<typeof ruleOf> => {
    const parts = splitReferences(formula)
    return { row, at: (other) => copyFormula(parts, other - row, 0) }
  }
  const repeated = cells.findLast((cell) => cells.some((upper) => isFilledDown(upper, cell, ROWS_CONSULTED)))
  if (repeated) return filledFrom(repeated)
  if (declared !== undefined) return filledFrom({ row: body.top, formula: declared })
  const [above, last] = [body.bottom - 1, body.bottom].map((row) => cells.find((cell) => cell.row === row))
  if (!last || !readsCells(last) || makesList(last)) return undefined
  const series = above?.formula === undefined ? undefined : continueFormulas(above.formula, last.formula ?? '')
  if (series) return { row: last.row, at: (row) => series(row - last.row) }
  // A running balance starts with another formula in its first row, so a short table cannot show a repeat.
  return heightOf(body) <= 2 ? filledFrom(last) : undefined
}

function readsCells({ formula = '' }: DriverCell): boolean {
  return scanFormula(formula).some(
    (lexeme) => lexeme.range ?? (lexeme.kind === 'table' || lexeme.kind === 'name' || calledName(lexeme) === 'ROW'),
  )
}

/** Whether a column's formula reads the row above its own, as a running balance does. */
export function isRunning(template: Template, body: SheetArea): boolean {
  const row = body.bottom + 1
  return rangesOn(template.at(row), body.sheetName, body.sheetName).some(
    (range) => !range.fixedTop && areaContains({ ...body, top: row - 1, bottom: row - 1 }, range),
  )
}
