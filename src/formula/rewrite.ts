import { shiftArea, type GridEdit } from '../grid/axis-edit.js'
import { joinReferences, pointsAt, referenceTo, splitReferences, type FormulaReference } from './references.js'
import { scanFormula } from './scanner.js'
import { formatSheetPrefix, readsAsReference, sameSheetName } from './sheet-names.js'
import { formatWrittenRange } from './written-range.js'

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
    const { range } = reference
    if (!range || !pointsAt(reference, ownSheet, editedSheet)) return reference
    const shifted = shiftArea(range, edit)
    if (!shifted) return `${reference.prefix}#REF!`
    return formatWrittenRange(shifted) === formatWrittenRange(range) ? reference : { ...reference, range: shifted }
  })
}

/** Puts in the quotes that Excel demands around a sheet name such as `R1_Data`. */
export function withNeededQuotes(formula: string): string {
  if (!formula.includes('!')) return formula
  return rewriteReferences(formula, (reference) => {
    const { prefix, sheetName, lastSheetName } = reference
    const isMisread = sheetName !== undefined && !prefix.startsWith("'") && readsAsReference(sheetName)
    return isMisread ? { ...reference, prefix: formatSheetPrefix(sheetName, lastSheetName) } : reference
  })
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
  const texts = scanFormula(formula).map(({ text, prefix, body }) => {
    const { sheetName, lastSheetName = sheetName } = referenceTo(prefix)
    if (sheetName === undefined || lastSheetName === undefined) return text
    if (!sameSheetName(sheetName, deleted) && !sameSheetName(lastSheetName, deleted)) return text
    const [from, to] = [indexOf(sheetName), indexOf(lastSheetName)]
    const span = sheetNames.slice(Math.min(from, to), Math.max(from, to) + 1)
    const [first, ...rest] = span.filter((name) => !sameSheetName(name, deleted))
    return first === undefined ? '#REF!' : formatSheetPrefix(first, rest.at(-1)) + body
  })
  return texts.join('')
}
