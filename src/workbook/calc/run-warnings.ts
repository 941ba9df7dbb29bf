import { formatArea } from '../../grid/address.js'
import { formatSheetArea } from '../../formula/sheet-names.js'
import type { WorkbookWarning } from '../../run/warnings.js'
import type { Cell } from './cell-map.js'

const MOST_LISTED = 1000

/** One warning for each cell, or array, up to a number that can be read; the rest are counted. */
export function warnAbout(code: string, cells: Iterable<[Cell, string]>): WorkbookWarning[] {
  const warnings: WorkbookWarning[] = []
  let unlisted = 0
  for (const [{ sheet, row, column }, remark] of cells) {
    if (warnings.length >= MOST_LISTED) {
      unlisted++
      continue
    }
    const area = { ...sheet.resultArea(row, column), sheetName: sheet.name }
    const message = `${formatSheetArea(area)} ${remark}.`
    warnings.push({ code, message, sheetName: sheet.name, address: formatArea(area) })
  }
  if (unlisted > 0) warnings.push({ code, message: `The same goes for ${unlisted} more cells.` })
  return warnings
}
