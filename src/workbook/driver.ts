import type { DriverCell, DriverFormat, WorkbookDriver, WorkbookLayout } from '../adapter/driver.js'
import type { SheetArea } from '../grid/address.js'
import { embeddedCapabilities } from './capabilities.js'
import { findSheet } from './find-sheet.js'
import type { OpenDocument } from './open-document.js'
import type { Book, Layout } from './store/book.js'
import { Flag } from './store/flags.js'
import { isFilled } from './store/sheet.js'
import type { XlsxDocument } from './xlsx/document.js'

/** The embedded workbook as one more engine of the shared runtime. */
export function createEmbeddedDriver(open: OpenDocument): WorkbookDriver {
  const { document } = open
  const { book } = document
  return {
    capabilities: embeddedCapabilities,
    workbook: open,
    batchesDeletes: true,
    describe: () => ({ dateSystem: book.dateSystem, revision: open.revision, ...describeLayout(book.layout) }),
    read: (area, only) => readCells(book, area, only),
    readFormats: (area) => readFormats(document, area),
    readMerges: (sheetName) => findSheet(book, sheetName).merges,
    vet: (ops) => open.withEditor((editor) => editor.vet(ops), ops),
    checkpoint: () => book.journal.checkpoint(),
    apply: (ops) =>
      open.withEditor((editor) => {
        open.noteChange()
        editor.apply(ops)
      }, ops),
    recalculate: () =>
      open.withEditor(({ calculator }) => {
        const warnings = [...calculator.recalculate(), ...document.warnings()]
        book.journal.close()
        return warnings
      }),
  }
}

const descriptions = new WeakMap<Layout, WorkbookLayout>()

function describeLayout(layout: Layout): WorkbookLayout {
  let description = descriptions.get(layout)
  if (!description) {
    description = {
      sheetNames: layout.sheets.map((sheet) => sheet.name),
      names: layout.names.map(({ name, formula, scope }) => ({ name, formula, scope: scope?.name })),
      tables: layout.tables.map(({ name, sheet, area, columns, headerRow, totalsRow }) => ({
        name,
        area: { sheetName: sheet.name, top: area.top, left: area.left, bottom: area.bottom, right: area.right },
        columnNames: columns.map((column) => column.name),
        columnFormulas: columns.map((column) => column.formula),
        headerRow,
        totalsRow,
      })),
    }
    descriptions.set(layout, description)
  }
  return description
}

function readCells(book: Book, area: SheetArea, only: 'text' | 'formulas' | undefined): DriverCell[] {
  const cells: DriverCell[] = []
  findSheet(book, area.sheetName).forEachCell(area, (row, column, chunk, offset) => {
    const value = chunk.values[offset] ?? null
    const formula = chunk.formulas?.[offset]
    if (only === 'text' ? typeof value !== 'string' : only === 'formulas' ? !formula : !isFilled(chunk, offset)) return
    const spilled = ((chunk.flags[offset] ?? 0) & Flag.Spilled) !== 0
    cells.push({ row, column, value, formula: formula?.textAt(row, column), spilled })
  })
  return cells
}

function readFormats({ book, styles }: XlsxDocument, area: SheetArea): DriverFormat[] {
  const sheet = findSheet(book, area.sheetName)
  const known = new Map<number, DriverFormat>()
  const formats: DriverFormat[] = []
  for (let row = area.top; row <= area.bottom; row++) {
    for (let column = area.left; column <= area.right; column++) {
      const style = sheet.shownStyle(row, column)
      let format = known.get(style)
      if (!format)
        known.set(style, (format = { numberFormat: styles.numberFormat(style), style: styles.cellStyle(style) }))
      formats.push(format)
    }
  }
  return formats
}
