import { parseStructRef, stringifyStructRef, type ReferenceStruct } from '@borgar/fx'
import { formatWrittenRange } from '../../../grid/formula-references.js'
import { formatSheetPrefix } from '../../../grid/formula-rewrite.js'
import { tokenizeFormula } from '../../../grid/formula-tokens.js'
import type { Table } from '../../store/book.js'
import { columnIndex, dataRowsOf, sameName } from '../tables/table-shape.js'
import type { FormulaPlace, Rewrite } from './rewrite.js'

/** A reference to a table, with the indexes of its first and last column if it names any. */
interface TableReference {
  readonly parsed: ReferenceStruct
  readonly text: string
  readonly span: [first: number, last: number] | undefined
}

/** Replaces each reference to a table, its bare name included. Those to columns that it lacks are left alone. */
function rewriteTable(table: Table, replace: (reference: TableReference, place: FormulaPlace) => string): Rewrite {
  const name = table.name.toLowerCase()
  return (formula, place) => {
    const isInside = place.tableName === table.name
    if (!formula.toLowerCase().includes(name) && !(isInside && formula.includes('['))) return formula
    const tokens = tokenizeFormula(formula)
    const mayBeLocal = tokens.some(({ type, value }) => type === 'func' && /^(_xlfn\.)?(let|lambda)$/i.test(value))
    const isDeclared = (i: number): boolean =>
      mayBeLocal && /^[(,],$/.test(`${tokens[i - 1]?.value}${tokens[i + 1]?.value}`)
    const shadowed = tokens.some(({ value }, i) => sameName(value, name) && isDeclared(i) && declares(tokens, i))
    const texts = tokens.map(({ type, value: text }) => {
      const isBare = type === 'range_named' && sameName(text, name) && !shadowed
      const parsed = isBare ? { table: text } : type === 'structured' ? parseStructRef(text) : undefined
      if (!parsed || !(parsed.table ? sameName(parsed.table, name) : isInside) || isExternal(parsed)) return text
      const [first, last = first] = (parsed.columns ?? []).map((column) => columnIndex(table, column))
      if (first === undefined || last === undefined) return replace({ parsed, text, span: undefined }, place)
      if (first < 0 || last < 0) return text
      return replace({ parsed, text, span: [Math.min(first, last), Math.max(first, last)] }, place)
    })
    return texts.join('')
  }
}

function isExternal({ context = [] }: ReferenceStruct): boolean {
  return context.length > 1 || context.some((scope) => /\.xl\w+$|^\d+$/i.test(scope))
}

/** Whether the token is an argument of LET or LAMBDA itself, and not of a call inside it. */
function declares(tokens: readonly { value: string }[], index: number): boolean {
  for (let i = index, depth = 0; i > 0; i--) {
    depth += Number(tokens[i]?.value === ')') - Number(tokens[i]?.value === '(')
    if (depth < 0) return /^(_xlfn\.)?(let|lambda)$/i.test(tokens[i - 1]?.value ?? '')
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
    const columns = parsed.columns?.length === 1 ? [names[0]] : names
    const written = stringifyStructRef({ ...parsed, columns }, { thisRow: /#This Row/i.test(text) })
    // Excel needs inner brackets around a lone name that could be read as something else.
    const isBareColumn = columns.length === 1 && !parsed.sections?.length
    return isBareColumn && /^\s|\s$|[,:]/.test(names[0]) ? `${written.replace('[', '[[')}]` : written
  })
}

export function loseTable(table: Table): Rewrite {
  return rewriteTable(table, () => '#REF!')
}

/** Turns references to a table into the ranges that they stand for. */
export function convertToRanges(table: Table): Rewrite {
  const { area, headerRow, totalsRow } = table
  const [dataTop, dataBottom] = dataRowsOf(table)
  return rewriteTable(table, ({ parsed, span = [0, area.right - area.left] }, place) => {
    const has = (section: string): boolean => parsed.sections?.includes(section) ?? false
    const thisRow = has('this row')
    const data = has('all') || has('data') || !parsed.sections?.length
    const header = headerRow && (has('all') || has('headers'))
    const totals = totalsRow && (has('all') || has('totals'))
    if (!thisRow && !data && !header && !totals) return '#REF!'
    const top = thisRow ? place.row : header ? area.top : data ? dataTop : area.bottom
    const bottom = thisRow ? place.row : totals ? area.bottom : data ? dataBottom : area.top
    const [left, right] = [area.left + span[0], area.left + span[1]]
    const shape = top === bottom && left === right ? 'cell' : 'area'
    const fixed = { fixedTop: !thisRow, fixedBottom: !thisRow, fixedLeft: true, fixedRight: true }
    return formatSheetPrefix(table.sheet.name) + formatWrittenRange({ top, bottom, left, right, shape, ...fixed })
  })
}
