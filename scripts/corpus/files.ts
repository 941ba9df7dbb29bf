import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { defineModel, runWorkbookAction, type LiteralInput, type WorkbookRunResult } from 'sheetplan'
import { openWorkbook, type Workbook } from 'sheetplan/workbook'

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

/** Protection is a file's own business; what is measured here is the edit behind it. */
export function openForEditing(bytes: Uint8Array): Promise<Workbook> {
  return openWorkbook(bytes, { ignoreProtection: true })
}

/** Sets one cell through a model, and proves it. */
export function setCell(
  book: Workbook,
  sheetName: string,
  address: string,
  value: LiteralInput,
): Promise<WorkbookRunResult> {
  const model = defineModel({
    name: 'corpus',
    find: (workbook) => ({ cell: workbook.findRange({ sheetName, address }) }),
    actions: {
      set({ refs, workbook }) {
        workbook.writeValue(refs.cell, value)
        workbook.check.valueEquals(refs.cell, value)
      },
    },
  })
  return runWorkbookAction(model, 'set', book.adapter)
}

export function share(part: number, whole: number): string {
  return `${part.toLocaleString('en-US')} of ${whole.toLocaleString('en-US')} (${((100 * part) / whole).toFixed(2)}%)`
}
