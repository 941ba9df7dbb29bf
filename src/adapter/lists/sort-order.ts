import { isCellError, type CellValue } from '../../grid/values.js'

const collator = new Intl.Collator('en', { sensitivity: 'accent' })
const passedOver = /['’\-–—]/g

/** Excel's order: numbers, text, FALSE, TRUE, errors. Blanks come last in either direction. */
export function compareForSort(a: CellValue, b: CellValue, direction: 'asc' | 'desc'): number {
  if (a === null || b === null) return Number(a === null) - Number(b === null)
  const order = rankOf(a) - rankOf(b) || compareAlike(a, b)
  return direction === 'asc' ? order : -order
}

function rankOf(value: CellValue): number {
  return ['number', 'string', 'boolean', 'object'].indexOf(typeof value)
}

function compareAlike(a: CellValue, b: CellValue): number {
  if (typeof a !== 'string' || typeof b !== 'string') return isCellError(a) ? 0 : Number(a) - Number(b)
  // Case does not count. Hyphens and apostrophes only break a tie, and the text that has them comes last.
  const [bareA, bareB] = [a.replace(passedOver, ''), b.replace(passedOver, '')]
  return collator.compare(bareA, bareB) || a.length - bareA.length - (b.length - bareB.length)
}
