import assert from 'node:assert/strict'
import type { ConfigParams, HyperFormula } from 'hyperformula'
import type { CellContent, WorkbookRunResult } from 'sheetplan'

export async function loadSheetplan() {
  return { ...(await import('sheetplan')), ...(await import('sheetplan/workbook')) }
}

/** Returns a function that builds an engine with one sheet, `Data`, whose id is 0. */
export async function loadHyperFormula(config: Partial<ConfigParams> = {}) {
  const { HyperFormula } = await import('hyperformula')
  return (rows: ReturnType<typeof typedIn>): HyperFormula =>
    HyperFormula.buildFromSheets({ Data: rows }, { licenseKey: 'gpl-v3', maxRows: 1_048_576, ...config })
}

/** The same rows as HyperFormula takes them. */
export function typedIn(rows: readonly (readonly CellContent[])[]): (string | number | boolean | null)[][] {
  return rows.map((cells) =>
    cells.map((cell) =>
      typeof cell !== 'object' || !cell ? cell : 'formula' in cell ? `=${cell.formula}` : cell.error,
    ),
  )
}

export function assertDone(result: WorkbookRunResult): void {
  if (result.status !== 'done') assert.fail(result.errors[0]?.message)
  assert.ok(result.checks.length > 0, 'The run proved nothing.')
}

export function times<T>(length: number, make: (index: number) => T): T[] {
  return Array.from({ length }, (_, index) => make(index))
}

export function sum(length: number, term: (index: number) => number): number {
  let total = 0
  for (let index = 0; index < length; index++) total += term(index)
  return total
}
