import { isDateFormat } from 'numfmt'
import type { CellValue } from '../../grid/values.js'
import type { Evaluation } from '../contract.js'
import { roundTo } from '../functions/rounding.js'
import type { BookSource } from '../source.js'
import { refuse } from './errors.js'

const literalPart = /"[^"]*"|[\\_*].|\[[^<>=\]]*\]/gs

/** A result as a workbook with "precision as displayed" holds it: each number with the digits that its cell shows. */
export function resultAsShown(
  result: CellValue | CellValue[][],
  { sheet, row, column }: Evaluation,
  book: BookSource,
): CellValue | CellValue[][] {
  const shown = (value: CellValue, down: number, across: number): CellValue =>
    typeof value === 'number'
      ? roundAsShown(value, book.roundingFormat?.(sheet, row + down, column + across) ?? null)
      : value
  if (!Array.isArray(result)) return shown(result, 0, 0)
  return result.map((values, down) => values.map((value, across) => shown(value, down, across)))
}

function roundAsShown(number: number, format: string | null): number {
  const sections = (format ?? '').replace(literalPart, '').split(';')
  const section = (number < 0 ? sections[1] : undefined) ?? sections[0] ?? ''
  if (number === 0 || !/[0#?]/.test(section) || isDateFormat(format ?? '')) return Number(number.toPrecision(15))
  if (/[[/]|e[+-]/i.test(section)) refuse(`has to be rounded as the format ${JSON.stringify(format)} shows it`)
  const decimals = /\.([0#?]*)/.exec(section)?.[1]?.length ?? 0
  const thousands = /[0#?.](,*)[^0#?]*$/.exec(section)?.[1]?.length ?? 0
  // Adding 0 turns -0 into 0.
  return roundTo(number, decimals + (section.includes('%') ? 2 : 0) - 3 * thousands) + 0
}
