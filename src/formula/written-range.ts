import {
  formatColumn,
  heightOf,
  MAX_COLUMNS,
  MAX_ROWS,
  parseColumn,
  widthOf,
  type Area,
  type SheetArea,
} from '../grid/address.js'
import { formatSheetPrefix } from './sheet-names.js'

/** An A1 range as written in a formula, with the `$` of each edge. */
export interface WrittenRange extends Area {
  readonly shape: 'cell' | 'area' | 'rows' | 'columns'
  readonly fixedTop: boolean
  readonly fixedLeft: boolean
  readonly fixedBottom: boolean
  readonly fixedRight: boolean
  /** Set for a range that leaves out blank lines at an end: `.:`, `:.` or `.:.`. */
  readonly trim?: string | undefined
}

/** Every edge has its `$`. */
export const FIXED = { fixedTop: true, fixedLeft: true, fixedBottom: true, fixedRight: true } as const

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

/** Reads `$A1`, `A1:B$2`, `A:B`, `A:.B` or `1:2`; undefined off the grid, where such text is a name. */
export function parseWrittenRange(text: string): WrittenRange | undefined {
  const colon = text.indexOf(':')
  const from = colon > 0 && text[colon - 1] === '.' ? colon - 1 : colon
  const to = colon > 0 && text[colon + 1] === '.' ? colon + 2 : colon + 1
  const a = parseCorner(colon < 0 ? text : text.slice(0, from))
  const b = colon < 0 ? a : parseCorner(text.slice(to))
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
    trim: to - from > 1 ? text.slice(from, to) : undefined,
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
  return `${start}${range.trim ?? ':'}${formatCorner(range.shape, bottom, range.fixedBottom, right, range.fixedRight)}`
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

/** `$A$1:$B$2`, with its sheet unless that is `ownSheet`. As a `range`, one cell is `$A$1:$A$1`, which can grow. */
export function formatFixedArea(area: SheetArea, ownSheet?: string, as?: 'range'): string {
  const range = formatWrittenRange({
    ...area,
    ...FIXED,
    shape: as || heightOf(area) * widthOf(area) > 1 ? 'area' : 'cell',
  })
  return area.sheetName === ownSheet ? range : formatSheetPrefix(area.sheetName) + range
}
