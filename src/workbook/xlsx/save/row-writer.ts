import type { Sheet } from '../../store/sheet.js'
import type { FileCell, FileRow } from '../cells/file-rows.js'
import { withLine } from '../cells/lines.js'
import { readAttribute, withAttribute } from '../xml/attributes.js'
import type { CellWriter } from './cell-writer.js'
import type { LineMap } from './line-map.js'
import { addressedCell } from './ordered-rows.js'

/** Writes the rows of a sheet. Those that are right as the file has them are passed on as they are. */
export class RowWriter {
  /** Some row is not as the file has it. */
  changed = false

  constructor(
    private readonly sheet: Sheet,
    private readonly prefix: string,
    private readonly columns: LineMap,
    private readonly cells: CellWriter,
  ) {}

  /** Notes a row of the file that was deleted. */
  drop(source: FileRow): void {
    this.changed = true
    for (const cell of source.cells) this.cells.drop(cell)
  }

  /** `source` is the file's row that is now at `row`. `unsaved` has the columns to compare with it, ascending. */
  write(row: number, source: FileRow | undefined, unsaved: readonly number[]): string {
    const { sheet, prefix, cells } = this
    const shifted = sheet.edits.length > 0
    const placed = source ? this.placeCells(source) : []
    const written: (string | FileCell)[] = []
    let changed = !!source && (source.row !== row || placed.length !== source.cells.length)
    let [first, last] = [Infinity, -1]
    for (let i = 0, j = 0; i < placed.length || j < unsaved.length;) {
      const next = placed[i]
      const fileColumn = next ? (this.columns.place(next.column) ?? 0) : Infinity
      const column = Math.min(fileColumn, unsaved[j] ?? Infinity)
      const cell = fileColumn === column ? placed[i++] : undefined
      const isUnsaved = unsaved[j] === column && ++j > 0
      const markup =
        source && cell && !isUnsaved && !shifted
          ? cells.untouched(source, cell)
          : cells.write(row, column, source, cell)
      if (markup === '' && !cell) continue
      changed ||= markup !== undefined
      written.push(markup ?? cell ?? '')
      if (markup !== '') [first, last] = [Math.min(first, column), column]
    }
    const old = source?.attributes ?? ''
    const line = sheet.rowLines.get(row)
    let attributes = shifted || line?.edited || !source ? withLine(old, line) : old
    if (!changed && attributes === old) {
      if (!source) return ''
      if (source.hasAddresses && placed === source.cells) return source.markup
    } else this.changed = true
    if (source?.row !== row || !source.hasAddresses)
      attributes = ` r="${row + 1}"${withAttribute(attributes, 'r', undefined)}`
    let content = ''
    for (const cell of written) content += typeof cell === 'string' ? cell : source ? addressedCell(source, cell) : ''
    content += source?.otherChildren ?? ''
    const start = `<${prefix}row${withSpans(attributes, first, last)}`
    return content === '' ? `${start}/>` : `${start}>${content}</${prefix}row>`
  }

  /** The cells that are left, one to a column and in the order of their new columns. */
  private placeCells({ cells }: FileRow): readonly FileCell[] {
    let previous = -1
    const inOrder = cells.every((cell) => {
      const column = this.columns.place(cell.column) ?? -1
      return previous < (previous = column)
    })
    if (inOrder) return cells
    const byColumn = new Map<number, FileCell>()
    for (const cell of cells) {
      const column = this.columns.place(cell.column)
      if (column === undefined) this.cells.drop(cell)
      // Reading takes the later of two cells with one address, unless that is empty.
      else if (!byColumn.has(column) || cell.value !== undefined || cell.formula) byColumn.set(column, cell)
    }
    return [...byColumn].sort(([a], [b]) => a - b).map(([, cell]) => cell)
  }
}

/** `spans` is a hint of the columns that a row uses. It may say too much, but not too little. */
function withSpans(attributes: string, first: number, last: number): string {
  const spans = last < 0 ? undefined : readAttribute(attributes, 'spans')
  if (spans === undefined) return attributes
  const [from = NaN, to = NaN] = spans.split(':').map(Number)
  return from <= first + 1 && to >= last + 1
    ? attributes
    : withAttribute(attributes, 'spans', `${first + 1}:${last + 1}`)
}
