import { parseStructured, rowsOfSections } from '../../formula/structured.js'
import { areaHasCell } from '../../grid/address.js'
import { symbolKey } from '../contract.js'
import type { TableSource } from '../source.js'
import { NAME, REF, refuse, VALUE } from '../values/errors.js'
import type { Context, Value } from '../values/value.js'
import { fixedRange, rangeTerm } from './ranges.js'
import { faultyTerm } from './scope.js'
import { constantTerm, refusedTerm, type Run, type Term } from './term.js'
import type { Unit } from './unit.js'

/** Compiles `Sales[Amount]`, `[@Amount]`, `Sales[[#Headers],[A]:[B]]` and the other structured references. */
export function structuredTerm(text: string, unit: Unit): Term {
  const reference = parseStructured(text)
  if (!reference) return refusedTerm(`holds the table reference ${text}, which cannot be read`)
  const { table: name, columns, sections } = reference
  const { sheet, row, column } = unit.origin
  const table = name
    ? unit.symbols.table(name)
    : unit.symbols.layout.tables.find((each) => each.sheet === sheet && areaHasCell(each.area, row, column))
  if (name || table) unit.mentions.push(symbolKey('table', table?.name ?? name))
  if (!table && name) unit.fault ??= `mentions the table ${name}, which the workbook does not have`
  if (!table) return name ? constantTerm(NAME) : faultyTerm(`holds ${text} but is in no table`, unit)
  const term = tableTerm(table, columns, sections, unit)
  if (name) return term
  // The formula may have been filled out of its table.
  return guarded(term, ({ row, column }) =>
    areaHasCell(table.area, row, column) ? true : refuse(`holds ${text} but is outside the table ${table.name}`),
  )
}

export function tableTerm(
  table: TableSource,
  columns: readonly string[],
  sections: readonly string[],
  unit: Unit,
): Term {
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
  const rows = rowsOfSections({ area, firstData, lastData }, sections)
  if (!rows) return constantTerm(REF)
  const [top, bottom] = rows
  const term = rangeTerm(sheet, fixedRange({ top, left, bottom, right }), unit)
  // A table of one row will grow.
  return top <= lastData && bottom >= firstData ? { ...term, scalar: undefined, tall: true } : term
}

function columnIndex({ columns }: TableSource, name: string): number {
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
