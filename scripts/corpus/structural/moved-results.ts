import { areaHasCell, formatAddress, WHOLE_SHEET, type Area } from '../../../src/grid/address.js'
import { splitReferences } from '../../../src/formula/references.js'
import { isUnproven, showValue, valuesAgree, type CellValue } from '../../../src/grid/values.js'
import type { Book } from '../../../src/workbook/store/book.js'
import { isFilled, type Sheet } from '../../../src/workbook/store/sheet.js'
import { XlsxDocument } from '../../../src/workbook/xlsx/document.js'

interface Difference {
  readonly sheet: Sheet
  readonly row: number
  readonly column: number
  readonly was: CellValue
  readonly is: CellValue
}

export interface Comparison {
  readonly formulas: number
  /** Results that differ because their formula depends on its place or the moment, or reads one that does. */
  readonly positional: number
  /** Results that differ by being left out as unproven. */
  readonly unproven: number
  readonly unexplained: readonly string[]
}

const positional = /\b(ROW|COLUMN|CELL|ADDRESS|INDIRECT|FORMULATEXT|RAND\w*|NOW|TODAY|INFO)\(/i

/** Compares every cell of `before` with the one a row down and a column right in `after`. */
export function compareMovedResults(before: Uint8Array, after: Uint8Array): Comparison {
  const [old, moved] = [XlsxDocument.read(before).book, XlsxDocument.read(after).book]
  let formulas = 0
  let open: Difference[] = []
  old.layout.sheets.forEach((sheet, index) => {
    sheet.forEachCell(WHOLE_SHEET, (row, column, chunk, offset) => {
      const [was, is] = [sheet.value(row, column), moved.layout.sheets[index]?.value(row + 1, column + 1) ?? null]
      // A formula with no stored result has none to keep.
      if (!isFilled(chunk, offset) || was === null) return
      if (sheet.formula(row, column)) formulas++
      if (!valuesAgree(was, is)) open.push({ sheet, row, column, was, is })
    })
  })
  const differences = open.length
  const unproven = open.filter(({ is }) => isUnproven(is)).length
  const reads = new Map(open.map((cell) => [cell, readsOf(old, cell)]))
  for (let explained = open.filter((cell) => reads.get(cell) === 'position'); explained.length > 0;) {
    const done = new Set(explained)
    open = open.filter((cell) => !done.has(cell))
    explained = open.filter((cell) => {
      const areas = reads.get(cell)
      return (
        Array.isArray(areas) &&
        areas.some(({ sheet, area }) => [...done].some((x) => x.sheet === sheet && areaHasCell(area, x.row, x.column)))
      )
    })
  }
  const unexplained = open.map(
    ({ sheet, row, column, was, is }) =>
      `${sheet.name}!${formatAddress(row, column)} was ${showValue(was)}, is ${showValue(is)}`,
  )
  return { formulas, positional: differences - open.length, unproven, unexplained }
}

/** Told from the formula's text, and not by the calculator that is under test. */
function readsOf(
  book: Book,
  { sheet, row, column }: Difference,
): 'position' | { sheet: Sheet | undefined; area: Area }[] {
  const { top = row, left = column } = sheet.arrayOver(row, column) ?? {}
  const texts = new Set([sheet.formula(top, left)?.textAt(top, left) ?? ''])
  const reads = []
  for (const text of texts) {
    if (positional.test(text)) return 'position'
    const words = new Set(text.toLowerCase().match(/[\p{L}\p{N}_.\\]+/gu))
    for (const { name, formula } of book.layout.names) if (words.has(name.toLowerCase())) texts.add(formula)
    for (const table of book.layout.tables) if (words.has(table.name.toLowerCase())) reads.push(table)
    for (const part of splitReferences(text)) {
      if (typeof part === 'string' || !part.range) continue
      // A whole row or column gains a cell at its start, and so every index into it changes.
      if (part.range.shape === 'rows' || part.range.shape === 'columns') return 'position'
      reads.push({ sheet: part.sheetName === undefined ? sheet : book.sheet(part.sheetName), area: part.range })
    }
  }
  return reads
}
