import type { TableCell, TableReading } from '../adapter/lists/read-table.js'
import { showsDate } from '../grid/figures.js'
import { isCellError } from '../grid/values.js'

export type ValueKind = 'text' | 'number' | 'date' | 'time' | 'boolean'

/** What a table's column takes. */
export interface Column {
  readonly name: string
  /** `mixed` holds several kinds, and `unknown` has neither values nor a format. */
  readonly kind: ValueKind | 'mixed' | 'unknown'
  readonly isCalculated: boolean
  readonly showsPercent: boolean
  readonly hasTimes: boolean
  /** The sizes of the numbers that it holds, zero aside. They tell whether it counts in percent or in fractions. */
  readonly hasFractions: boolean
  readonly hasMoreThanOne: boolean
  /** Text among its numbers or dates, such as `n/a`, which may therefore come again. */
  readonly placeholders: ReadonlySet<string>
}

export function columnsOf({ columnNames, rows, blankRow }: TableReading): Column[] {
  return columnNames.map((name, i) => {
    const cells = rows.flatMap((row) => row[i] ?? [])
    const formatted = cells.findLast(({ value }) => typeof value === 'number') ?? blankRow[i]
    // A formula such as =10+5 or ="Metre" is a typed value, even where it repeats.
    const isCalculated = /[a-z[]/i.test((blankRow[i]?.formula ?? '').replace(/"[^"]*"/g, ''))
    return { name, isCalculated, ...contentsOf(cells, formatted?.numberFormat ?? null) }
  })
}

function contentsOf(cells: readonly TableCell[], numberFormat: string | null): Omit<Column, 'name' | 'isCalculated'> {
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
    hasTimes: counts.has('time'),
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
