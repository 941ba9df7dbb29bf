import { expect, it } from 'vitest'
import { Uncalculable } from '../../src/evaluate/contract.js'
import { createEvaluator, loadLibrary } from '../../src/evaluate/index.js'
import type { FormulaKind } from '../../src/evaluate/source.js'
import { formatSheetArea } from '../../src/formula/sheet-names.js'
import { copiedArea } from '../../src/formula/written-range.js'
import { cellKey, parseArea, positionOf } from '../../src/grid/address.js'
import { cellError } from '../../src/grid/values.js'
import { Book } from '../../src/workbook/store/book.js'
import { Formula } from '../../src/workbook/store/formula.js'
import { Sheet } from '../../src/workbook/store/sheet.js'

await loadLibrary()

export const [CALC, DIV0, NA, NAME, NULL, NUM, REF, VALUE] = [
  ...['#CALC!', '#DIV/0!', '#N/A', '#NAME?', '#NULL!', '#NUM!', '#REF!', '#VALUE!'],
].map(cellError)

/** 15 January 2024, 18:00. */
export const NOW = 45306.75

interface Place {
  at?: string
  kind?: FormulaKind
  pass?: object
}

/** A book of plain values, on whose first sheet formulas are evaluated one at a time. */
export class Bench {
  readonly book = new Book()
  readonly evaluator = createEvaluator(this.book)

  constructor(sheets: Record<string, any[][]> = { Sheet1: [] }) {
    const made = Object.entries(sheets).map(([name, rows]) => {
      const sheet = new Sheet(this.book.journal, name)
      rows.forEach((values, row) =>
        values.forEach((value, column) => value === null || sheet.column(column).setContent(row, value, undefined, 0)),
      )
      return sheet
    })
    this.book.changeLayout({ sheets: made })
  }

  get sheet() {
    return this.book.layout.sheets[0]!
  }

  name(name: string, formula: string, scope?: string) {
    const defined = { name, formula, scope: scope === undefined ? undefined : this.book.sheet(scope) }
    this.book.changeLayout({ names: [...this.book.layout.names, defined] })
    return this
  }

  table(name: string, range: string, { totalsRow = false, filtered = false } = {}) {
    const [sheet, area] = [this.sheet, parseArea(range)!]
    const columns = Array.from({ length: area.right - area.left + 1 }, (_, i) => ({
      name: String(sheet.value(area.top, area.left + i)),
    }))
    this.book.changeLayout({ tables: [{ name, sheet, area, headerRow: true, totalsRow, filtered, columns }] })
    return this
  }

  /** Gives a cell a formula and keeps its value, as if that were the result. */
  formulaIn(range: string, text: string, kind: FormulaKind = 'plain') {
    const area = parseArea(range)!
    const { top, left } = area
    this.sheet.column(left).setContent(top, this.sheet.value(top, left), new Formula(text, top, left, kind), 0)
    if (range.includes(':')) this.sheet.arrays.set(cellKey(top, left), area)
    return this
  }

  compile(text: string, { at = 'Z100', kind = 'plain' }: Place = {}) {
    const { row, column } = positionOf(at)
    return this.evaluator.compile(new Formula(text, row, column, kind), this.sheet)
  }

  /** The result, or `{ refused }` with the reason why there is none. */
  run(compiled: ReturnType<Bench['compile']>, { at = 'Z100', pass = {} }: Place = {}, reads: any[] = []): any {
    try {
      return compiled.evaluate({
        sheet: this.sheet,
        ...positionOf(at),
        pass,
        value(sheet, row, column) {
          reads.push({ sheet, top: row, left: column, bottom: row, right: column })
          return sheet.value(row, column)
        },
        settle: (sheet, { top, left, bottom, right }) => void reads.push({ sheet, top, left, bottom, right }),
        now: () => NOW,
        random: () => 0.25,
      })
    } catch (thrown) {
      if (thrown instanceof Uncalculable) return { refused: thrown.reason }
      throw thrown
    }
  }

  value(text: string, place: Place = {}) {
    return this.run(this.compile(text, place), place)
  }

  spill(text: string, at?: string) {
    return this.value(text, { kind: 'dynamic', at })
  }

  precedents(text: string, place: Place = {}) {
    return this.compile(text, place).precedents.map(({ sheet, range }) =>
      formatSheetArea({ sheetName: sheet.name, ...copiedArea(range, 0, 0) }),
    )
  }

  /** One test for each formula. */
  check(cases: [formula: string, expected: unknown][], place: Place = { kind: 'dynamic' }) {
    it.each(cases)('%s', (text, expected) => expect(this.value(text, place)).toEqual(expected))
  }
}

export const near = (number: number, digits = 9) => expect.closeTo(number, digits)
export const refused = (reason: string) => ({ refused: expect.stringContaining(reason) })
export const column = (...values: unknown[]) => values.map((value) => [value])
