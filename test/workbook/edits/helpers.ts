import { undoWorkbookRun, type WorkbookOp } from 'sheetplan'
import { createWorkbook, openWorkbook, type OpenWorkbookOptions, type WorkbookData } from 'sheetplan/workbook'
import { expect } from 'vitest'
import { checkPackage } from '../../../scripts/corpus/package-check.js'
import { runOps } from '../edit.js'
import { differingParts, partsOf } from '../fixtures.js'

export const made = async (data: WorkbookData) => (await createWorkbook(data)).save()

/** Runs ops on a file, and proves on the way that the result is a sound package and that undo is exact. */
export async function edit(file: Uint8Array, ops: WorkbookOp | WorkbookOp[], options?: OpenWorkbookOptions) {
  const open = await openWorkbook(file, options)
  const before = await open.save()
  const result = await runOps(open, [ops].flat())
  if (result.status !== 'done') throw new Error(JSON.stringify(result.errors))
  const bytes = await open.save()
  expect(checkPackage(bytes, file)).toEqual([])
  await undoWorkbookRun(result, open.adapter)
  expect(differingParts(await open.save(), before)).toEqual([])
  const book = await openWorkbook(bytes)
  expect((await book.audit()).mismatches.length).toBeLessThanOrEqual((await open.audit()).mismatches.length)
  const parts = partsOf(bytes)
  return {
    book,
    bytes,
    parts,
    sheet: parts['xl/worksheets/sheet1.xml']!,
    workbook: parts['xl/workbook.xml']!,
    warnings: (result.warnings ?? []).map(({ code }) => code),
    formulas: async (range: string) => (await book.readFormulas(range)).flat(),
    values: async (range: string) => (await book.read(range)).flat(),
  }
}

/** The code and message with which ops are refused, after which the file has to be as it was. */
export async function refusal(file: Uint8Array, ops: WorkbookOp | WorkbookOp[]) {
  const open = await openWorkbook(file)
  const before = await open.save()
  const result = await runOps(open, [ops].flat())
  expect(differingParts(await open.save(), before)).toEqual([])
  return result.status === 'failed' ? `${result.errors[0]!.code}: ${result.errors[0]!.message}` : 'done'
}

const lines =
  <K extends string>(kind: K) =>
  (start: number, count = 1, sheetName = 'S') => ({ kind, sheetName, start, count })
export const insertRows = lines('insertRows')
export const insertColumns = lines('insertColumns')
export const deleteRows = lines('deleteRows')
export const deleteColumns = lines('deleteColumns')
export const moveRows = (start: number, count: number, target: number) => ({
  ...lines('moveRows')(start, count),
  target,
})
export const moveColumns = (start: number, count: number, target: number) => ({
  ...lines('moveColumns')(start, count),
  target,
})

export function range(text: string, sheetName = 'S') {
  const [startAddress = '', endAddress = startAddress] = text.split(':')
  return { sheetName, startAddress, endAddress }
}

export function upsertTable(name: string, area: string, columnNames: string[], totalsRow = false): WorkbookOp {
  return { kind: 'upsertTable', table: { name, ...range(area), columnNames, headerRow: true, totalsRow } }
}

/** The first group of each match. */
export const all = (text: string | undefined, pattern: RegExp) =>
  Array.from(text!.matchAll(new RegExp(pattern, 'g')), (match) => match[1])
