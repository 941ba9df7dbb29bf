/**
 * Adapters for the engines of bilig.
 *
 * @module sheetplan/bilig
 */
import { createRunAdapter, type WorkbookAdapter, type WorkbookAdapterOptions } from '../../adapter/index.js'
import { createBiligDriver } from './core-driver.js'
import type { BiligEngine, WorkPaperEngine } from './types.js'
import { createWorkPaperDriver } from './workpaper-driver.js'

export { biligCapabilities, workPaperCapabilities } from './capabilities.js'
export type { BiligEngine, WorkPaperEngine } from './types.js'

/**
 * Runs plans on a `SpreadsheetEngine` of `@bilig/core`.
 *
 * @example
 * ```ts no-run
 * import { evaluate } from 'sheetplan/analysis'
 * import { createBiligAdapter, type BiligEngine } from 'sheetplan/bilig'
 *
 * declare const engine: BiligEngine
 * const adapter = createBiligAdapter(engine)
 * console.log(await evaluate(adapter, { set: { Rate: 0.05 }, get: ['Payment'] }))
 * ```
 */
export function createBiligAdapter(engine: BiligEngine, options?: WorkbookAdapterOptions): WorkbookAdapter {
  return createRunAdapter(createBiligDriver(engine), options)
}

/**
 * Runs plans on a `WorkPaper` of `@bilig/headless`.
 *
 * @example
 * ```ts no-run
 * import { evaluate } from 'sheetplan/analysis'
 * import { createWorkPaperAdapter, type WorkPaperEngine } from 'sheetplan/bilig'
 *
 * declare const workPaper: WorkPaperEngine
 * const adapter = createWorkPaperAdapter(workPaper)
 * console.log(await evaluate(adapter, { set: { Rate: 0.05 }, get: ['Payment'] }))
 * ```
 */
export function createWorkPaperAdapter(workPaper: WorkPaperEngine, options?: WorkbookAdapterOptions): WorkbookAdapter {
  return createRunAdapter(createWorkPaperDriver(workPaper), options)
}
