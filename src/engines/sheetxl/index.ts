import { createRunAdapter, type WorkbookAdapter, type WorkbookAdapterOptions } from '../../adapter/index.js'
import { createSheetXLDriver } from './driver.js'
import type { SheetXLWorkbook } from './types.js'

export { sheetXLCapabilities } from './capabilities.js'
export type { SheetXLWorkbook } from './types.js'

/** Runs plans on a `Workbook` of `@sheetxl/sdk` 0.7. It starts calculation if that is off, and sets no licence key. */
export function createSheetXLAdapter(workbook: SheetXLWorkbook, options?: WorkbookAdapterOptions): WorkbookAdapter {
  return createRunAdapter(createSheetXLDriver(workbook), options)
}
