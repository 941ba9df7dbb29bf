import type { CellValue } from '../grid/values.js'
import type { WorkbookRef } from '../plan/refs/types.js'
import type { WorkbookRunAdapter } from './adapter-types.js'
import { assertAdapter } from './attempt.js'
import { refsIn, valuesOfReadbacks, withValues } from './ref-values.js'
import { linkOf } from './runtime.js'

/** `Refs` with each ref replaced by what it holds. */
export type WorkbookValues<Refs> = Refs extends WorkbookRef
  ? Refs['kind'] extends 'label'
    ? CellValue
    : Refs['kind'] extends 'table' | 'column' | 'rows'
      ? CellValue[][]
      : CellValue | CellValue[][]
  : Refs extends object
    ? { -readonly [Key in keyof Refs]: WorkbookValues<Refs[Key]> }
    : Refs

/**
 * The values behind refs, in the shape in which the refs were given. A range, name or label of one cell gives its
 * value, and any other ref gives rows. Throws a `SheetplanError` for a ref that does not resolve.
 *
 * @example
 * ```ts
 * import { findByLabel, readWorkbook } from 'sheetplan'
 * import { createWorkbook } from 'sheetplan/workbook'
 *
 * const book = await createWorkbook({ sheets: { Loan: [['Rate', 0.04]] } })
 * console.log(await readWorkbook({ rate: findByLabel({ label: 'Rate' }) }, book.adapter)) // { rate: 0.04 }
 * ```
 */
export async function readWorkbook<Refs>(refs: Refs, adapter: WorkbookRunAdapter): Promise<WorkbookValues<Refs>> {
  assertAdapter(adapter)
  const targets = refsIn(refs)
  const link = linkOf(adapter)
  const nothing = { commands: [], ops: [], changed: [], checks: [] }
  const plan = { modelName: 'readWorkbook', actionName: 'read', refs, refsUsed: targets, ...nothing }
  const readings =
    link && adapter.read === link.stages.read
      ? await link.runtime.readRefs(targets)
      : valuesOfReadbacks(targets, await adapter.read?.(targets, plan))
  return withValues(refs, targets, readings) as WorkbookValues<Refs>
}
