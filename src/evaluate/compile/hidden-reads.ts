import { scanFormula } from '../../formula/scanner.js'
import { fixedRange } from './ranges.js'
import { referenceTerm } from './references.js'
import type { Unit } from './unit.js'

// A formula that cannot be calculated still has to be reached by edits, or its stored result would go stale unseen.

/** Declares as read whatever looks like a range, a name or a table in text that does not parse. */
export function noteLikelyReads(formula: string, unit: Unit): void {
  // Quotes may be what is wrong with it, or may hold a formula of another program.
  for (const { text } of scanFormula(formula.replaceAll('"', ' '))) referenceTerm(text, unit)
}

/** Declares what a call of an unknown function reads besides its arguments, where that is known. */
export function noteHiddenReads(name: string, unit: Unit): void {
  if (name === 'EVALUATE') unit.has('indirect')
  // Google Sheets exports a formula that Excel lacks as the text argument of this, with its last result beside it.
  if (name !== '__XLUDF.DUMMYFUNCTION') return
  noteLikelyReads(unit.text.replaceAll('"&"', ''), unit)
  if (!unit.text.includes('COMPUTED_VALUE')) return
  // The other cells of its result say only this, so each follows the one above it and the one to its left.
  const { sheet, row, column } = unit.origin
  const moving = { fixedTop: false, fixedBottom: false, fixedLeft: false, fixedRight: false }
  for (const [top, left] of [
    [row - 1, column],
    [row, column - 1],
  ] as const) {
    unit.precedents.push({ sheet, range: { ...fixedRange({ top, left, bottom: top, right: left }), ...moving } })
  }
}
