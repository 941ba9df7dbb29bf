import { wholeSheet, type SheetCell } from '../adapter/cells/areas.js'
import { isCellError, isUnproven } from '../grid/values.js'
import type { WorkbookAuditMismatch } from '../workbook/calc/audit.js'
import type { Workbook } from '../workbook/workbook.js'
import { Explainer } from './explain.js'
import { formatChange } from '../grid/number-format.js'
import { labelField } from './preview-text.js'
import { count, grouped, paragraphs, placeOf, section, shorten, tableLines, type Field, type Paint } from './text.js'
import { siteOf, WorkbookView, type CellDescription } from './workbook-view.js'

interface ErrorCell extends CellDescription {
  /** The cell where its error starts, if that is another. */
  readonly startsAt?: string
}

interface Mismatch extends WorkbookAuditMismatch {
  readonly label?: string
  readonly storedText: string
  readonly calculatedText: string
}

export interface AuditReport {
  readonly status: 'passed' | 'failed'
  readonly formulas: number
  readonly matched: number
  readonly volatile: number
  readonly errorCells: readonly ErrorCell[]
  readonly mismatches: readonly Mismatch[]
  /** Cells that have no result that can be vouched for. */
  readonly unproven: readonly ErrorCell[]
  readonly omitted: Readonly<Record<'errorCells' | 'mismatches' | 'unproven', number>>
}

export async function auditWorkbook(book: Workbook, limit: number): Promise<AuditReport> {
  const { formulas, matched, mismatches, volatile = 0 } = await book.audit()
  const view = await WorkbookView.of(book.adapter)
  const errorCells: SheetCell[] = []
  const unproven: SheetCell[] = []
  for (const sheetName of view.layout.sheetNames) {
    for (const { row, column, value } of view.read(wholeSheet(sheetName))) {
      if (isCellError(value)) (isUnproven(value) ? unproven : errorCells).push({ sheetName, row, column })
    }
  }
  const explainer = errorCells.length + unproven.length > 0 ? await Explainer.ofView(view) : undefined
  const withOrigins = async (cells: SheetCell[]): Promise<ErrorCell[]> =>
    (await view.describe(cells.slice(0, limit))).map((cell) => {
      const startsAt = placeOf(explainer?.errorOrigin(siteOf(cell)) ?? cell)
      return startsAt === placeOf(cell) ? cell : { ...cell, startsAt }
    })

  const listed = mismatches.slice(0, limit)
  const described = await view.describe(listed.map(siteOf))
  const cut = ({ length }: readonly unknown[]): number => Math.max(0, length - limit)
  return {
    status: errorCells.length + unproven.length + mismatches.length > 0 ? 'failed' : 'passed',
    formulas,
    matched,
    volatile,
    errorCells: await withOrigins(errorCells),
    mismatches: listed.map((mismatch, i) => {
      const { stored, calculated } = mismatch
      const { label, numberFormat } = described[i] ?? {}
      const [storedText, calculatedText] = formatChange(
        [stored, numberFormat],
        [calculated, numberFormat],
        view.layout.dateSystem,
      )
      return { ...mismatch, ...(label && { label }), storedText, calculatedText }
    }),
    unproven: await withOrigins(unproven),
    omitted: { errorCells: cut(errorCells), mismatches: cut(mismatches), unproven: cut(unproven) },
  }
}

export function auditLines(report: AuditReport, paint: Paint): string {
  const { formulas, matched, volatile, omitted } = report
  const formulaField = (formula: string | undefined): Field => ({
    text: formula ? shorten(`=${formula}`, 80) : '',
    tone: 'faint',
  })
  const errorRow = (cell: ErrorCell): Field[] => [
    placeOf(cell),
    labelField(cell),
    { text: cell.text, tone: isUnproven(cell.value) ? 'warning' : 'bad' },
    cell.startsAt ? `starts at ${cell.startsAt}` : formulaField(cell.formula),
  ]
  const mismatchRows = report.mismatches.map((cell): Field[] => [
    placeOf(cell),
    labelField(cell),
    `stored ${shorten(cell.storedText || 'nothing', 40)}`,
    {
      text: cell.reason ? `unproven: ${cell.reason}` : `calculated ${shorten(cell.calculatedText || 'blank', 40)}`,
      tone: 'warning',
    },
    formulaField(cell.formula),
  ])
  const errors = report.errorCells.length + omitted.errorCells
  const summary = [
    `${grouped(matched)} of ${count(formulas, 'formula')} calculate to the result that the workbook holds.`,
    volatile > 0 && `${grouped(volatile)} read the clock or chance, and cannot be compared.`,
    `${errors === 0 ? 'No cell holds' : count(errors, 'cell holds', 'cells hold')} an error.`,
  ]
  return paragraphs(
    section('Error cells', tableLines(report.errorCells.map(errorRow), paint), paint, omitted.errorCells),
    section('The calculator and the file disagree', tableLines(mismatchRows, paint), paint, omitted.mismatches),
    section('Unproven cells', tableLines(report.unproven.map(errorRow), paint), paint, omitted.unproven),
    paint(report.status === 'passed' ? 'good' : 'bad', summary.filter(Boolean).join(' ')),
  )
}
