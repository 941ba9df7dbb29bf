import { formatColumn, MAX_COLUMNS, MAX_ROWS, parseColumn, type Area } from './address.js'
import { unquoteSheetName } from './sheet-names.js'

/** An A1 range as written in a formula, with the `$` of each edge. */
export interface WrittenRange extends Area {
  readonly shape: 'cell' | 'area' | 'rows' | 'columns'
  readonly fixedTop: boolean
  readonly fixedLeft: boolean
  readonly fixedBottom: boolean
  readonly fixedRight: boolean
}

/** A range in a formula, or the sheet prefix of a name. */
export interface FormulaReference {
  /** As written, with its `!`; empty on the formula's own sheet. */
  readonly prefix: string
  /** Unquoted. Undefined with no prefix and for another workbook. */
  readonly sheetName: string | undefined
  /** The far end of a 3-D reference such as `Jan:Dec!A1`. */
  readonly lastSheetName: string | undefined
  readonly external: boolean
  readonly range: WrittenRange | undefined
}

/** Formula text cut into its references and the untouched text between them. */
export type FormulaParts = readonly (string | FormulaReference)[]

const nameCharacter = String.raw`[\w.\\?\u00a1-\uffff]`
const cell = String.raw`\$?[A-Za-z]{1,3}\$?\d{1,7}`
const endOfRange = String.raw`(?!${nameCharacter}|[(!\[])`
const anyRange = String.raw`(?:${cell}(?::${cell})?|\$?[A-Za-z]{1,3}:\$?[A-Za-z]{1,3}|\$?\d{1,7}:\$?\d{1,7})${endOfRange}`
const sheets = String.raw`(?:(?!${cell}:)${nameCharacter}+:)?${nameCharacter}+`
const anyPrefix = String.raw`(?:'(?:[^']|'')+'|\[[^\[\]]+\](?:${sheets})?|${sheets})!`

// Rewriting must keep every other character, in any formula that a file holds. The parser's tokenizer cuts
// file paths, `[1]!Name` and `#REF!A1` apart, so references are found here with one pattern.
const scanner = new RegExp(
  [
    String.raw`"(?:[^"]|"")*"`,
    String.raw`#[A-Za-z/0_]+[!?](?:${anyRange})?`,
    `(${anyPrefix})(${anyRange})?`,
    `(${anyRange})`,
    String.raw`\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\]`,
    `${nameCharacter}+`,
  ].join('|'),
  'gs',
)

export function splitReferences(formula: string): FormulaParts {
  const parts: (string | FormulaReference)[] = []
  let copied = 0
  scanner.lastIndex = 0
  for (let match; (match = scanner.exec(formula));) {
    const prefix = match[1] ?? ''
    const rangeText = match[2] ?? match[3]
    const range = rangeText === undefined ? undefined : parseWrittenRange(rangeText)
    if (!range && prefix === '') continue
    if (match.index > copied) parts.push(formula.slice(copied, match.index))
    parts.push(referenceTo(prefix, range))
    copied = range ? scanner.lastIndex : match.index + prefix.length
  }
  if (copied < formula.length) parts.push(formula.slice(copied))
  return parts
}

export function joinReferences(parts: FormulaParts): string {
  let text = ''
  for (const part of parts) {
    text += typeof part === 'string' ? part : part.prefix + (part.range ? formatWrittenRange(part.range) : '')
  }
  return text
}

function referenceTo(prefix: string, range: WrittenRange | undefined): FormulaReference {
  if (prefix === '') return { prefix, sheetName: undefined, lastSheetName: undefined, external: false, range }
  const scope = unquoteSheetName(prefix.slice(0, -1))
  // No sheet name may hold a bracket or a path separator.
  const external = /[[\\/]/.test(scope)
  const [sheetName, lastSheetName] = external || scope === '' ? [] : scope.split(':')
  return { prefix, sheetName, lastSheetName, external, range }
}

const cornerSyntax = /^(?:(\$?)([A-Za-z]+))?(?:(\$?)(\d+))?$/

/** One end of a range. A whole row has no column, and a whole column no row. */
interface Corner {
  readonly row: number | undefined
  readonly column: number | undefined
  readonly fixedRow: boolean
  readonly fixedColumn: boolean
}

function parseCorner(text: string): Corner | undefined {
  const match = cornerSyntax.exec(text)
  if (!match) return undefined
  const row = match[4] === undefined ? undefined : Number(match[4]) - 1
  const column = match[2] === undefined ? undefined : parseColumn(match[2])
  return { row, column, fixedRow: match[3] === '$', fixedColumn: match[1] === '$' }
}

/** Reads `$A1`, `A1:B$2`, `A:B` or `1:2`; undefined off the grid, where such text is a name. */
export function parseWrittenRange(text: string): WrittenRange | undefined {
  const colon = text.indexOf(':')
  const a = parseCorner(colon < 0 ? text : text.slice(0, colon))
  const b = colon < 0 ? a : parseCorner(text.slice(colon + 1))
  if (!a || !b) return undefined
  const allRows = a.row === undefined || b.row === undefined
  const allColumns = a.column === undefined || b.column === undefined
  const top = allRows ? 0 : Math.min(a.row, b.row)
  const bottom = allRows ? MAX_ROWS - 1 : Math.max(a.row, b.row)
  const left = allColumns ? 0 : Math.min(a.column, b.column)
  const right = allColumns ? MAX_COLUMNS - 1 : Math.max(a.column, b.column)
  if (top < 0 || bottom >= MAX_ROWS || right >= MAX_COLUMNS) return undefined
  return {
    top,
    left,
    bottom,
    right,
    shape: a.column === undefined ? 'rows' : a.row === undefined ? 'columns' : colon < 0 ? 'cell' : 'area',
    fixedTop: allRows || (a.row === top ? a : b).fixedRow,
    fixedLeft: allColumns || (a.column === left ? a : b).fixedColumn,
    fixedBottom: allRows || (a.row === top ? b : a).fixedRow,
    fixedRight: allColumns || (a.column === left ? b : a).fixedColumn,
  }
}

/** The range as it reads when its formula is copied by `rows` and `columns`; `#REF!` if that leaves the grid. */
export function formatWrittenRange(range: WrittenRange, rows = 0, columns = 0): string {
  const top = range.fixedTop ? range.top : range.top + rows
  const bottom = range.fixedBottom ? range.bottom : range.bottom + rows
  const left = range.fixedLeft ? range.left : range.left + columns
  const right = range.fixedRight ? range.right : range.right + columns
  if (Math.min(top, bottom, left, right) < 0) return '#REF!'
  if (Math.max(top, bottom) >= MAX_ROWS || Math.max(left, right) >= MAX_COLUMNS) return '#REF!'
  const start = formatCorner(range.shape, top, range.fixedTop, left, range.fixedLeft)
  if (range.shape === 'cell') return start
  return `${start}:${formatCorner(range.shape, bottom, range.fixedBottom, right, range.fixedRight)}`
}

function formatCorner(
  shape: WrittenRange['shape'],
  row: number,
  fixedRow: boolean,
  column: number,
  fixedColumn: boolean,
): string {
  const letters = shape === 'rows' ? '' : fixedColumn ? `$${formatColumn(column)}` : formatColumn(column)
  return shape === 'columns' ? letters : `${letters}${fixedRow ? '$' : ''}${row + 1}`
}

/** The cells that a range covers when its formula is copied by `rows` and `columns`. May lie off the grid. */
export function copiedArea(range: WrittenRange, rows: number, columns: number): Area {
  const top = range.fixedTop ? range.top : range.top + rows
  const bottom = range.fixedBottom ? range.bottom : range.bottom + rows
  const left = range.fixedLeft ? range.left : range.left + columns
  const right = range.fixedRight ? range.right : range.right + columns
  return {
    top: Math.min(top, bottom),
    left: Math.min(left, right),
    bottom: Math.max(top, bottom),
    right: Math.max(left, right),
  }
}
