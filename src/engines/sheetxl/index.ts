/**
 * The adapter for SheetXL. It has run only against a stand-in.
 *
 * @module sheetplan/sheetxl
 */
import { createRunAdapter, type WorkbookAdapter, type WorkbookAdapterOptions } from '../../adapter/index.js'
import { createSheetXLDriver } from './driver.js'
import type { SheetXLWorkbook } from './types.js'

export { sheetXLCapabilities } from './capabilities.js'
export type { SheetXLWorkbook } from './types.js'

/**
 * Runs plans on a `Workbook` of `@sheetxl/sdk` 0.7. It starts calculation if that is off, and sets no licence key.
 *
 * @example
 * ```ts no-run
 * import { evaluate } from 'sheetplan/analysis'
 * import { createSheetXLAdapter, type SheetXLWorkbook } from 'sheetplan/sheetxl'
 *
 * declare const workbook: SheetXLWorkbook
 * const adapter = createSheetXLAdapter(workbook)
 * console.log(await evaluate(adapter, { set: { Rate: 0.05 }, get: ['Payment'] }))
 * ```
 */
export function createSheetXLAdapter(workbook: SheetXLWorkbook, options?: WorkbookAdapterOptions): WorkbookAdapter {
  return createRunAdapter(createSheetXLDriver(workbook), options)
}
