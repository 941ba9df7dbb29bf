import { SheetplanError } from '../grid/errors.js'
import { didYouMean, matchByName } from '../grid/matching.js'
import type { Book } from './store/book.js'
import type { Sheet } from './store/sheet.js'

/** The one sheet of cells that a caller means by a name. */
export function findSheet(book: Book, name: string): Sheet {
  const { sheets } = book.layout
  const [sheet, other] = matchByName(name, sheets, (candidate) => candidate.name)
  if (!sheet) {
    const near = didYouMean(
      name,
      sheets.map((candidate) => candidate.name),
    )
    throw new SheetplanError('sheet_not_found', `No sheet "${name}" in the workbook.${near}`)
  }
  if (other)
    throw new SheetplanError('ambiguous_ref', `"${name}" could be the sheet "${sheet.name}" or "${other.name}".`)
  return sheet
}
