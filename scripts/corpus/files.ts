import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import {
  defineModel,
  findRange,
  runWorkbookAction,
  type LiteralInput,
  type WorkbookWarning,
  type WorkbookActionWorkbook,
  type WorkbookRef,
  type WorkbookRunResult,
} from 'sheetplan'
import { openWorkbook, type OpenWorkbookOptions, type Workbook } from 'sheetplan/workbook'

/** What one part of the corpus run found. Any failure fails the run. */
export interface Findings {
  readonly lines: readonly string[]
  readonly failures: readonly string[]
}

/** The rows of the folder's MANIFEST.tsv, by column name. */
export function readManifest(folder: string): Record<string, string | undefined>[] {
  const [header = [], ...rows] = readFileSync(join(folder, 'MANIFEST.tsv'), 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'))
  return rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])))
}

/** The workbooks in a folder and under it, by their path from there. */
export function listWorkbooks(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.xls[xm]$/i.test(file))
    .sort()
}

/** Protection is a file's own business; what is measured here is the edit behind it. */
export function openForEditing(bytes: Uint8Array, options?: OpenWorkbookOptions): Promise<Workbook> {
  return openWorkbook(bytes, { ignoreProtection: true, ...options })
}

/** Runs one action on one ref. */
export function runOn(
  book: Workbook,
  ref: WorkbookRef | undefined,
  act: (workbook: WorkbookActionWorkbook) => void,
): Promise<WorkbookRunResult> {
  const model = defineModel({
    name: 'corpus',
    find: () => ({ ref }),
    actions: {
      act({ workbook }) {
        act(workbook)
      },
    },
  })
  return runWorkbookAction(model, 'act', book.adapter)
}

export function doubtsOf({ warnings = [] }: WorkbookRunResult): WorkbookWarning[] {
  return warnings.filter(({ severity }) => severity === 'doubt')
}

/** Such as `3 new_errors, 1 no_rows`. */
export function tally(codes: readonly string[]): string {
  const counts = [...new Set(codes)].map((code) => ({ code, count: codes.filter((other) => other === code).length }))
  return counts
    .sort((a, b) => b.count - a.count)
    .map(({ code, count }) => `${count} ${code}`)
    .join(', ')
}

/** Sets one cell through a model, and proves it. */
export function setCell(
  book: Workbook,
  sheetName: string,
  address: string,
  value: LiteralInput,
): Promise<WorkbookRunResult> {
  const cell = findRange({ sheetName, address })
  return runOn(book, cell, (workbook) => {
    workbook.writeValue(cell, value)
    workbook.check.valueEquals(cell, value)
  })
}

export function share(part: number, whole: number): string {
  return `${part.toLocaleString('en-US')} of ${whole.toLocaleString('en-US')} (${((100 * part) / whole).toFixed(2)}%)`
}
