import { expect } from 'vitest'
import { checkPackage } from '../../../scripts/corpus/package-check.js'
import type { FormulaKind } from '../../../src/evaluate/source.js'
import { formatAddress, positionOf, WHOLE_SHEET } from '../../../src/grid/address.js'
import type { CellValue } from '../../../src/grid/values.js'
import { Flag } from '../../../src/workbook/store/flags.js'
import { XlsxDocument } from '../../../src/workbook/xlsx/document.js'
import { partsOf, xlsx, type Fixture, type FixtureSheet } from '../fixtures.js'

export const SHEET = 'xl/worksheets/sheet1.xml'

export const firstSheet = (document: XlsxDocument) => document.book.layout.sheets[0]!

/** A workbook with one sheet, given as the markup of its rows. */
export function withRows(data: string, sheet: FixtureSheet = {}, rest: Partial<Fixture> = {}) {
  return xlsx({ sheets: { Sheet1: { data, ...sheet } }, ...rest })
}

/** The filled cells of the first sheet by address: a value, or formula text with its result. */
export function cellsOf(source: XlsxDocument | Uint8Array) {
  const sheet = firstSheet(source instanceof XlsxDocument ? source : XlsxDocument.read(source))
  const cells: Record<string, unknown> = {}
  sheet.forEachCell(WHOLE_SHEET, (row, column) => {
    const [value, formula] = [sheet.value(row, column), sheet.formula(row, column)]
    if (formula) cells[formatAddress(row, column)] = [formula.textAt(row, column), value]
    else if (value !== null) cells[formatAddress(row, column)] = value
  })
  return cells
}

/** Writes into the store as an edit does, with no calculation. */
export function put(
  document: XlsxDocument,
  address: string,
  value: CellValue,
  text?: string,
  kind: FormulaKind = 'plain',
) {
  const { row, column } = positionOf(address)
  const sheet = firstSheet(document)
  const formula = text === undefined ? undefined : sheet.formulaFor(text, row, column, kind)
  sheet.column(column).setContent(row, value, formula, Flag.Edited)
}

export function setResult(document: XlsxDocument, address: string, value: CellValue, flags = 0) {
  const { row, column } = positionOf(address)
  const sheet = firstSheet(document)
  sheet.column(column).setResult(row, value, sheet.flags(row, column) | Flag.Recalculated | flags)
}

/** Saves, and expects the independent check to find nothing that `original` did not have. */
export function saveChecked(document: XlsxDocument, original?: Uint8Array) {
  const saved = document.save()
  expect(checkPackage(saved, original)).toEqual([])
  return saved
}

export function rowsIn(bytes: Uint8Array) {
  return /<sheetData>(.*)<\/sheetData>/s.exec(partsOf(bytes)[SHEET]!)?.[1]
}

export function thrownBy(action: () => unknown): { code?: string; message?: string } {
  try {
    action()
  } catch (error) {
    return error as Error
  }
  return {}
}
