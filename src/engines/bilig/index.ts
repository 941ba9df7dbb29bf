import { createRunAdapter, type WorkbookAdapter, type WorkbookAdapterOptions } from '../../adapter/index.js'
import { createBiligDriver } from './core-driver.js'
import type { BiligEngine, WorkPaperEngine } from './types.js'
import { createWorkPaperDriver } from './workpaper-driver.js'

export { biligCapabilities, workPaperCapabilities } from './capabilities.js'
export type { BiligEngine, WorkPaperEngine } from './types.js'

/** Runs plans on a `SpreadsheetEngine` of `@bilig/core`. */
export function createBiligAdapter(engine: BiligEngine, options?: WorkbookAdapterOptions): WorkbookAdapter {
  return createRunAdapter(createBiligDriver(engine), options)
}

/** Runs plans on a `WorkPaper` of `@bilig/headless`. */
export function createWorkPaperAdapter(workPaper: WorkPaperEngine, options?: WorkbookAdapterOptions): WorkbookAdapter {
  return createRunAdapter(createWorkPaperDriver(workPaper), options)
}
