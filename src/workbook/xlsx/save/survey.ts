import { MAX_COLUMNS, MAX_ROWS, WHOLE_SHEET, type Area } from '../../../grid/address.js'
import { UNPROVEN } from '../../../grid/values.js'
import { NO_STYLE, type Chunk } from '../../store/column.js'
import { Flag, UNSAVED } from '../../store/flags.js'
import { isFilled, type Sheet } from '../../store/sheet.js'

/** What has to be known of a sheet before the first of its rows is written. */
export interface Survey {
  /** Its cells or rows may differ from the file's. */
  readonly unsaved: boolean
  /** Around all the cells that have content or a style. */
  readonly bounds: Area | undefined
  /** The rows with a cell for which `isUnsaved` holds, in ascending order. */
  readonly rows: readonly number[]
  /** In ascending order, the rows whose size, visibility or style may differ from the file's. */
  readonly lines: readonly number[]
}

/** Whether a cell may differ from the file's. One without a result may, since the file's would be out of date. */
export function isUnsaved(chunk: Chunk, offset: number): boolean {
  return ((chunk.flags[offset] ?? 0) & (UNSAVED | Flag.Pending)) !== 0 || chunk.values[offset] === UNPROVEN
}

/** Adds to `texts` the strings that were written into cells. */
export function surveySheet(sheet: Sheet, texts: Set<string>): Survey {
  const shifted = sheet.edits.length > 0
  const bounds = { top: MAX_ROWS, left: MAX_COLUMNS, bottom: -1, right: -1 }
  const rows: number[] = []
  let flagged = 0
  sheet.forEachCell(WHOLE_SHEET, (row, column, chunk, offset) => {
    if (isUnsaved(chunk, offset) && rows.at(-1) !== row) rows.push(row)
    if ((chunk.flags[offset] ?? 0) & UNSAVED) {
      flagged++
      const value = chunk.values[offset]
      if (typeof value === 'string' && !chunk.formulas?.[offset]) texts.add(value)
    }
    if (!isFilled(chunk, offset) && (chunk.styles?.[offset] ?? NO_STYLE) === NO_STYLE) return
    bounds.top = Math.min(bounds.top, row)
    bounds.left = Math.min(bounds.left, column)
    bounds.right = Math.max(bounds.right, column)
    bounds.bottom = row
  })
  const lines: number[] = []
  for (const [row, line] of sheet.rowLines) if (shifted || line.edited) lines.push(row)
  return {
    unsaved: shifted || flagged > 0 || lines.length > 0,
    bounds: bounds.bottom < 0 ? undefined : bounds,
    rows,
    lines: lines.sort((a, b) => a - b),
  }
}
