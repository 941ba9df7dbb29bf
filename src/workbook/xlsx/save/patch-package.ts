import { SheetplanError } from '../../../grid/errors.js'
import type { Book } from '../../store/book.js'
import type { Sheet } from '../../store/sheet.js'
import type { OpenedPackage } from '../package/open.js'
import type { FileState } from '../read/workbook.js'
import { requestRecalculation } from '../recalculation-request.js'
import { NO_ROWS } from '../sheet-part.js'
import type { ZipEntry } from '../zip/entry.js'
import type { SaveContext } from './context.js'
import { MetadataWriter } from './metadata-writer.js'
import { patchSheet, type SheetToSave } from './patch-sheet.js'
import { StringTable } from './string-table.js'
import { surveySheet } from './survey.js'

export interface PatchedPackage {
  /** The parts that were changed, added or removed. */
  readonly changed: string[]
  /** By name, the parts that were written by streaming, and so are not as their trees say. */
  readonly rewritten: ReadonlyMap<string, ZipEntry>
}

function holdsAny(sheet: Sheet, state: 'pending' | 'unproven'): boolean {
  return sheet.columns.some((column) => column !== undefined && column[state] > 0)
}

/** Brings the parts in step with the book. The caller reverses that afterwards, so each save starts from the file. */
export function patchPackage(
  book: Book,
  opened: OpenedPackage,
  file: FileState,
  outdatedCaches: readonly string[],
): PatchedPackage {
  const { parts, workbookPart } = opened
  const { sheets } = book.layout
  if (sheets.length === 0)
    throw new SheetplanError('invalid_workbook_data', 'A workbook with no sheets cannot be saved.')
  const texts = new Set<string>()
  const toSave = sheets.flatMap((sheet): SheetToSave | [] => {
    const { name: part, rows = NO_ROWS } = file.sheetParts.get(sheet) ?? {}
    return sheet.hasCells && part !== undefined ? { sheet, part, rows, survey: surveySheet(sheet, texts) } : []
  })
  const changed = new Set(parts.changedNames())
  const rewritten = new Map<string, ZipEntry>()
  if (changed.size === 0 && !toSave.some(({ survey }) => survey.unsaved)) return { changed: [], rewritten }

  const present = new Set(sheets)
  const context: SaveContext = {
    book,
    file: file.cells,
    strings: new StringTable(file.cells.strings, texts),
    metadata: new MetadataWriter(opened, file.cells.metadata),
    formulasMoved: [...file.sheetParts.keys()].some((sheet) => !present.has(sheet)),
  }
  for (const one of toSave) {
    const { sheet, part, survey } = one
    if (!survey.unsaved && !changed.has(part) && !holdsAny(sheet, 'pending') && !holdsAny(sheet, 'unproven')) continue
    const entry = patchSheet(parts, one, context)
    if (entry) rewritten.set(part, entry)
  }
  const strings = context.strings.write(opened)
  if (strings) rewritten.set(strings.name, strings)
  if (changed.size === 0 && rewritten.size === 0) return { changed: [], rewritten }

  if (context.formulasMoved)
    for (const chain of parts.related(workbookPart, 'calcChain')) parts.removePart(workbookPart, chain)
  const missing = (['unproven', 'pending'] as const).find((state) => sheets.some((sheet) => holdsAny(sheet, state)))
  requestRecalculation(parts.xml(workbookPart), outdatedCaches.length > 0 ? 'unproven' : missing, outdatedCaches)
  return { changed: [...new Set([...rewritten.keys(), ...parts.changedNames()])].sort(), rewritten }
}
