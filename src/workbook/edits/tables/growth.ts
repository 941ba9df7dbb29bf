import { stretchFormula } from '../../../adapter/commands/stretch.js'
import type { Table } from '../../store/book.js'
import type { EditContext } from '../context.js'
import { extendRulesDown } from '../markup/rules.js'
import { rewriteLinks } from '../references/links.js'
import type { Rewrite } from '../references/place.js'
import { rewriteRules } from '../references/rewrite.js'
import { dataRowsOf } from './table-shape.js'

/**
 * As in Excel, charts, pivot sources and rules over all of a table's data keep up when its last data row becomes
 * `newBottom`. Ranges in cells and names are left to `appendRows`, which treats them alike on every engine.
 */
export function followLastRow(context: EditContext, table: Table, newBottom: number): void {
  const [top, bottom] = dataRowsOf(table)
  const growth = { body: { ...table.area, top, bottom, sheetName: table.sheet.name }, added: newBottom - bottom }
  const stretch: Rewrite = (formula, { sheet }) =>
    stretchFormula(formula, { sheetName: sheet?.name }, growth) ?? formula
  rewriteLinks(context, stretch)
  rewriteRules(context, stretch)
  if (growth.added > 0)
    extendRulesDown(context.document.sheetXml(table.sheet), { ...growth.body, top: bottom }, newBottom)
}
