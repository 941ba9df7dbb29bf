import { isCellError, isUnproven, type CellValue } from '../grid/values.js'
import type { WorkbookPlanPreview } from '../run/result-types.js'
import type { WorkbookWarning } from '../run/warnings.js'
import { titleOf } from './plan-text.js'
import { plainReview } from './review-lists.js'
import type { PlanReview, ReviewedCell, ReviewedCheck } from './review-types.js'
import { count, noPaint, paragraphs, placeOf, printable, section, shorten, tableLines } from './text.js'
import type { Field, Paint } from './text.js'

const WIDEST_VALUE = 60
const WIDEST_NOTE = 300

/**
 * A preview as text for people and snapshots, with no fingerprint. One from `reviewPlan` has labels and number
 * formats; one from `previewWorkbookPlan` has bare values.
 *
 * @example
 * ```ts
 * import { planEdit } from 'sheetplan'
 * import { previewToText, reviewPlan } from 'sheetplan/testing'
 * import { createWorkbook } from 'sheetplan/workbook'
 *
 * const book = await createWorkbook({ sheets: { Loan: [['Rate', 0.04]] } })
 * const plan = planEdit((workbook) => workbook.writeValue('Loan!B1', 0.05))
 * console.log(previewToText(await reviewPlan(plan, book.adapter)))
 * ```
 */
export function previewToText(preview: PlanReview | WorkbookPlanPreview): string {
  return `${reviewLines('totals' in preview ? preview : plainReview(preview), noPaint)}\n`
}

export function reviewLines(review: PlanReview, paint: Paint): string {
  const { cells, totals, omitted } = review
  const changes = (title: string, isWritten: boolean, total: number): string => {
    const listed = cells.filter((cell) => cell.isWritten === isWritten)
    return section(
      `${title} (${count(total, 'cell')})`,
      tableLines(listed.map(changeRow), paint),
      paint,
      total - listed.length,
    )
  }
  const removed = review.removed.map((cell) => [placeOf(cell), labelField(cell), valueField(cell.value, cell.text)])
  const verdict = review.status === 'ready' ? paint('good', 'ready') : paint('bad', 'would fail')
  return paragraphs(
    `${paint('heading', review.modelName ? `Preview of ${titleOf(review)}` : 'Preview')}: ${verdict}`,
    section('Commands', tableLines(review.commands.map((line) => [line])), paint, omitted.commands),
    changes('Written', true, totals.written),
    changes('Knock-on changes', false, totals.knockOn),
    section(`Removed (${count(totals.removed, 'cell')})`, tableLines(removed, paint), paint, omitted.removed),
    checksSection(review.checks, paint, omitted.checks),
    totals.unproven > 0 && paint('warning', unprovenNote(totals.unproven)),
    notesSection('Warnings', review.warnings, paint, omitted.warnings),
    notesSection('Errors', review.errors, paint, omitted.errors),
  )
}

export function unprovenNote(cells: number): string {
  return `${count(cells, 'result is', 'results are')} unproven: a spreadsheet program must calculate ${cells === 1 ? 'it' : 'them'}.`
}

export const checkVerdicts = { passed: 'passed', failed: 'failed', planned: 'not proved' } as const
export const checkTones = { passed: 'good', failed: 'bad', planned: 'warning' } as const

export function checksSection(checks: readonly ReviewedCheck[], paint: Paint, omitted: number): string {
  const rows = checks.map(({ status, message, cell }): Field[] => [
    { text: checkVerdicts[status], tone: checkTones[status] },
    shorten(message, WIDEST_NOTE),
    { text: cell ? `${placeOf(cell)} is ${shorten(cell.text || 'blank', WIDEST_VALUE)}` : '', tone: 'faint' },
  ])
  return section('Checks', tableLines(rows, paint), paint, omitted)
}

export function notesSection(
  title: 'Warnings' | 'Errors',
  notes: readonly WorkbookWarning[],
  paint: Paint,
  omitted = 0,
): string {
  const tone = title === 'Errors' ? 'bad' : 'warning'
  const lines = notes.map(
    ({ code, message }) => `  ${paint(tone, printable(code))}: ${printable(shorten(message, 2000))}`,
  )
  return section(title, lines, paint, omitted)
}

export function labelField({ label = '' }: { label?: string }): Field {
  return shorten(label, WIDEST_VALUE)
}

export function valueField(value: CellValue, text: string): Exclude<Field, string> {
  const tone = isUnproven(value) ? 'warning' : isCellError(value) ? 'bad' : value === null ? 'faint' : undefined
  return { text: value === null ? '(blank)' : shorten(text, WIDEST_VALUE), alignRight: true, ...(tone && { tone }) }
}

/** What became of a written cell's formula; empty if nothing did. */
export function formulaNote({ formulaBefore, formulaAfter }: ReviewedCell): string {
  const notes = [formulaAfter && `=${formulaAfter}`, formulaBefore && `replaces the formula =${formulaBefore}`]
  return notes.filter(Boolean).join(' ')
}

function changeRow(cell: ReviewedCell): Field[] {
  return [
    placeOf(cell),
    labelField(cell),
    valueField(cell.before, cell.beforeText),
    { text: '→', tone: 'faint' },
    { ...(cell.isWritten && { tone: 'written' }), ...valueField(cell.after, cell.afterText) },
    { text: shorten(formulaNote(cell), WIDEST_NOTE), tone: cell.formulaBefore ? 'warning' : 'faint' },
  ]
}
