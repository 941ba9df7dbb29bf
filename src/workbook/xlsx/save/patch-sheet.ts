import { areaContains, formatArea, WHOLE_SHEET } from '../../../grid/address.js'
import { firstIndexWhere } from '../../../grid/search.js'
import type { Sheet } from '../../store/sheet.js'
import type { FileRow } from '../cells/file-rows.js'
import type { Package } from '../package/package.js'
import { areaOf } from '../read/worksheet.js'
import type { RowFacts } from '../sheet-part.js'
import type { XmlElement } from '../xml/element.js'
import { zipText, type ZipEntry } from '../zip/entry.js'
import { CellWriter } from './cell-writer.js'
import type { SaveContext } from './context.js'
import { FormulaWriter } from './formula-writer.js'
import { CellRows, LineMap } from './line-map.js'
import { regroupedRows, rowsOf, type Places } from './ordered-rows.js'
import { RowWriter } from './row-writer.js'
import { isUnsaved, type Survey } from './survey.js'

/** No XML can hold this, so it can mark the place of the rows. */
const ROWS = '<\0>'

export interface SheetToSave {
  readonly sheet: Sheet
  readonly part: string
  readonly rows: RowFacts
  readonly survey: Survey
}

/** The sheet's part with its changes; undefined if they come to nothing. */
export function patchSheet(parts: Package, toSave: SheetToSave, context: SaveContext): ZipEntry | undefined {
  const { sheet, part, rows: facts, survey } = toSave
  const tree = parts.tree(part)
  const { prefix } = tree.root.child('sheetData') ?? tree.root
  const wholeLines = sheet.edits.filter(({ within }) => !within)
  const [places, columns] = [new LineMap(wholeLines, 'row'), new LineMap(wholeLines, 'column')]
  const cellRows = new CellRows(sheet.edits)
  const stays = (row: number, column: number): boolean =>
    cellRows.place(row, column) === row && columns.place(column) === column
  const formulas = new FormulaWriter(sheet, prefix, facts.masters, stays, context)
  const cells = new CellWriter(sheet, part, prefix, formulas, context)
  const rows = new RowWriter(sheet, prefix, columns, cells)
  // Rows stream past, unless their order is not the file's or cells have moved between them.
  const streams = facts.inOrder && places.keepsOrder && wholeLines.length === sheet.edits.length
  const canSkip = sheet.edits.length === 0 && formulas.keepsAllGroups
  const needsCells = (row: number): boolean => !canSkip || includes(survey.rows, row) || includes(survey.lines, row)
  const newPlaces: Places = { row: (row) => places.place(row), cell: ({ row, column }) => cellRows.place(row, column) }
  const fileRows = streams
    ? rowsOf(parts.scan(part), needsCells)
    : regroupedRows(parts, part, newPlaces, (cell) => cells.drop(cell))
  rows.changed = !streams && sheet.edits.length > 0
  const [head = '', tail = ''] = parts.temporarily(() => {
    updateDimension(tree.root, toSave)
    tree.root.ensure('sheetData').setNodes([ROWS])
    return tree.toString().split(ROWS)
  })
  const entry = zipText(part, (write) => {
    write(head)
    mergeRows(sheet, survey.lines, fileRows, streams ? places : new LineMap([], 'row'), rows, write)
    write(tail)
  })
  return rows.changed || parts.isChanged(part) ? entry : undefined
}

function includes(ascending: readonly number[], row: number): boolean {
  return ascending[firstIndexWhere(ascending, (other) => other >= row)] === row
}

function updateDimension(worksheet: XmlElement, { sheet, survey: { bounds } }: SheetToSave): void {
  const dimension = worksheet.ensure('dimension')
  const old = sheet.edits.length === 0 ? areaOf(dimension) : undefined
  if (!old || (bounds && !areaContains(old, bounds))) dimension.set('ref', bounds ? formatArea(bounds) : 'A1')
}

/** Walks down the file's rows, the sheet's unsaved cells and its unsaved lines together. */
function mergeRows(
  sheet: Sheet,
  lines: readonly number[],
  fileRows: Iterable<FileRow>,
  places: LineMap,
  rows: RowWriter,
  write: (text: string) => void,
): void {
  const sources = fileRows[Symbol.iterator]()
  let source: FileRow | undefined
  let sourceRow = Infinity
  const advance = (): void => {
    for (let next = sources.next(); !next.done; next = sources.next()) {
      const place = places.place(next.value.row)
      if (place !== undefined) {
        ;[source, sourceRow] = [next.value, place]
        return
      }
      rows.drop(next.value)
    }
    sourceRow = Infinity
  }
  let line = 0
  const writeRow = (row: number, unsaved: readonly number[]): void => {
    write(rows.write(row, row === sourceRow ? source : undefined, unsaved))
    if (row === sourceRow) advance()
    if (row === lines[line]) line++
  }
  const writeRowsAbove = (limit: number): void => {
    for (let row; (row = Math.min(sourceRow, lines[line] ?? Infinity)) < limit;) writeRow(row, [])
  }

  advance()
  const shifted = sheet.edits.length > 0
  let current = -1
  let unsaved: number[] = []
  sheet.forEachCell(WHOLE_SHEET, (row, column, chunk, offset) => {
    if (!shifted && !isUnsaved(chunk, offset)) return
    if (row !== current) {
      if (current >= 0) writeRow(current, unsaved)
      writeRowsAbove(row)
      ;[current, unsaved] = [row, []]
    }
    unsaved.push(column)
  })
  if (current >= 0) writeRow(current, unsaved)
  writeRowsAbove(Infinity)
}
