import { splitReferences } from './references.js'
import { scanFormula } from './scanner.js'
import { parseStructured } from './structured.js'

/** Whether a formula uses a defined name or a table, whatever sheet it puts before that. */
export function mentions(formula: string, name: string): boolean {
  const key = name.toLowerCase()
  if (!formula.toLowerCase().includes(key)) return false
  return scanFormula(formula).some(({ kind, body }) => {
    const word = kind === 'table' ? parseStructured(body)?.table : kind === 'name' || kind === 'call' ? body : undefined
    return word?.toLowerCase() === key
  })
}

/** `[@Qty]` names no table, so it may be any. */
export function mayUseTable(formula: string, tableName: string): boolean {
  const hasBareColumn = (): boolean =>
    scanFormula(formula).some(({ kind, text }) => kind === 'table' && text.startsWith('['))
  return mentions(formula, tableName) || (formula.includes('[') && hasBareColumn())
}

/** Whether it has a 3-D reference such as `Jan:Dec!A1`. */
export function spansSheets(formula: string): boolean {
  return (
    formula.includes('!') &&
    splitReferences(formula).some((part) => typeof part !== 'string' && part.lastSheetName !== undefined)
  )
}

/** How many of its references are to deleted cells. */
export function countLostReferences(formula: string): number {
  if (!formula.includes('#')) return 0
  return scanFormula(formula).filter(({ kind, body }) => kind === 'error' && /^#REF!/i.test(body)).length
}
