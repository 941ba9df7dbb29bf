import { Scanner } from './scanner.js'
import { sameSheetName, unquoteSheetName } from './sheet-names.js'
import { formatWrittenRange, type WrittenRange } from './written-range.js'

/** What a prefix such as `Jan:Dec!` or `[1]Rates!` points at. */
export interface ReferenceScope {
  /** As written, with its `!`; empty on the formula's own sheet. */
  readonly prefix: string
  /** Unquoted. Undefined with no prefix and for another workbook. */
  readonly sheetName: string | undefined
  /** The far end of a 3-D reference such as `Jan:Dec!A1`. */
  readonly lastSheetName: string | undefined
  readonly external: boolean
}

/** A range in a formula, or the sheet prefix of a name. */
export interface FormulaReference extends ReferenceScope {
  readonly range: WrittenRange | undefined
}

/** Formula text cut into its references and the untouched text between them. */
export type FormulaParts = readonly (string | FormulaReference)[]

export function splitReferences(formula: string): FormulaParts {
  const parts: (string | FormulaReference)[] = []
  let copied = 0
  for (const scanner = new Scanner(formula); scanner.next();) {
    const { start, bodyStart, end, range } = scanner
    if (!range && bodyStart === start) continue
    if (start > copied) parts.push(formula.slice(copied, start))
    parts.push(referenceTo(formula.slice(start, bodyStart), range))
    copied = range ? end : bodyStart
  }
  if (copied < formula.length) parts.push(formula.slice(copied))
  return parts
}

export function joinReferences(parts: FormulaParts): string {
  return copyFormula(parts, 0, 0)
}

/** The text of a formula copied `rows` down and `columns` right, as filling does. */
export function copyFormula(parts: FormulaParts, rows: number, columns: number): string {
  let text = ''
  for (const part of parts) {
    if (typeof part === 'string') text += part
    else text += part.prefix + (part.range ? formatWrittenRange(part.range, rows, columns) : '')
  }
  return text
}

export function referenceTo(prefix: string, range?: WrittenRange): FormulaReference {
  if (prefix === '') return { prefix, sheetName: undefined, lastSheetName: undefined, external: false, range }
  const scope = unquoteSheetName(prefix.slice(0, -1))
  // No sheet name may hold a bracket or a path separator.
  const external = /[[\\/]/.test(scope)
  const [sheetName, lastSheetName] = external || scope === '' ? [] : scope.split(':')
  return { prefix, sheetName, lastSheetName, external, range }
}

/** Whether a reference in a formula of `ownSheet` is to `sheetName` alone. */
export function pointsAt(reference: ReferenceScope, ownSheet: string | undefined, sheetName: string): boolean {
  const pointed = reference.sheetName ?? ownSheet
  if (reference.external || reference.lastSheetName !== undefined || pointed === undefined) return false
  return sameSheetName(pointed, sheetName)
}

/** The ranges of a formula on `ownSheet` that lie on `sheetName`. */
export function rangesOn(formula: string, ownSheet: string | undefined, sheetName: string): WrittenRange[] {
  return splitReferences(formula).flatMap((part) =>
    typeof part !== 'string' && part.range && pointsAt(part, ownSheet, sheetName) ? part.range : [],
  )
}
