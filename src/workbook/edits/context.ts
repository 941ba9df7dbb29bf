import type { CellContent } from '../../grid/values.js'
import type { ChangeNotices } from '../calc/change-notices.js'
import type { Book } from '../store/book.js'
import type { XlsxDocument } from '../xlsx/document.js'

/** What an edit works on. Every change goes through `book.journal`, so an edit may throw at any point. */
export interface EditContext {
  readonly book: Book
  readonly document: XlsxDocument
  readonly notices: ChangeNotices
  readonly ignoreProtection: boolean
}

/** New content for one cell. */
export interface CellWrite {
  readonly row: number
  readonly column: number
  readonly content: CellContent
}
