import { isUnproven } from '../grid/values.js'
import type { ExplainedCell, Explanation } from './explain.js'
import { count, nameOf, printable, shorten } from './text.js'
import type { CellDescription } from './workbook-view.js'

const LONGEST_PART = 300

/**
 * An explanation as an indented tree, followed by the cell where an error starts.
 *
 * @example
 * ```ts
 * import { explain, explanationToText } from 'sheetplan/testing'
 * import { createWorkbook } from 'sheetplan/workbook'
 *
 * const book = await createWorkbook({ sheets: { Loan: [[100, { formula: 'A1*2' }]] } })
 * console.log(explanationToText(await explain('Loan!B1', book.adapter)))
 * ```
 */
export function explanationToText(explanation: Explanation): string {
  const lines = [lineOf(explanation)]
  const draw = ({ reads, omitted = 0 }: ExplainedCell, indent: string): void => {
    reads.forEach((read, i) => {
      const isLast = i === reads.length - 1 && omitted === 0
      lines.push(`${indent}${isLast ? '└─' : '├─'} ${lineOf(read)}`)
      draw(read, indent + (isLast ? '   ' : '│  '))
    })
    if (omitted > 0) lines.push(`${indent}└─ … ${count(omitted, 'more cell')}, not shown`)
  }
  draw(explanation, '')
  return `${[...lines, ...originLines(explanation)].join('\n')}\n`
}

export function originLines({ errorOrigin }: Explanation): string[] {
  if (!errorOrigin) return []
  return [`${isUnproven(errorOrigin.value) ? 'What is unproven' : 'The error'} starts at ${cellLine(errorOrigin)}`]
}

/** `Loan!B7 (Monthly payment): 1,918.56  =-PMT(B4/12,B5*12,B3)`. */
export function cellLine(cell: CellDescription): string {
  const text = shorten(cell.text, LONGEST_PART)
  const value = cell.value === null ? 'blank' : typeof cell.value === 'string' ? `"${text}"` : text
  return printable(
    `${nameOf(cell)}: ${value}${cell.formula === undefined ? '' : `  =${shorten(cell.formula, LONGEST_PART)}`}`,
  )
}

function lineOf(cell: ExplainedCell): string {
  return (
    cellLine(cell) + (cell.isRepeat ? '  (opened elsewhere)' : cell.isDynamic ? '  (may read other cells too)' : '')
  )
}
