import { areaContains, type SheetArea } from '../grid/address.js'
import { joinReferences, pointsAt, referenceTo, splitReferences } from './references.js'
import { rewriteReferences } from './rewrite.js'
import { scanFormula } from './scanner.js'
import { formatSheetPrefix } from './sheet-names.js'

/** A sheet and its copy. */
export interface SheetCopy {
  readonly sheetName: string
  readonly newName: string
  /** The name of each table's copy, by the name of the table. */
  readonly tableNames?: Readonly<Record<string, string>> | undefined
}

/** How a formula reads on the copy of its sheet: what it had of that sheet and its tables, it has of the copy. */
export function formulaOnCopy(formula: string, { sheetName, newName, tableNames = {} }: SheetCopy): string {
  const tables = new Map(Object.entries(tableNames).map(([name, copy]) => [name.toLowerCase(), copy]))
  if (tables.size === 0 && !formula.includes('!')) return formula
  const texts = scanFormula(formula).map(({ kind, text, prefix, body }) => {
    const scope = referenceTo(prefix)
    if (scope.external) return text
    const isOwn = prefix !== '' && pointsAt(scope, undefined, sheetName)
    const name = kind === 'table' ? body.slice(0, body.indexOf('[')) : kind === 'name' ? body : ''
    const table = tables.get(name.toLowerCase())
    return (
      (isOwn ? formatSheetPrefix(newName) : prefix) + (table === undefined ? body : table + body.slice(name.length))
    )
  })
  return texts.join('')
}

/**
 * How a formula of a record reads once the records in `list` are sorted, so that it reads the same data as before.
 * `newRowOf` gives the row to which a row of the list goes. Sorting back gives the first text again.
 */
export function formulaAfterSort(formula: string, list: SheetArea, newRowOf: (row: number) => number): string {
  return rewriteReferences(formula, (reference) => {
    const { range } = reference
    if (!range || !pointsAt(reference, list.sheetName, list.sheetName)) return reference
    const isOneRecord = range.top === range.bottom && !range.fixedTop && !range.fixedBottom && areaContains(list, range)
    const row = isOneRecord ? newRowOf(range.top) : range.top
    return row === range.top ? reference : { ...reference, range: { ...range, top: row, bottom: row } }
  })
}

/**
 * For formulas in two neighbouring rows that were typed one by one, such as `B4*B1` and `B5*B1`: the formula so many
 * rows under the second. Undefined unless they differ only in edges that each go one row down.
 */
export function continueFormulas(upper: string, lower: string): ((rows: number) => string) | undefined {
  const [before, parts] = [splitReferences(upper), splitReferences(lower)]
  const at = (rows: number): string =>
    joinReferences(
      parts.map((part, i) => {
        const other = before[i]
        if (typeof part === 'string' || !part.range || typeof other !== 'object' || !other.range) return part
        const { top, bottom } = part.range
        const [topStep, bottomStep] = [Number(top !== other.range.top), Number(bottom !== other.range.bottom)]
        return { ...part, range: { ...part.range, top: top + rows * topStep, bottom: bottom + rows * bottomStep } }
      }),
    )
  return at(-1) === upper ? at : undefined
}

/** The names that lead to the copied sheet, themselves or through one another. Its copy needs a twin of each. */
export function namesLeadingTo<T extends { name: string; formula: string }>(names: readonly T[], copy: SheetCopy): T[] {
  const twins = new Set(names.filter(({ formula }) => formulaOnCopy(formula, copy) !== formula))
  const users = new Map<string, T[]>()
  for (const user of names)
    for (const used of namesIn(user.formula)) users.set(used, [...(users.get(used) ?? []), user])
  // The set grows as it is walked.
  for (const { name } of twins) for (const user of users.get(name.toLowerCase()) ?? []) twins.add(user)
  return [...twins]
}

/** The names with no sheet before them that a formula uses, in lower case. */
export function namesIn(formula: string): string[] {
  return scanFormula(formula).flatMap(({ kind, prefix, body }) =>
    kind === 'name' && prefix === '' ? body.toLowerCase() : [],
  )
}
