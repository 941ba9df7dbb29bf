import { stringifyStructRef } from '@borgar/fx'
import { externalPartOf } from '../../../formula/external.js'
import { scanFormula, type Lexeme } from '../../../formula/scanner.js'
import { formatSheetPrefix } from '../../../formula/sheet-names.js'
import { formatStructured, parseStructured, rowsOfSections, type Structured } from '../../../formula/structured.js'
import { calledName } from '../../../formula/tokens.js'
import { formatWrittenRange } from '../../../formula/written-range.js'
import type { Table } from '../../store/book.js'
import { columnIndex, dataRowsOf, sameName } from '../tables/table-shape.js'
import type { FormulaPlace, Rewrite } from './place.js'

/** A reference to a table, with the indexes of its first and last column if it names any. */
interface TableReference {
  readonly parsed: Structured
  readonly text: string
  readonly span: [first: number, last: number] | undefined
}

/** Replaces each reference to a table, its bare name included. Those to columns that it lacks are left alone. */
function rewriteTable(table: Table, replace: (reference: TableReference, place: FormulaPlace) => string): Rewrite {
  const name = table.name.toLowerCase()
  return (formula, place) => {
    const isInside = place.tableName === table.name
    if (!formula.toLowerCase().includes(name) && !(isInside && formula.includes('['))) return formula
    const lexemes = scanFormula(formula)
    const isDeclared = (i: number): boolean => /^[(,],$/.test(`${lexemes[i - 1]?.text}${lexemes[i + 1]?.text}`)
    const shadowed = lexemes.some(({ text }, i) => sameName(text, name) && isDeclared(i) && declares(lexemes, i))
    const texts = lexemes.map(({ kind, text, prefix, body }) => {
      const isBare = kind === 'name' && sameName(text, name) && !shadowed
      const parsed = isBare ? parseStructured(`${text}[]`) : kind === 'table' ? parseStructured(body) : undefined
      const isElsewhere = prefix !== '' && externalPartOf(text) !== undefined
      if (!parsed || !(parsed.table ? sameName(parsed.table, name) : isInside) || isElsewhere) return text
      const [first, last = first] = parsed.columns.map((column) => columnIndex(table, column))
      if (first === undefined || last === undefined) return replace({ parsed, text, span: undefined }, place)
      if (first < 0 || last < 0) return text
      return replace({ parsed, text, span: [Math.min(first, last), Math.max(first, last)] }, place)
    })
    return texts.join('')
  }
}

/** Whether the lexeme is an argument of LET or LAMBDA itself, and not of a call inside it. */
function declares(lexemes: readonly Lexeme[], index: number): boolean {
  for (let i = index, depth = 0, before; (before = lexemes[i - 1]); i--) {
    depth += Number(lexemes[i]?.text === ')') - Number(lexemes[i]?.text === '(')
    if (depth < 0) return /^(LET|LAMBDA)$/.test(calledName(before) ?? '')
  }
  return false
}

/** `namesFor` gives the names that the columns from `first` to `last` will have at their ends, if any are left. */
export function followColumns(
  table: Table,
  namesFor: (first: number, last: number) => [first: string, last: string] | undefined,
): Rewrite {
  return rewriteTable(table, ({ parsed, text, span }) => {
    if (!span) return text
    const names = namesFor(...span)
    if (!names) return '#REF!'
    if (names.every((name, i) => name === table.columns[span[i] ?? -1]?.name)) return text
    const columns = parsed.columns.length === 1 ? [names[0]] : names
    if (columns.length === 1 && parsed.sections.length === 0) return formatStructured(parsed.table, names[0])
    const reference = { table: parsed.table, sections: [...parsed.sections], columns }
    return stringifyStructRef(reference, { thisRow: /#This Row/i.test(text) })
  })
}

export function loseTable(table: Table): Rewrite {
  return rewriteTable(table, () => '#REF!')
}

/** Turns references to a table into the ranges that they stand for. */
export function convertToRanges(table: Table): Rewrite {
  const { area } = table
  const [firstData, lastData] = dataRowsOf(table)
  return rewriteTable(table, ({ parsed, span = [0, area.right - area.left] }, place) => {
    const { thisRow, sections } = parsed
    const rows = rowsOfSections({ area, firstData, lastData }, sections)
    if (!rows) return '#REF!'
    const [top, bottom] = thisRow ? [place.row, place.row] : rows
    const [left, right] = [area.left + span[0], area.left + span[1]]
    const shape = top === bottom && left === right ? 'cell' : 'area'
    const fixed = { fixedTop: !thisRow, fixedBottom: !thisRow, fixedLeft: true, fixedRight: true }
    return formatSheetPrefix(table.sheet.name) + formatWrittenRange({ top, bottom, left, right, shape, ...fixed })
  })
}
