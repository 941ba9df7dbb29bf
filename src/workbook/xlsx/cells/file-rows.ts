import { MAX_COLUMNS, MAX_ROWS, parseAddress } from '../../../grid/address.js'
import { damaged } from '../errors.js'
import { decodeXstring, unescapeText } from '../xml/escape.js'
import type { XmlScanner } from '../xml/scanner.js'
import { readStringItem } from './shared-strings.js'

/** An `<f>` element. */
export interface FileFormula {
  /** Empty for a member of a shared formula. */
  readonly text: string
  readonly attributes: string
  /** Its `t`, such as `shared`. */
  readonly type: string | undefined
  /** Its `si`. */
  readonly group: string | undefined
}

/** A `<c>` element. Positions count from the start of the part. */
export class FileCell {
  hasAddress = false
  style = 0
  type = 'n'
  cellMetadata: string | undefined = undefined
  valueMetadata: string | undefined = undefined
  /** The markup of the attributes and of the children that have no meaning here. */
  otherAttributes = ''
  otherChildren = ''
  formula: FileFormula | undefined = undefined
  /** The text of `<v>`, or of an inline string. */
  value: string | undefined = undefined
  isInline = false
  /** Its inline string has formats of its own. */
  isRich = false
  end = 0
  formulaStart = 0
  formulaEnd = 0
  valueStart = 0
  valueEnd = 0

  constructor(
    public row: number,
    public column: number,
    readonly start: number,
  ) {}
}

/** A `<row>` element. */
export interface FileRow {
  readonly row: number
  readonly attributes: string
  readonly cells: FileCell[]
  /** Children other than cells. */
  readonly otherChildren: string
  readonly markup: string
  /** Where `markup` starts in the part. */
  readonly start: number
  /** It and all its cells state their addresses, so it means the same wherever it stands. */
  readonly hasAddresses: boolean
}

export function markupIn(row: FileRow, start: number, end: number): string {
  return row.markup.slice(start - row.start, end - row.start)
}

/** Moves just past the start tag of `<sheetData>`; false, at the end of the part, if there is none. */
export function seekSheetData(scanner: XmlScanner): boolean {
  for (let token; (token = scanner.next()) !== 'end';) {
    if (token === 'open' && scanner.localName === 'sheetData' && scanner.depth <= 2) return true
  }
  return false
}

/**
 * Reads the rows of the `<sheetData>` just opened, one at a time, through its end tag. A row for which
 * `needsCells` is false may come without them, and unchecked.
 */
export function* scanRows(scanner: XmlScanner, needsCells?: (row: number) => boolean): Generator<FileRow> {
  if (scanner.selfClosing) return
  let previous = -1
  while (scanner.nextChild()) {
    if (scanner.localName !== 'row') {
      scanner.skip()
      continue
    }
    const row = scanRow(scanner, previous + 1, needsCells)
    previous = row.row
    yield row
  }
}

function scanRow(scanner: XmlScanner, nextRow: number, needsCells?: (row: number) => boolean): FileRow {
  const { start, attributes, selfClosing } = scanner
  scanner.keepFrom = start
  const number = scanner.attribute('r')
  let row = number === undefined ? nextRow : Number(number) - 1
  if (!Number.isInteger(row) || row < 0 || row >= MAX_ROWS) {
    throw damaged(`${scanner.part} has a row numbered ${number ?? row + 1}, but rows go from 1 to ${MAX_ROWS}`)
  }
  const cells: FileCell[] = []
  let [hasAddresses, otherChildren, column] = [number !== undefined, '', 0]
  const isDone = selfClosing || (hasAddresses && needsCells?.(row) === false && scanner.leap())
  while (!isDone) {
    let cell = matchUsualCell(scanner)
    if (!cell && !scanner.nextChild()) break
    if (!cell && scanner.localName !== 'c') {
      otherChildren += scanner.readMarkup()
      continue
    }
    cell ??= scanCell(scanner, row, column)
    if (number === undefined && cells.length === 0) row = cell.row
    if (cells.push(cell) > 2 * MAX_COLUMNS) throw damaged(`row ${row + 1} of ${scanner.part} has too many cells`)
    hasAddresses &&= cell.hasAddress
    column = cell.column + 1
  }
  const markup = scanner.slice(start, scanner.end)
  scanner.keepFrom = Infinity
  return { row, attributes, cells, otherChildren, markup, start, hasAddresses }
}

/** A cell as nearly all writers spell it, with nothing in it that needs a second look. */
const usualCell =
  /<c r="([A-Z]{1,3}[1-9]\d{0,6})"(?: s="(\d{1,6})")?(?: t="([a-z]+)")?(?:\/>|>(?:(<f>([^<]*)<\/f>)|(<f( t="shared" si="(\d+)")\/>))?<v>([^<&\r]*)<\/v><\/c>)/y

/** What `scanCell` would give, several times faster. Undefined for any other markup. */
function matchUsualCell(scanner: XmlScanner): FileCell | undefined {
  const match = scanner.take(usualCell)
  if (!match) return undefined
  const cell = new FileCell(0, 0, scanner.start)
  place(cell, match[1] ?? '', scanner.part)
  cell.style = Number(match[2] ?? 0)
  cell.type = match[3] ?? 'n'
  cell.value = match[9]
  cell.end = scanner.end
  if (cell.value === undefined) return cell
  cell.valueEnd = cell.end - '</c>'.length
  cell.valueStart = cell.formulaEnd = cell.valueEnd - cell.value.length - '<v></v>'.length
  cell.formulaStart = cell.formulaEnd - (match[4] ?? match[6] ?? '').length
  if (match[5] !== undefined) {
    cell.formula = { text: formulaText(unescapeText(match[5])), attributes: '', type: undefined, group: undefined }
  } else if (match[7] !== undefined) cell.formula = { text: '', attributes: match[7], type: 'shared', group: match[8] }
  return cell
}

function scanCell(scanner: XmlScanner, row: number, column: number): FileCell {
  const cell = new FileCell(row, column, scanner.start)
  for (let i = 0; i < scanner.attributeCount; i++) {
    const name = scanner.attributeName(i)
    const value = scanner.attributeValue(i)
    if (name === 'r') place(cell, value, scanner.part)
    else if (name === 's') cell.style = Math.max(0, Number(value) | 0)
    else if (name === 't') cell.type = value
    else if (name === 'cm') cell.cellMetadata = value
    else if (name === 'vm') cell.valueMetadata = value
    else cell.otherAttributes += ` ${scanner.attributeMarkup(i)}`
  }
  if (cell.column >= MAX_COLUMNS) throw damaged(`row ${row + 1} of ${scanner.part} goes past column XFD`)
  for (const empty = scanner.selfClosing; !empty && scanner.nextChild();) {
    const { localName, start } = scanner
    if (localName === 'f') {
      cell.formula = scanFormula(scanner)
      cell.formulaStart = start
      cell.formulaEnd = scanner.end
    } else if (localName === 'is' || (localName === 'v' && !cell.isInline)) {
      cell.isInline = localName === 'is'
      const item = cell.isInline ? readStringItem(scanner) : { text: scanner.readText(), rich: false }
      cell.value = item.text
      cell.isRich = item.rich
      cell.valueStart = start
      cell.valueEnd = scanner.end
    } else if (localName === 'v') scanner.skip()
    else cell.otherChildren += scanner.readMarkup()
  }
  cell.end = scanner.end
  return cell
}

function place(cell: FileCell, address: string, part: string): void {
  const position = parseAddress(address)
  if (!position) throw damaged(`${part} has a cell at ${JSON.stringify(address.slice(0, 40))}, which is no address`)
  cell.row = position.row
  cell.column = position.column
  cell.hasAddress = true
}

function scanFormula(scanner: XmlScanner): FileFormula {
  const { attributes } = scanner
  const type = scanner.attribute('t')
  const group = type === 'shared' ? scanner.attribute('si') : undefined
  return { text: formulaText(scanner.readText()), attributes, type, group }
}

/** Some writers leave the `=` in. */
function formulaText(written: string): string {
  const text = decodeXstring(written).trim()
  return text.startsWith('=') ? text.slice(1) : text
}
