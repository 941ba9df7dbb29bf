import type { CellValue } from '../../grid/values.js'
import { CALC, NA, VALUE } from '../values/errors.js'
import { buildMatrix } from '../values/matrix.js'
import { isError, type Context, type Value } from '../values/value.js'
import { define, givesArray, type FunctionDefinition, type FunctionTable } from './definition.js'
import { textsIn } from './text.js'

/** Where each delimiter starts and ends, from the left. */
function delimitersIn(text: string, delimiters: readonly string[], ignoresCase: boolean): [number, number][] {
  const literals = delimiters.map((delimiter) => delimiter.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'))
  const matches = text.matchAll(new RegExp(literals.join('|'), ignoresCase ? 'gi' : 'g'))
  return Array.from(matches, (match) => [match.index, match.index + match[0].length])
}

function around(cut: (text: string, start: number, end: number) => string): FunctionDefinition {
  return define(
    'text whole [number] [logical] [number] [any]',
    (context, text, delimiter, number, ignoresCase = false, endCounts = 0, otherwise = NA) => {
      const delimiters = textsIn(context, delimiter)
      const instance = Math.floor(number ?? 1)
      if (isError(delimiters)) return delimiters
      const isTooShort = Math.abs(instance) > text.length || delimiters.every(({ length }) => length > text.length)
      if (instance === 0 || (number !== undefined && text !== '' && isTooShort)) return VALUE
      if (endCounts !== 0 && endCounts !== 1) return VALUE
      const edge = instance > 0 ? 0 : text.length
      if (delimiters.includes('')) return cut(text, edge, edge)
      const found = delimitersIn(text, delimiters, ignoresCase)
      if (instance < 0) found.reverse()
      if (endCounts) found.push([text.length - edge, text.length - edge])
      const place = found[Math.abs(instance) - 1]
      return place ? cut(text, ...place) : (otherwise ?? '')
    },
  )
}

function split(text: string, delimiters: readonly string[], ignoresCase: boolean, skipsEmpty: boolean): string[] {
  const found = delimiters.length > 0 ? delimitersIn(text, delimiters, ignoresCase) : []
  const pieces = [...found, [text.length]].map(([start], i) => text.slice(found[i - 1]?.[1] ?? 0, start))
  return skipsEmpty ? pieces.filter(Boolean) : pieces
}

function textSplit(
  context: Context,
  text: string,
  betweenColumns: Value | undefined,
  betweenRows: Value | undefined,
  skipsEmpty = false,
  ignoresCase = false,
  padding: CellValue = NA,
): Value {
  const across = betweenColumns === undefined ? [] : textsIn(context, betweenColumns)
  if (isError(across)) return across
  const down = betweenRows === undefined ? [] : textsIn(context, betweenRows)
  if (isError(down)) return down
  if (text === '' || across.length + down.length === 0 || [...across, ...down].includes('')) return VALUE
  const rows = split(text, down, ignoresCase, skipsEmpty)
    .map((row) => split(row, across, ignoresCase, skipsEmpty))
    .filter((row) => row.length > 0)
  const columns = rows.reduce((most, row) => Math.max(most, row.length), 0)
  return columns === 0 ? CALC : buildMatrix(rows.length, columns, (row, column) => rows[row]?.[column] ?? padding)
}

export const textSplittingFunctions: FunctionTable = {
  TEXTBEFORE: around((text, start) => text.slice(0, start)),
  TEXTAFTER: around((text, _, end) => text.slice(end)),
  TEXTSPLIT: define('text whole [whole] [logical] [logical] [any]', textSplit, givesArray),
}
