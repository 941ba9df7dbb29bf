import { SheetplanError } from '../grid/errors.js'
import type { Column } from './columns.js'
import { readColumn } from './fields.js'
import type { CsvLayout } from './layout.js'
import { readNumber } from './numbers.js'
import type { CsvRow } from './rows.js'

const totalLabel = /^((grand |sub-?)?totals?|sum|summe|gesamt|totaal|totale|somme)\s*:?$/i

/** Refuses a record that would be passed over as a title, and a totals row that would be counted as a record. */
export function refuseStrayRows({ titles, records }: CsvLayout, columns: readonly (Column | undefined)[]): void {
  const early = titles.find((row) => looksLikeRecord(row, columns))
  if (early) {
    throw new SheetplanError(
      'invalid_csv',
      `Line ${early.line} looks like a record, but is above the header. Move it below, or remove it.`,
    )
  }
  const last = records.at(-1)
  if (last && isTotalOf(last, records.slice(0, -1))) {
    throw new SheetplanError(
      'invalid_csv',
      `Line ${last.line} is a total of the rows above it, and would be counted twice. Remove it.`,
    )
  }
}

function looksLikeRecord({ fields }: CsvRow, columns: readonly (Column | undefined)[]): boolean {
  if (fields.length !== columns.length || fields.filter((field) => field !== '').length < 2) return false
  const kinds = columns.map((column, i) => column && readColumn(column, [fields[i] ?? ''])[0]?.kind)
  const isFull = columns.every((column, i) => !column || column.isCalculated || fields[i] !== '')
  const figures = kinds.filter((kind) => kind === 'number' || kind === 'date').length
  return !kinds.includes('misfit') && figures >= (isFull ? 1 : 2)
}

/** The label alone is not enough: Total is also a company. */
function isTotalOf({ fields }: CsvRow, above: readonly CsvRow[]): boolean {
  if (above.length === 0 || !fields.some((field) => totalLabel.test(field.trim()))) return false
  return fields.some((field, i) =>
    (['.', ','] as const).some((mark) => {
      const total = readNumber(field)?.readings[mark]
      if (!total) return false
      const sum = above.reduce((sum, row) => sum + (readNumber(row.fields[i] ?? '')?.readings[mark] ?? 0), 0)
      // Each row may have been rounded to cents.
      return Math.abs(sum - total) <= 0.005 * (above.length + 1)
    }),
  )
}
