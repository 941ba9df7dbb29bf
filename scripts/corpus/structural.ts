import { readdir, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { defineModel, runWorkbookAction, undoWorkbookRun, type WorkbookOp } from 'sheetplan'
import { openWorkbook } from 'sheetplan/workbook'
import { messageOf } from '../../src/grid/errors.js'
import { isUnproven } from '../../src/grid/values.js'
import { XlsxDocument } from '../../src/workbook/xlsx/document.js'
import { checkPackage } from './package-check.js'
import { recalculateInLibreOffice } from './structural/libreoffice.js'
import { compareMovedResults, type Comparison } from './structural/moved-results.js'

const MOST_REFUSED = 0.1
const INSERT = 'insert a row and a column'

/** The ops of each edit, given the names of the worksheets. */
const edits: Record<string, (sheets: string[]) => WorkbookOp[]> = {
  [INSERT]: (sheets) =>
    sheets.flatMap((sheetName) => [
      { kind: 'insertRows', sheetName, start: 0, count: 1 },
      { kind: 'insertColumns', sheetName, start: 0, count: 1 },
    ]),
  'insert inside the data': ([sheetName = '']) => [
    { kind: 'insertRows', sheetName, start: 6, count: 2 },
    { kind: 'insertColumns', sheetName, start: 2, count: 1 },
  ],
  'delete rows and a column': ([sheetName = '']) => [
    { kind: 'deleteRows', sheetName, start: 9, count: 2 },
    { kind: 'deleteRows', sheetName, start: 6, count: 1 },
    { kind: 'deleteColumns', sheetName, start: 1, count: 1 },
  ],
  'move rows and a column': ([sheetName = '']) => [
    { kind: 'moveRows', sheetName, start: 6, count: 2, target: 9 },
    { kind: 'moveColumns', sheetName, start: 2, count: 1, target: 1 },
  ],
  'rename every sheet': (sheets) =>
    sheets.map((oldName, i) => ({ kind: 'renameSheet', oldName, newName: `It's #${i}` })),
  'delete the first sheet': ([name = '']) => [
    { kind: 'upsertSheet', name: 'Added', order: 1 },
    { kind: 'deleteSheet', name },
  ],
}

interface Outcome {
  readonly file: string
  readonly edit: string
  readonly original: Uint8Array
  readonly faults: string[]
  saved?: Uint8Array
  refusal?: string
}

export interface StructuralOptions {
  /** Also try deletes, moves, renames and deleting a sheet. */
  readonly allEdits?: boolean
  /** Also open and recalculate each result in LibreOffice, which has to be installed. */
  readonly libreOffice?: boolean
}

/** Makes structural edits to every workbook under `folder`, prints what came of them, and returns whether all is well. */
export async function showStructuralEdits(folder: string, options: StructuralOptions = {}): Promise<boolean> {
  const files = (await readdir(folder, { recursive: true })).filter((name) => /\.xls[xm]$/i.test(name)).sort()
  const names = options.allEdits ? Object.keys(edits) : [INSERT]
  const outcomes: Outcome[] = []
  for (const file of files) {
    const original = await readFile(join(folder, file))
    for (const edit of names) {
      const outcome: Outcome = { file, edit, original, faults: [] }
      await tryEdit(outcome).catch((error: unknown) => outcome.faults.push(messageOf(error)))
      outcomes.push(outcome)
    }
  }
  const inserts = outcomes.filter(({ edit }) => edit === INSERT)
  const results = [`in the saved files, ${compareAll(inserts, (outcome) => [outcome.original, outcome.saved])}`]
  if (options.libreOffice) results.push(`recalculated by LibreOffice, ${await askLibreOffice(outcomes, inserts)}`)

  for (const edit of names) {
    const own = outcomes.filter((outcome) => outcome.edit === edit)
    const [refused, faulty] = [own.filter(({ refusal }) => refusal), own.filter(({ faults }) => faults.length > 0)]
    const sound = own.filter(({ saved, faults }) => saved && faults.length === 0)
    console.log(`${edit}: ${sound.length} of ${own.length} sound, ${refused.length} refused, ${faulty.length} faulty`)
    if (edit === INSERT) for (const line of results) console.log(`  ${line}`)
    for (const { file, refusal } of refused) console.log(`  refused ${file}: ${refusal}`)
    for (const { file, faults } of faulty) console.log(`  FAULT ${file}: ${faults.slice(0, 3).join('; ')}`)
  }
  const refused = inserts.filter(({ refusal }) => refusal).length
  return refused <= files.length * MOST_REFUSED && outcomes.every(({ faults }) => faults.length === 0)
}

async function tryEdit(outcome: Outcome): Promise<void> {
  const { original, faults } = outcome
  const sheets = XlsxDocument.read(original).book.layout.sheets.filter(({ hasCells }) => hasCells)
  const ops = edits[outcome.edit]?.(sheets.map(({ name }) => name)) ?? []
  const model = defineModel({
    name: 'structure',
    find: () => ({}),
    actions: { edit: ({ workbook }) => ops.forEach((op) => workbook.addOp(op)) },
  })
  const book = await openWorkbook(original, { ignoreProtection: true })
  const [before, audited] = [await book.save(), await book.audit()]
  const result = await runWorkbookAction(model, 'edit', book.adapter)
  if (result.status === 'done') {
    outcome.saved = await book.save()
    faults.push(...checkPackage(outcome.saved, original))
    // Most results are kept, not calculated, so only an audit shows a reference that followed wrongly.
    const audit = await (await openWorkbook(outcome.saved)).audit()
    const mismatches = audit.mismatches.filter(({ stored }) => !isUnproven(stored))
    if (mismatches.length > audited.mismatches.length) {
      faults.push(`${mismatches.length} audit mismatches, up from ${audited.mismatches.length}`)
    }
    await undoWorkbookRun(result, book.adapter)
  } else {
    const [error] = result.errors
    if (error?.code === 'edit_refused') outcome.refusal = error.message
    else faults.push(`${error?.code}: ${error?.message}`)
  }
  if (Buffer.compare(await book.save(), before) !== 0) faults.push('is not as it was after the undo or the refusal')
}

function compareAll(outcomes: readonly Outcome[], filesOf: (outcome: Outcome) => (Uint8Array | undefined)[]): string {
  const comparisons = outcomes.flatMap((outcome): Comparison[] => {
    const [before, after] = filesOf(outcome)
    if (!before || !after) return []
    const comparison = compareMovedResults(before, after)
    outcome.faults.push(...comparison.unexplained.slice(0, 3))
    return [comparison]
  })
  const sum = (count: (comparison: Comparison) => number): number => comparisons.reduce((n, x) => n + count(x), 0)
  return (
    `${comparisons.length} files with ${sum((x) => x.formulas)} formulas: ${sum((x) => x.positional)} results ` +
    `changed with their position or the moment (${sum((x) => x.unproven)} of them unproven), ${sum((x) => x.unexplained.length)} otherwise`
  )
}

async function askLibreOffice(outcomes: readonly Outcome[], inserts: readonly Outcome[]): Promise<string> {
  const files = [...new Set(outcomes.flatMap(({ original, saved }) => (saved ? [original, saved] : [])))]
  const converted = new Map((await recalculateInLibreOffice(files)).map((bytes, index) => [files[index], bytes]))
  for (const { original, saved, faults } of outcomes) {
    if (saved && converted.get(original) && !converted.get(saved)) faults.push('does not open in LibreOffice')
  }
  const beyond = inserts.filter(({ original, saved }) => saved && !converted.get(original)).map(({ file }) => file)
  const compared = compareAll(inserts, ({ original, saved }) => [converted.get(original), converted.get(saved)])
  return beyond.length > 0 ? `${compared}; it cannot convert the unedited ${beyond.join(', ')}` : compared
}
