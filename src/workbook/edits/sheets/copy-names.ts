import { formulaOnCopy, namesIn, namesLeadingTo, type SheetCopy } from '../../../formula/copying.js'
import { toFileFormula } from '../../../formula/file/spelling.js'
import { formatSheetPrefix } from '../../../formula/sheet-names.js'
import type { Book, DefinedName } from '../../store/book.js'
import type { Sheet } from '../../store/sheet.js'
import type { EditContext } from '../context.js'
import { nameElements } from '../names.js'
import { rewriteText } from '../references/links.js'
import { cannot } from '../refusals.js'
import { sameName } from '../tables/table-shape.js'

/** Hidden names by which Excel's newer charts, and its data model, hold their ranges. They are never local. */
const INTERNAL = /^_xl(chart|cn)\./i

/** The names that the copy gets as its own: the sheet's local ones, and the workbook's that lead to the sheet. */
export function namesToCopy(book: Book, sheet: Sheet, rule: SheetCopy, action: string): DefinedName[] {
  const { names } = book.layout
  const local = names.filter(({ scope }) => scope === sheet)
  const shadowed = new Set(local.map(({ name }) => name.toLowerCase()))
  const twins = namesLeadingTo(
    names.filter(({ name, scope }) => !scope && !INTERNAL.test(name) && !shadowed.has(name.toLowerCase())),
    rule,
  )
  for (const { name, formula } of twins) {
    const captured = namesIn(formula).find((used) => shadowed.has(used))
    if (captured !== undefined)
      throw cannot(action, `the workbook's name ${name} uses "${captured}", which means something else on that sheet`)
  }
  return [...local, ...twins]
}

/** The copy has to have its place among the sheets. */
export function copyNames(context: EditContext, names: readonly DefinedName[], copy: Sheet, rule: SheetCopy): void {
  const { book } = context
  const localSheetId = book.layout.sheets.indexOf(copy)
  const elements = nameElements(context)
  for (const { name, scope } of names) {
    const element = elements.find((other) => other.scope === scope && other.name === name)?.element
    const twin = element?.parent?.insert(element.clone().set('localSheetId', localSheetId))
    if (twin) rewriteText(twin, (formula) => formulaOnCopy(formula, rule))
  }
  const twins = names.map((name) => ({ ...name, scope: copy, formula: formulaOnCopy(name.formula, rule) }))
  book.changeLayout({ names: [...book.layout.names, ...twins] })
}

/** `formulaOnCopy` for charts and their like, which say outright when a name is the workbook's. */
export function linkOnCopy(book: Book, formula: string, copied: readonly DefinedName[], rule: SheetCopy): string {
  const isGlobal =
    (wanted: string) =>
    (other: DefinedName): boolean =>
      !other.scope && sameName(other.name, wanted)
  const held = INTERNAL.test(formula) ? book.layout.names.find(isGlobal(formula))?.formula : undefined
  if (held !== undefined) {
    const moved = formulaOnCopy(held, rule)
    return moved === held ? formula : toFileFormula(moved)
  }
  return formulaOnCopy(formula, rule).replace(/\[0\]!([\p{L}\p{M}\p{N}_.\\?]+)/gu, (text, name: string) =>
    copied.some(isGlobal(name)) ? formatSheetPrefix(rule.newName) + name : text,
  )
}
