import { shiftArea, type GridEdit } from './axis-edit.js'
import {
  formatWrittenRange,
  joinReferences,
  splitReferences,
  type FormulaParts,
  type FormulaReference,
} from './formula-references.js'
import { quoteSheetName } from './sheet-names.js'

/** Formulas name sheets without regard to case. */
export function sameSheetName(a: string, b: string): boolean {
  return a === b || a.toLowerCase() === b.toLowerCase()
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

/** Replaces each reference for which `rewrite` gives something else. With none, the text comes back as it is. */
export function rewriteReferences(
  formula: string,
  rewrite: (reference: FormulaReference) => FormulaReference | string,
): string {
  const parts = splitReferences(formula)
  const rewritten = parts.map((part) => (typeof part === 'string' ? part : rewrite(part)))
  return rewritten.every((part, i) => part === parts[i]) ? formula : joinReferences(rewritten)
}

/**
 * Follows rows or columns inserted, deleted or moved on `editedSheet`. `ownSheet` is where references with no
 * prefix point. A 3-D reference stays as it is, as it does in Excel when only one of its sheets is edited.
 */
export function shiftFormula(
  formula: string,
  ownSheet: string | undefined,
  editedSheet: string,
  edit: GridEdit,
): string {
  return rewriteReferences(formula, (reference) => {
    const { range, external, lastSheetName, sheetName = ownSheet } = reference
    if (!range || external || lastSheetName !== undefined) return reference
    if (sheetName === undefined || !sameSheetName(sheetName, editedSheet)) return reference
    const shifted = shiftArea(range, edit)
    if (!shifted) return `${reference.prefix}#REF!`
    return formatWrittenRange(shifted) === formatWrittenRange(range) ? reference : { ...reference, range: shifted }
  })
}

/** The prefix, with its `!`, for one sheet or a 3-D span of sheets. */
export function formatSheetPrefix(sheetName: string, lastSheetName?: string): string {
  if (lastSheetName === undefined) return `${quoteSheetName(sheetName)}!`
  const span = `${sheetName}:${lastSheetName}`
  const plain = quoteSheetName(sheetName) === sheetName && quoteSheetName(lastSheetName) === lastSheetName
  return `${plain ? span : quoteSheetName(span)}!`
}

export function renameSheetInFormula(formula: string, oldName: string, newName: string): string {
  const renamed = (name: string): string => (sameSheetName(name, oldName) ? newName : name)
  return rewriteReferences(formula, (reference) => {
    const { sheetName, lastSheetName } = reference
    if (sheetName === undefined) return reference
    const [first, last] = [renamed(sheetName), lastSheetName === undefined ? undefined : renamed(lastSheetName)]
    if (first === sheetName && last === lastSheetName) return reference
    return { ...reference, prefix: formatSheetPrefix(first, last) }
  })
}

/** Follows the deletion of a sheet. `sheetNames` is the order of the sheets before it, for 3-D references. */
export function deleteSheetInFormula(formula: string, deleted: string, sheetNames: readonly string[]): string {
  const indexOf = (name: string): number => sheetNames.findIndex((other) => sameSheetName(other, name))
  const rewritten = rewriteReferences(formula, (reference) => {
    const { sheetName, lastSheetName = sheetName } = reference
    if (sheetName === undefined || lastSheetName === undefined) return reference
    if (!sameSheetName(sheetName, deleted) && !sameSheetName(lastSheetName, deleted)) return reference
    const [from, to] = [indexOf(sheetName), indexOf(lastSheetName)]
    const span = sheetNames.slice(Math.min(from, to), Math.max(from, to) + 1)
    const [first, ...rest] = span.filter((name) => !sameSheetName(name, deleted))
    if (first !== undefined) return { ...reference, prefix: formatSheetPrefix(first, rest.at(-1)) }
    return reference.range ? '#REF!' : '\0'
  })
  // A name on the deleted sheet goes with its prefix. No formula holds a NUL, so it can mark the place.
  return rewritten.replace(/\0(?:#REF!|[\w.\\?\u00a1-\uffff]*)/g, '#REF!')
}
