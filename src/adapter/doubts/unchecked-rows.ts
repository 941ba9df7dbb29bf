import { formatSheetArea } from '../../formula/sheet-names.js'
import { SheetplanError } from '../../grid/errors.js'
import { refsOfCheck } from '../../plan/checks/check-refs.js'
import type { WorkbookCheckResult } from '../../plan/checks/types.js'
import { filterOf } from '../../plan/refs/collect.js'
import { refKey } from '../../run/readback-grids.js'
import { warningAt, type WorkbookWarning } from '../../run/warnings.js'
import { rowsOf } from '../cells/areas.js'
import type { RefReader } from '../checks/reader.js'

/** A check on filtered rows is about those that matched before the run. Call this once the run is applied. */
export async function warnOfUncheckedRows(
  checks: readonly WorkbookCheckResult[],
  reader: RefReader,
): Promise<WorkbookWarning[]> {
  const warnings: WorkbookWarning[] = []
  for (const check of checks) {
    if (check.kind === 'exists' || check.expectation?.kind === 'rowCount') continue
    for (const ref of refsOfCheck(check)) {
      const [filter, place] = [filterOf(ref), reader.sites?.places.get(refKey(ref))]
      if (!filter || !place || place instanceof SheetplanError || !place.table) continue
      const covered = new Set(rowsOf(place.areas))
      const missed = (await reader.rowsMatching(place.table, filter).catch(noRows)).filter((row) => !covered.has(row))
      const [row] = missed
      const subject = `The check "${check.message}"`
      if (row !== undefined) {
        const at = { ...place.table.area, top: row, bottom: row }
        const rows = formatSheetArea(at) + (missed.length > 1 ? ` and ${missed.length - 1} more rows` : '')
        warnings.push(
          warningAt(
            'rows_not_checked',
            at,
            `${subject} did not cover ${rows}, which only the run made one of the ${filter.label}. Check the whole column, or check in a later run.`,
          ),
        )
      } else if (covered.size === 0)
        warnings.push({
          code: 'rows_not_checked',
          message: `${subject} covered nothing, since there are no ${filter.label}.`,
        })
    }
  }
  return warnings
}

/** A filter that can no longer be evaluated selects nothing new. */
function noRows(thrown: unknown): number[] {
  if (thrown instanceof SheetplanError) return []
  throw thrown
}
