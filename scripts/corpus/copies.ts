import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { undoWorkbookRun, type WorkbookRunResult } from 'sheetplan'
import type { Workbook } from 'sheetplan/workbook'
import type { OpOf } from '../../src/plan/ops/types.js'
import type { Book } from '../../src/workbook/store/book.js'
import { XlsxDocument } from '../../src/workbook/xlsx/document.js'
import { compareCopies, type CopyComparison } from './copies/copied-results.js'
import { listWorkbooks, openForEditing, runOn, tally, type Findings } from './files.js'
import { checkPackage } from './package-check.js'
import { recalculateInLibreOffice } from './structural/libreoffice.js'

type CopyOp = OpOf<'copySheet'>

interface Outcome {
  readonly file: string
  readonly original: Uint8Array
  readonly copied: CopyOp[]
  readonly refusals: string[]
  readonly faults: string[]
  /** With a copy of each sheet that is not refused. */
  saved?: Uint8Array
  comparison?: CopyComparison
}

/** Copies each worksheet of every workbook and undoes that, and then examines a file with all of the copies. */
export async function checkCopies(folder: string, libreOffice: boolean): Promise<Findings> {
  const outcomes: Outcome[] = []
  for (const file of listWorkbooks(folder)) outcomes.push(await tryCopies(file, readFileSync(join(folder, file))))
  const sum = (count: (outcome: Outcome) => number | undefined): number =>
    outcomes.reduce((n, one) => n + (count(one) ?? 0), 0)
  const refusals = outcomes.flatMap((outcome) => outcome.refusals)
  const lines = [
    `${sum((x) => x.copied.length)} worksheets of ${outcomes.length} workbooks copied, ${refusals.length} refused: ${tally(refusals)}`,
    `${sum((x) => x.comparison?.results)} results compared: ${sum((x) => x.comparison?.excused)} differ with a sheet's ` +
      `name or place, the clock or chance (${sum((x) => x.comparison?.unproven)} of them unproven)`,
  ]
  if (libreOffice) lines.push(await askLibreOffice(outcomes))
  const faulty = outcomes.filter(({ faults }) => faults.length > 0)
  return { lines, failures: faulty.map(({ file, faults }) => `${file}: ${faults.slice(0, 3).join('; ')}`) }
}

async function tryCopies(file: string, original: Uint8Array): Promise<Outcome> {
  const outcome: Outcome = { file, original, copied: [], refusals: [], faults: [] }
  const { copied, refusals, faults } = outcome
  const book = await openForEditing(original)
  const before = await book.save()
  for (const op of copyOpsFor(XlsxDocument.read(original).book)) {
    const result = await run(book, [op])
    if (result.status === 'done') {
      copied.push(op)
      await undoWorkbookRun(result, book.adapter)
    } else {
      const { code, message = '' } = result.errors[0] ?? {}
      if (code === 'edit_refused') refusals.push(/: it has (.*?),/.exec(message)?.[1] ?? message)
      else faults.push(`${code}: ${message}`)
    }
    if (Buffer.compare(await book.save(), before) !== 0) faults.push(`is not as it was after "${op.sheetName}"`)
  }
  if (copied.length === 0) return outcome
  const result = await run(book, copied)
  if (result.status !== 'done') {
    faults.push(...result.errors.map(({ message }) => message))
    return outcome
  }
  outcome.saved = await book.save()
  outcome.comparison = await compareCopies(before, outcome.saved, copied)
  faults.push(...newFaults(outcome.saved, original), ...outcome.comparison.faults)
  return outcome
}

/** The copy of a part has the faults of that part, under another number. */
function newFaults(saved: Uint8Array, original: Uint8Array): string[] {
  const faults = checkPackage(saved, original)
  const unnumbered = (fault: string): string => fault.replace(/\d*(\.\w+ )/, '$1')
  const known = new Set(faults.length > 0 ? checkPackage(original).map(unnumbered) : [])
  return faults.filter((fault) => !known.has(unnumbered(fault)))
}

function copyOpsFor({ layout }: Book): CopyOp[] {
  return layout.sheets.flatMap((sheet, index): CopyOp | [] => {
    const tables = layout.tables.filter((table) => table.sheet === sheet)
    const tableNames = Object.fromEntries(tables.map(({ name }) => [name, `${name}_copy`]))
    return sheet.hasCells ? { kind: 'copySheet', sheetName: sheet.name, newName: `It's copy ${index}`, tableNames } : []
  })
}

function run(book: Workbook, ops: readonly CopyOp[]): Promise<WorkbookRunResult> {
  return runOn(book, undefined, (workbook) => {
    for (const op of ops) workbook.addOp(op)
  })
}

async function askLibreOffice(outcomes: readonly Outcome[]): Promise<string> {
  const files = outcomes.flatMap((outcome) => (outcome.saved ? { ...outcome, saved: outcome.saved } : []))
  const converted = await recalculateInLibreOffice(files.map(({ saved }) => saved))
  const unopened = files.filter((_, index) => !converted[index])
  const unedited = await recalculateInLibreOffice(unopened.map(({ original }) => original))
  for (const [index, { faults }] of unopened.entries()) if (unedited[index]) faults.push('does not open in LibreOffice')
  const beyond = unedited.filter((bytes) => !bytes).length
  return `LibreOffice opens ${files.length - unopened.length} of ${files.length} files, and fails on ${beyond} unedited too`
}
