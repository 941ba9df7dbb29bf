import { parseStructRef, stringifyStructRef } from '@borgar/fx'
import type { Area } from '../grid/address.js'
import { scanFormula } from './scanner.js'

/** A reference such as `Sales[Amount]` or `[@Amount]`, taken apart. */
export interface Structured {
  /** Empty for the table that the formula is in. */
  readonly table: string
  /** One column, or the first and the last. */
  readonly columns: readonly string[]
  /** Such as `totals` or `this row`. */
  readonly sections: readonly string[]
  readonly thisRow: boolean
}

/** The rows of a table that references tell apart. */
export interface TableRows {
  readonly area: Area
  readonly firstData: number
  readonly lastData: number
}

/** Undefined for other text, and for a reference with a sheet or a file before it. */
export function parseStructured(text: string): Structured | undefined {
  if (!text.endsWith(']')) return undefined
  const parsed = parseStructRef(text) ?? parseStructRef(withEscapedColumns(text))
  if (!parsed || (parsed.context?.length ?? 0) > 0) return undefined
  const { table = '', columns = [], sections = [] } = parsed
  return { table, columns, sections, thisRow: sections.includes('this row') }
}

/** Respells what Excel accepts and fx does not: `[Price @ 5%]`, `[Item #]` and `[@Item'#]`. */
function withEscapedColumns(text: string): string {
  return text.replace(
    /\[(?!\s*#)(\s*@)?((?:'.|[^[\]'])+)\]/gs,
    (whole, thisRow: string | undefined, column: string, at: number) => {
      if (column.trim() === '@') return whole
      const escaped = column.replace(/'.|[@#]/gs, (sign) => sign.padStart(2, "'"))
      return at === text.indexOf('[') ? `[${thisRow ? '@' : ''}[${escaped}]]` : `[${escaped}]`
    },
  )
}

export function escapeColumnName(name: string): string {
  return name.replace(/['#@[\]]/g, "'$&")
}

export function formatStructured(tableName: string, columnName: string): string {
  const escaped = escapeColumnName(columnName)
  // Spaces at the ends, and most punctuation, need a second pair of brackets.
  return /^\s|\s$|[,:]/.test(escaped) ? `${tableName}[[${escaped}]]` : `${tableName}[${escaped}]`
}

/** The first and last row that sections cover, all data rows for `this row`; undefined if the table has none. */
export function rowsOfSections(
  { area, firstData, lastData }: TableRows,
  sections: readonly string[],
): [top: number, bottom: number] | undefined {
  const has = (section: string): boolean => sections.includes(section) || sections.includes('all')
  const hasData = has('data') || has('this row') || sections.length === 0
  const top = has('headers') ? area.top : hasData ? firstData : lastData + 1
  const bottom = has('totals') ? area.bottom : hasData ? lastData : firstData - 1
  return top > bottom ? undefined : [top, bottom]
}

/** Gives the columns in the references to one table other names. `isInside` is for a formula in that table. */
export function renameColumns(
  formula: string,
  { tableName, isInside }: { readonly tableName: string; readonly isInside: boolean },
  rename: (columns: readonly string[]) => readonly string[],
): string {
  if (!formula.includes('[')) return formula
  const texts = scanFormula(formula).map(({ kind, text }) => {
    const parsed = kind === 'table' ? parseStructured(text) : undefined
    if (!parsed || !(parsed.table ? parsed.table.toLowerCase() === tableName.toLowerCase() : isInside)) return text
    const columns = [...rename(parsed.columns)]
    if (columns.every((name, i) => name === parsed.columns[i])) return text
    const reference = { table: parsed.table, columns, sections: [...parsed.sections] }
    return stringifyStructRef(reference, { thisRow: /#This Row/i.test(text) })
  })
  return texts.join('')
}
