import type { Book } from '../../store/book.js'
import type { CellContext } from '../cells/file-values.js'
import type { MetadataWriter } from './metadata-writer.js'
import type { StringTable } from './string-table.js'

/** What the sheets share during one save. */
export interface SaveContext {
  readonly book: Book
  readonly file: CellContext
  readonly strings: StringTable
  readonly metadata: MetadataWriter
  /** Formulas were added, removed or moved, so the calculation chain no longer lists them. */
  formulasMoved: boolean
}
