import { formatAddress } from '../../../grid/address.js'
import { markupIn, scanRows, seekSheetData, type FileCell, type FileRow } from '../cells/file-rows.js'
import type { Package } from '../package/package.js'
import { withAttribute } from '../xml/attributes.js'
import { XmlScanner } from '../xml/scanner.js'

interface HeldRow {
  attributes: string
  content: string
  /** Its children other than cells. */
  tail: string
}

/** A cell as the file has it, but with its address stated. */
export function addressedCell(source: FileRow, cell: FileCell): string {
  const markup = markupIn(source, cell.start, cell.end)
  return cell.hasAddress ? markup : markup.replace(/^<[^\s/>]+/, `$& r="${formatAddress(cell.row, cell.column)}"`)
}

export function rowsOf(scanner: XmlScanner, needsCells?: (row: number) => boolean): Iterable<FileRow> {
  return seekSheetData(scanner) ? scanRows(scanner, needsCells) : []
}

/** Where the rows of a file are now, and its cells, which may have left their rows. Undefined for what is deleted. */
export interface Places {
  row(row: number): number | undefined
  cell(cell: FileCell): number | undefined
}

/** The rows of a part, put together anew in their new places and order. Cells keep the address that the file has. */
export function regroupedRows(
  parts: Package,
  part: string,
  places: Places,
  drop: (cell: FileCell) => void,
): Iterable<FileRow> {
  // Rows are held as text and scanned again, which takes a fraction of the room of their cells.
  const held = new Map<number, HeldRow>()
  const hold = (row: number): HeldRow => {
    let found = held.get(row)
    if (!found) held.set(row, (found = { attributes: '', content: '', tail: '' }))
    return found
  }
  for (const source of rowsOf(parts.scan(part))) {
    for (const cell of source.cells) {
      const row = places.cell(cell)
      if (row === undefined) drop(cell)
      else hold(row).content += addressedCell(source, cell)
    }
    const row = places.row(source.row)
    if (row === undefined) continue
    hold(row).attributes = source.attributes
    hold(row).tail = source.otherChildren
  }
  const name = `${parts.xml(part).prefix}row`
  function* pieces(): Generator<string> {
    yield '<sheetData>'
    for (const [row, { attributes, content, tail }] of [...held].sort(([a], [b]) => a - b)) {
      yield `<${name}${withAttribute(attributes, 'r', row + 1)}>${content}${tail}</${name}>`
    }
    yield '</sheetData>'
  }
  return rowsOf(new XmlScanner(pieces(), part, parts.allowance))
}
