import { formatAddress } from '../../../grid/address.js'
import { markupIn, scanRows, seekSheetData, type FileCell, type FileRow } from '../cells/file-rows.js'
import type { Package } from '../package/package.js'
import { withAttribute } from '../xml/attributes.js'
import { XmlScanner } from '../xml/scanner.js'
import type { LineMap } from './line-map.js'

interface HeldRow {
  attributes: string
  content: string
}

/** A cell as the file has it, but with its address stated. */
export function addressedCell(source: FileRow, cell: FileCell): string {
  const markup = markupIn(source, cell.start, cell.end)
  return cell.hasAddress ? markup : markup.replace(/^<[^\s/>]+/, `$& r="${formatAddress(cell.row, cell.column)}"`)
}

export function rowsOf(scanner: XmlScanner, needsCells?: (row: number) => boolean): Iterable<FileRow> {
  return seekSheetData(scanner) ? scanRows(scanner, needsCells) : []
}

/** The rows of a part in the order of their new places. They stream past, unless that order is not the file's. */
export function orderedRows(parts: Package, part: string, inOrder: boolean, places: LineMap): Iterable<FileRow> {
  const rows = rowsOf(parts.scan(part))
  if (inOrder && places.keepsOrder) return rows
  // Rows are held as text and scanned again, which takes a fraction of the room of their cells.
  const held = new Map<number, HeldRow>()
  const hold = (row: number): HeldRow => {
    let found = held.get(row)
    if (!found) held.set(row, (found = { attributes: '', content: '' }))
    return found
  }
  for (const source of rows) {
    const own = hold(source.row)
    own.attributes = source.attributes
    const cells = source.cells.map((cell) => {
      if (cell.row === source.row) return addressedCell(source, cell)
      hold(cell.row).content += addressedCell(source, cell)
      return ''
    })
    own.content += cells.join('') + source.otherChildren
  }
  const name = `${parts.xml(part).prefix}row`
  function* pieces(): Generator<string> {
    yield '<sheetData>'
    const sorted = [...held].sort(([a], [b]) => (places.place(a) ?? -1) - (places.place(b) ?? -1))
    for (const [row, { attributes, content }] of sorted) {
      yield `<${name}${withAttribute(attributes, 'r', row + 1)}>${content}</${name}>`
    }
    yield '</sheetData>'
  }
  return rowsOf(new XmlScanner(pieces(), part, parts.allowance))
}
