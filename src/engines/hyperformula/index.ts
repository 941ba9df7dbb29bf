/**
 * The adapter for HyperFormula.
 *
 * @module sheetplan/hyperformula
 */
import { createRunAdapter, type WorkbookAdapter, type WorkbookAdapterOptions } from '../../adapter/index.js'
import { createHyperFormulaDriver } from './driver.js'
import type { HyperFormulaEngine } from './types.js'

export { hyperFormulaCapabilities } from './capabilities.js'
export type { HyperFormulaEngine } from './types.js'

/**
 * Runs plans on a `HyperFormula` instance.
 *
 * @example
 * ```ts no-run
 * import { evaluate } from 'sheetplan/analysis'
 * import { createHyperFormulaAdapter, type HyperFormulaEngine } from 'sheetplan/hyperformula'
 *
 * declare const engine: HyperFormulaEngine
 * const adapter = createHyperFormulaAdapter(engine)
 * console.log(await evaluate(adapter, { set: { Rate: 0.05 }, get: ['Payment'] }))
 * ```
 */
export function createHyperFormulaAdapter(
  engine: HyperFormulaEngine,
  options?: WorkbookAdapterOptions,
): WorkbookAdapter {
  return createRunAdapter(createHyperFormulaDriver(engine), options)
}
