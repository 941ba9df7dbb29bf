import { isFilledDown } from '../adapter/resolve/row-formulas.js'
import { scanFormula } from '../formula/scanner.js'
import { showsDate } from '../grid/figures.js'
import { isCellError, type CellValue } from '../grid/values.js'

export type ValueKind = 'text' | 'number' | 'date' | 'time' | 'boolean'

export interface ColumnCell {
  readonly value: CellValue
  readonly formula?: string | undefined
  readonly numberFormat: string | null
}

/** What a table's column takes. */
export interface Column {
  readonly name: string
  /** `mixed` holds several kinds, and `unknown` has neither values nor a format. */
  readonly kind: ValueKind | 'mixed' | 'unknown'
  readonly isCalculated: boolean
  readonly showsPercent: boolean
  /** The sizes of the numbers that it holds, zero aside. They tell whether it counts in percent or in fractions. */
  readonly hasFractions: boolean
  readonly hasMoreThanOne: boolean
  /** Text among its numbers or dates, such as `n/a`, which may therefore come again. */
  readonly placeholders: ReadonlySet<string>
}

export interface TableCells {
  readonly columnNames: readonly string[]
  readonly rows: readonly (readonly ColumnCell[])[]
  /** What the next row of an empty table would get. */
  readonly blankRow?: readonly Omit<ColumnCell, 'value'>[] | undefined
}

/** As many as `appendRows` consults. */
const ROWS_CONSULTED = 3

export function columnsOf({ columnNames, rows, blankRow }: TableCells): Column[] {
  return columnNames.map((name, i) => {
    const cells = rows.flatMap((row) => row[i] ?? [])
    const blank = blankRow?.[i]
    const isCalculated = cells.length > 0 ? endsInFormulas(cells) : blank?.formula !== undefined
    const formatted = cells.findLast(({ value }) => typeof value === 'number') ?? cells.at(-1) ?? blank
    return { name, isCalculated, ...contentsOf(cells, formatted?.numberFormat ?? null) }
  })
}

/** True only where new rows get a formula or the run doubts them, so that no value of the file is lost in silence. */
function endsInFormulas(cells: readonly ColumnCell[]): boolean {
  const recent = cells.slice(-ROWS_CONSULTED).map(({ formula }, row) => ({ row, column: 0, value: null, formula }))
  // A typed sum such as =10+5 is a value, even where it repeats.
  const rules = recent.filter(({ formula = '' }) => /[a-z[]/i.test(formula))
  if (rules.some((cell) => rules.some((upper) => isFilledDown(upper, cell, ROWS_CONSULTED)))) return true
  return (cells.length < ROWS_CONSULTED ? recent.slice(-1) : recent).every(({ formula = '' }) =>
    scanFormula(formula).some((lexeme) => lexeme.range ?? (lexeme.kind === 'table' || lexeme.kind === 'name')),
  )
}

function contentsOf(cells: readonly ColumnCell[], numberFormat: string | null): Omit<Column, 'name' | 'isCalculated'> {
  const counts = new Map<ValueKind, number>()
  const texts = new Set<string>()
  let [hasFractions, hasMoreThanOne] = [false, false]
  for (const { value, numberFormat } of cells) {
    if (value === null || value === '' || isCellError(value)) continue
    const kind = typeof value === 'number' ? numberKindOf(numberFormat) : typeof value === 'string' ? 'text' : 'boolean'
    counts.set(kind, (counts.get(kind) ?? 0) + 1)
    if (typeof value === 'string') texts.add(value)
    if (typeof value !== 'number' || value === 0) continue
    if (Math.abs(value) > 1) hasMoreThanOne = true
    else hasFractions = true
  }
  const kind = counts.size === 0 ? kindOfFormat(numberFormat) : kindOfValues(counts, numberFormat)
  return {
    kind,
    showsPercent: showsPercent(numberFormat),
    hasFractions,
    hasMoreThanOne,
    placeholders: kind === 'text' || kind === 'mixed' ? new Set() : texts,
  }
}

/** What a number means under a format. */
export function numberKindOf(numberFormat: string | null): 'number' | 'date' | 'time' {
  if (numberFormat === null) return 'number'
  if (showsDate(numberFormat)) return 'date'
  return /\[(h+|m+|s+)\]/i.test(numberFormat) || /[hs]/i.test(codesOf(numberFormat)) ? 'time' : 'number'
}

export function showsPercent(numberFormat: string | null): boolean {
  return codesOf(numberFormat ?? '').includes('%')
}

/** A format without its quoted text, colours and padding. */
function codesOf(numberFormat: string): string {
  return numberFormat.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '')
}

function kindOfFormat(numberFormat: string | null): Column['kind'] {
  if (numberFormat === '@') return 'text'
  const kind = numberKindOf(numberFormat)
  return kind !== 'number' || /[0#?]/.test(codesOf(numberFormat ?? '')) ? kind : 'unknown'
}

/** A few words among numbers leave it a column of numbers. So do many, if its format is for numbers. */
function kindOfValues(counts: ReadonlyMap<ValueKind, number>, numberFormat: string | null): Column['kind'] {
  const [other, ...more] = [...counts.keys()].filter((kind) => kind !== 'text')
  if (other === undefined) return 'text'
  if (more.length > 0 || numberFormat === '@') return 'mixed'
  const isMost = (counts.get(other) ?? 0) > (counts.get('text') ?? 0)
  return isMost || kindOfFormat(numberFormat) === other ? other : 'mixed'
}
