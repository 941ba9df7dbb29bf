import { areaHasCell } from '../../../grid/address.js'
import type { Book, Table } from '../../store/book.js'
import { Flag } from '../../store/flags.js'
import type { Formula } from '../../store/formula.js'
import type { Sheet } from '../../store/sheet.js'
import type { EditContext } from '../context.js'
import { isRuleFormula } from '../markup/rules.js'
import { nameElements } from '../names.js'
import { tablePartOf } from '../tables/table-part.js'
import { dataRowsOf } from '../tables/table-shape.js'
import { rewriteLinks, rewriteText } from './links.js'
import type { Rewrite } from './place.js'

/** Rewrites every formula of the workbook. Results are left as they are: the caller gives notice of any that may change. */
export function rewriteEverywhere(context: EditContext, rewrite: Rewrite): void {
  const { book } = context
  for (const sheet of book.layout.sheets) rewriteCells(book, sheet, rewrite)
  rewriteRules(context, rewrite)
  book.changeLayout({ tables: book.layout.tables.map((table) => rewriteTable(context, table, rewrite)) })
  rewriteNames(context, (formula, { scope }) => rewrite(formula, { sheet: scope, row: 0 }))
  rewriteLinks(context, rewrite)
}

/** Rewrites the formulas of conditional formats and validations. */
export function rewriteRules({ book, document }: EditContext, rewrite: Rewrite): void {
  for (const sheet of book.layout.sheets.filter(({ hasCells }) => hasCells)) {
    for (const element of document.sheetXml(sheet).descendants().filter(isRuleFormula)) {
      rewriteText(element, (text) => rewrite(text, { sheet, row: 0 }))
    }
  }
}

export function rewriteNames(
  context: EditContext,
  rewrite: (formula: string, name: { readonly name: string; readonly scope: Sheet | undefined }) => string,
): void {
  const { book } = context
  for (const name of nameElements(context)) rewriteText(name.element, (text) => rewrite(text, name))
  book.changeLayout({ names: book.layout.names.map((name) => ({ ...name, formula: rewrite(name.formula, name) })) })
}

function rewriteTable(context: EditContext, table: Table, rewrite: Rewrite): Table {
  const place = { sheet: table.sheet, row: dataRowsOf(table)[0], tableName: table.name }
  const { root } = tablePartOf(context, table)
  for (const element of root.descendants('calculatedColumnFormula'))
    rewriteText(element, (text) => rewrite(text, place))
  for (const element of root.descendants('totalsRowFormula')) {
    rewriteText(element, (text) => rewrite(text, { ...place, row: table.area.bottom }))
  }
  const columns = table.columns.map((column) =>
    column.formula === undefined ? column : { ...column, formula: rewrite(column.formula, place) },
  )
  return { ...table, columns }
}

/** A formula that was filled down is rewritten once. */
function rewriteCells(book: Book, sheet: Sheet, rewrite: Rewrite): void {
  const tables = book.layout.tables.filter((table) => table.sheet === sheet)
  let run: { from: Formula; to: Formula; column: number; table: Table | undefined } | undefined
  sheet.forEachFormula((formula, row, column) => {
    const table = tables.find(({ area }) => areaHasCell(area, row, column))
    let to = run?.from === formula && run.column === column && run.table === table ? run.to : undefined
    if (!to) {
      const text = formula.textAt(row, column)
      const rewritten = rewrite(text, { sheet, row, tableName: table?.name })
      to = rewritten === text ? formula : sheet.formulaFor(rewritten, row, column, formula.kind)
      // Where filling pushes a reference off the grid, the text does not stand for the cells below.
      const standsAlone = text.includes('#REF!') && !formula.text.includes('#REF!')
      run = standsAlone ? undefined : { from: formula, to, column, table }
    }
    if (to === formula) return
    const cells = sheet.column(column)
    cells.setContent(row, cells.value(row), to, cells.flags(row) | Flag.Reworded)
  })
}
