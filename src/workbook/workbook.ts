import { createRunAdapter, type WorkbookAdapter } from '../adapter/index.js'
import { enqueue } from '../adapter/queue.js'
import { limitFrom } from '../grid/limits.js'
import type { CellValue } from '../grid/values.js'
import { audit, type WorkbookAudit } from './calc/audit.js'
import { createEmbeddedDriver } from './driver.js'
import type { OpenDocument } from './open-document.js'
import { readRange } from './read-range.js'

/** A workbook in memory. Its methods wait for runs that are under way, so they never see half of one. */
export interface Workbook {
  /** Runs plans on this workbook. */
  readonly adapter: WorkbookAdapter
  /** The names of its sheets, in order. */
  readonly sheetNames: readonly string[]
  /** Rows of values for a range such as `'P&L'!A1:B2`, a defined name or a table. */
  read(range: string): Promise<CellValue[][]>
  /** Rows of formula text without a leading `=`, and `null` where a cell has no formula. */
  readFormulas(range: string): Promise<(string | null)[][]>
  /** Calculates everything on the side, and compares that with the results that the workbook holds. */
  audit(): Promise<WorkbookAudit>
  /** The parts of the file, such as `xl/worksheets/sheet1.xml`, that saving would change, add or remove. */
  changedParts(): Promise<string[]>
  /** The workbook as a file of the kind that it was opened from. It stays open. */
  save(): Promise<Uint8Array<ArrayBuffer>>
}

/** `original` is what saving gives for as long as nothing has changed. */
export function workbookOf(open: OpenDocument, original?: Uint8Array): Workbook {
  const { document, options } = open
  const { book } = document
  const maxFilledCells = limitFrom(options, 'maxFilledCells')
  const unchanged = (): Uint8Array | undefined => (open.revision === 0 ? original : undefined)
  return {
    adapter: createRunAdapter(createEmbeddedDriver(open), options),
    get sheetNames() {
      return book.layout.sheets.map((sheet) => sheet.name)
    },
    read: (range) =>
      enqueue(open, () =>
        readRange(book, range, maxFilledCells, (sheet, row, column) => sheet.provenValue(row, column)),
      ),
    readFormulas: (range) =>
      enqueue(open, () =>
        readRange(
          book,
          range,
          maxFilledCells,
          (sheet, row, column) => sheet.formula(row, column)?.textAt(row, column) ?? null,
        ),
      ),
    audit: () => enqueue(open, () => open.withEditor(({ calculator }) => audit(calculator))),
    changedParts: () => enqueue(open, () => (unchanged() ? [] : document.changedParts())),
    // A copy, since the document goes on reading from the bytes that it was given.
    save: () => enqueue(open, () => new Uint8Array(unchanged() ?? document.save())),
  }
}
