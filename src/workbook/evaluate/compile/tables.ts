import { parseStructRef } from '@borgar/fx'
import { areaHasCell } from '../../../grid/address.js'
import type { Table } from '../../store/book.js'
import { symbolKey } from '../contract.js'
import type { Context } from '../values/context.js'
import { NAME, REF, refuse, VALUE } from '../values/errors.js'
import type { Value } from '../values/value.js'
import { fixedRange, rangeTerm } from './ranges.js'
import { faultyTerm, type Unit } from './scope.js'
import { constantTerm, refusedTerm, type Run, type Term } from './term.js'

/** Respells what Excel accepts and fx does not: `[Price @ 5%]` and `[@Item'#]`. */
function withEscapedColumns(text: string): string {
  if (!text.includes('@')) return text
  return text.replace(/\[(@?)((?:'.|[^[\]'])+)\]/gs, (whole, thisRow: string, column: string) => {
    if (!/.@|'/s.test(column)) return whole
    const escaped = column.replace(/'.|@/gs, (token) => (token === '@' ? "'@" : token))
    return thisRow ? `[@[${escaped}]]` : `[${escaped}]`
  })
}

/** Compiles `Sales[Amount]`, `[@Amount]`, `Sales[[#Headers],[A]:[B]]` and the other structured references. */
export function structuredTerm(text: string, unit: Unit): Term {
  const reference = parseStructRef(withEscapedColumns(text))
  if (!reference) return refusedTerm(`holds the table reference ${text}, which cannot be read`)
  const { table: name, columns = [], sections = [] } = reference
  const { sheet, row, column } = unit.origin
  const table = name
    ? unit.symbols.table(name)
    : unit.symbols.layout.tables.find((each) => each.sheet === sheet && areaHasCell(each.area, row, column))
  if (name ?? table) unit.mentions.push(symbolKey('table', name ?? table?.name ?? ''))
  if (!table && name) unit.fault ??= `mentions the table ${name}, which the workbook does not have`
  if (!table) return name ? constantTerm(NAME) : faultyTerm(`holds ${text} but is in no table`, unit)
  const term = tableTerm(table, columns, sections, unit)
  if (name) return term
  // The formula may have been filled out of its table.
  return guarded(term, ({ row, column }) =>
    areaHasCell(table.area, row, column) ? true : refuse(`holds ${text} but is outside the table ${table.name}`),
  )
}

export function tableTerm(table: Table, columns: readonly string[], sections: readonly string[], unit: Unit): Term {
  const { sheet, area } = table
  const indexes = columns.map((name) => columnIndex(table, name))
  const missing = columns[indexes.indexOf(-1)]
  if (missing !== undefined) {
    unit.fault ??= `mentions the column "${missing}", which the table ${table.name} does not have`
    return constantTerm(REF)
  }
  const left = indexes.length > 0 ? area.left + Math.min(...indexes) : area.left
  const right = indexes.length > 0 ? area.left + Math.max(...indexes) : area.right
  const firstData = area.top + Number(table.headerRow)
  const lastData = area.bottom - Number(table.totalsRow)
  if (sections.includes('this row')) {
    const { row } = unit.origin
    if (sheet !== unit.origin.sheet) unit.has('positional')
    const range = { ...fixedRange({ top: row, left, bottom: row, right }), fixedTop: false, fixedBottom: false }
    return guarded(rangeTerm(sheet, range, unit), ({ row }) => row >= firstData && row <= lastData)
  }
  const all = sections.includes('all')
  const data = all || sections.length === 0 || sections.includes('data')
  const top = all || sections.includes('headers') ? area.top : data ? firstData : lastData + 1
  const bottom = all || sections.includes('totals') ? area.bottom : data ? lastData : firstData - 1
  if (top > bottom) return constantTerm(REF)
  const term = rangeTerm(sheet, fixedRange({ top, left, bottom, right }), unit)
  // A table of one row will grow.
  return data ? { ...term, scalar: undefined, tall: true } : term
}

function columnIndex({ columns }: Table, name: string): number {
  const key = name.toLowerCase()
  const index = columns.findIndex((column) => column.name.toLowerCase() === key)
  return index >= 0 ? index : columns.findIndex((column) => column.name.trim().toLowerCase() === key.trim())
}

function guarded(term: Term, applies: (context: Context) => boolean): Term {
  const guard =
    <T extends Value>(run: Run<T>) =>
    (context: Context) =>
      applies(context) ? run(context) : VALUE
  return { ...term, run: guard(term.run), scalar: term.scalar && guard(term.scalar) }
}
