/**
 * The adapter for Extable.
 *
 * @module sheetplan/extable
 */
import { createRunAdapter, type WorkbookAdapter } from '../../adapter/index.js'
import { createExtableDriver } from './driver.js'
import type { ExtableAdapterOptions, ExtableTable } from './types.js'

export { extableCapabilities } from './capabilities.js'
export type { ExtableAdapterOptions, ExtableTable } from './types.js'

/**
 * Runs plans on an `ExtableCore`, seen as one sheet with one table whose headers are in row 1.
 * In commit mode a run leaves its edits pending, for the app to commit.
 *
 * @example
 * ```ts no-run
 * import { findTable, readWorkbook } from 'sheetplan'
 * import { createExtableAdapter, type ExtableTable } from 'sheetplan/extable'
 *
 * declare const table: ExtableTable
 * const adapter = createExtableAdapter(table)
 * console.log(await readWorkbook(findTable({ headers: ['Item'] }), adapter))
 * ```
 */
export function createExtableAdapter(table: ExtableTable, options?: ExtableAdapterOptions): WorkbookAdapter {
  return createRunAdapter(createExtableDriver(table, options), options)
}
