import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import type { WorkbookRunResult } from 'sheetplan'
import type { Workbook } from 'sheetplan/workbook'
import { messageOf } from '../../src/grid/errors.js'
import { openForEditing, readManifest, setCell, type Findings } from './files.js'
import { checkPackage } from './package-check.js'
import { partKey, Parts } from './package-check/parts.js'
import { formulaKindOver, readStoredSheets, type StoredSheet } from './stored-cells.js'

/** Opens every file, and saves it with no edit and with one, to see that only the parts concerned change. */
export async function checkRoundTrips(folder: string): Promise<Findings> {
  const files = readManifest(folder).map(({ file = '' }) => file)
  const passed = { opened: 0, unedited: 0, edited: 0 }
  const failures: string[] = []
  for (const file of files) {
    try {
      const original = new Uint8Array(readFileSync(join(folder, file)))
      const book = await openForEditing(original)
      passed.opened++
      const untouched = changedParts(original, await book.save())
      if (untouched.length === 0) passed.unedited++
      const faults = await editOneCell(book, original)
      if (faults.length === 0) passed.edited++
      failures.push(
        ...[...untouched.map((part) => `${part} changed with no edit`), ...faults].map((fault) => `${file}: ${fault}`),
      )
    } catch (error) {
      failures.push(`${file}: ${messageOf(error)}`)
    }
  }
  const lines = [
    `${passed.opened} of ${files.length} files open`,
    `${passed.unedited} save with every part identical when nothing is edited`,
    `${passed.edited} change only the parts that one cell edit concerns, and pass the package check`,
  ]
  return { lines, failures }
}

async function editOneCell(book: Workbook, original: Uint8Array): Promise<string[]> {
  const before = readStoredSheets(original)
  const result = await editFirstNumber(book, before)
  if (result?.status !== 'done') return [`no edit ran: ${result?.errors[0]?.message ?? 'there is no sheet'}`]
  const saved = await book.save()
  const changed = changedParts(original, saved)
  const after = readStoredSheets(saved)
  const lacksResults = [...after.values()].some(({ cells }) =>
    [...cells.values()].some((cell) => cell.formulaKind && cell.value === undefined),
  )
  const sheets = [...after].filter(([name, { cells }]) => !isDeepStrictEqual(cells, before.get(name)?.cells))
  const codes = (result.warnings ?? []).map(({ code }) => code).join(' ')
  const isConcerned = (part: string): boolean =>
    sheets.some(([, sheet]) => sheet.part === part) ||
    (/chart/.test(part) && codes.includes('chart')) ||
    (/pivotcache/.test(part) && codes.includes('pivot')) ||
    // The request to recalculate on opening lives in the workbook part, as does the mark of an outdated pivot.
    (/workbook\.xml$/.test(part) && (lacksResults || codes.includes('pivot')))
  const named = new Set((await book.changedParts()).map(partKey))
  return [
    ...(sheets.length === 0 ? ['the edit is not in the saved file'] : []),
    ...changed
      .filter((part) => !isConcerned(part))
      .map((part) => `${part} changed, though the edit does not concern it`),
    ...changed.filter((part) => !named.has(part)).map((part) => `${part} changed, but changedParts() leaves it out`),
    ...checkPackage(saved, original),
  ]
}

/** Adds 1 to the first constant that may be written. With none, fills an empty cell. */
async function editFirstNumber(
  book: Workbook,
  sheets: Map<string, StoredSheet>,
): Promise<WorkbookRunResult | undefined> {
  for (const [name, sheet] of sheets) {
    for (const [address, { value, formulaKind }] of sheet.cells) {
      if (address === '' || formulaKind || typeof value !== 'number' || formulaKindOver(sheet, address)) continue
      const result = await setCell(book, name, address, value + 1)
      // The cells of a pivot look like constants, and are rightly refused.
      if (result.status === 'done' || result.errors[0]?.code !== 'edit_refused') return result
    }
  }
  const [first] = sheets.keys()
  return first === undefined ? undefined : setCell(book, first, 'CZ999', 1)
}

function changedParts(before: Uint8Array, after: Uint8Array): string[] {
  const [a, b] = [before, after].map((bytes) => new Parts(bytes, () => undefined).bytes)
  const names = new Set([...(a?.keys() ?? []), ...(b?.keys() ?? [])])
  return [...names].filter((name) => !isDeepStrictEqual(a?.get(name), b?.get(name)))
}
