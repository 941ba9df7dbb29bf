import type { WorkbookRunAdapter } from './adapter-types.js'
import { assertAdapter, withEnding } from './attempt.js'
import { errorsOf, refusal } from './failure.js'
import { settingsOf, type WorkbookRunGuards } from './options.js'
import type { WorkbookRunResult } from './result-types.js'
import { resultOf } from './run-plan.js'
import { linkOf } from './runtime.js'
import type { RunEnding } from './session.js'

/**
 * Reverses a done run, or fails with `undo_conflict` if its cells have changed since. The result may have been
 * through JSON. If it comes from another process, restoring a formula that reaches outside needs `allowExternal`.
 *
 * @example
 * ```ts
 * import { undoWorkbookRun } from 'sheetplan'
 * import { createWorkbook } from 'sheetplan/workbook'
 *
 * const book = await createWorkbook({ sheets: { Loan: [['Rate', 0.04]] } })
 * const result = await book.set({ Rate: 0.05 })
 * await undoWorkbookRun(result, book.adapter)
 * console.log(await book.get('Rate')) // 0.04
 * ```
 */
export async function undoWorkbookRun(
  result: WorkbookRunResult<unknown>,
  adapter: WorkbookRunAdapter,
  options: Pick<WorkbookRunGuards, 'allowExternal' | 'strict' | 'accept'> = {},
): Promise<WorkbookRunResult> {
  assertAdapter(adapter)
  const settings = settingsOf(options)
  const undo = result.status === 'done' ? result.undo : undefined
  const link = linkOf(adapter)
  let ending: RunEnding = {}
  try {
    if (!undo) throw refusal('undo_unavailable', 'Only a done run whose result has `undo` can be undone.')
    if (link) ending = await link.runtime.undo(undo, settings)
    else if (adapter.undo) await adapter.undo(undo)
    else throw refusal('undo_unavailable', 'This adapter has no undo method.')
  } catch (thrown) {
    ending = { errors: errorsOf(thrown, 'apply_failed') }
  }
  return resultOf(
    { errors: withEnding([], ending), checks: [], rolledBack: ending.rolledBack, warnings: ending.warnings },
    [],
  )
}
