import { createRunAdapter, type WorkbookAdapter, type WorkbookAdapterOptions } from '../../adapter/index.js'
import { createHyperFormulaDriver } from './driver.js'
import type { HyperFormulaEngine } from './types.js'

export { hyperFormulaCapabilities } from './capabilities.js'
export type { HyperFormulaEngine } from './types.js'

/** Runs plans on a `HyperFormula` instance. */
export function createHyperFormulaAdapter(
  engine: HyperFormulaEngine,
  options?: WorkbookAdapterOptions,
): WorkbookAdapter {
  return createRunAdapter(createHyperFormulaDriver(engine), options)
}
