import { describeChange, describeCheck } from '../plan/describe.js'
import { describeRef } from '../plan/refs/describe.js'
import type { WorkbookRunResult, WorkbookRunResultDescription } from './result-types.js'

/**
 * A run result as plain data that survives JSON unchanged.
 *
 * @example
 * ```ts
 * import { describeRunResult } from 'sheetplan'
 * import { createWorkbook } from 'sheetplan/workbook'
 *
 * const book = await createWorkbook({ sheets: { Loan: [['Rate', 0.04]] } })
 * console.log(describeRunResult(await book.set({ Rate: 0.05 })).status) // done
 * ```
 */
export function describeRunResult(result: WorkbookRunResult): WorkbookRunResultDescription {
  const checks = result.checks.map(describeCheck)
  const described =
    result.status === 'done'
      ? { ...result, checks, changed: result.changed.map(describeChange) }
      : {
          ...result,
          checks,
          errors: result.errors.map((error) => ({
            ...error,
            target: error.target && describeRef(error.target),
            check: error.check && describeCheck(error.check),
          })),
        }
  // What an adapter or an engine gave may hold undefined members or a negative zero.
  return JSON.parse(JSON.stringify(described)) as WorkbookRunResultDescription
}
