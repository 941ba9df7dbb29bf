import type { CellContent } from '../../grid/values.js'
import type { FormulaForm } from '../../plan/ops/record-types.js'
import type { Cell } from '../calc/cell-map.js'
import type { ChangeNotices } from '../calc/change-notices.js'
import type { Book } from '../store/book.js'
import type { XlsxDocument } from '../xlsx/document.js'

/** What an edit works on. Every change goes through `book.journal`, so an edit may throw at any point. */
export interface EditContext {
  readonly book: Book
  readonly document: XlsxDocument
  readonly notices: ChangeNotices
  readonly ignoreProtection: boolean
  /** What the text of a cell's formula does not tell, if there is any such thing. */
  formOf(cell: Cell): FormulaForm | undefined
}

/** New content for one cell. */
export interface CellWrite {
  readonly row: number
  readonly column: number
  readonly content: CellContent
  /** How a formula is to be held, if not as if it were typed. */
  readonly form?: FormulaForm | undefined
}
