import { biligCapabilities, workPaperCapabilities } from '../engines/bilig/capabilities.js'
import { extableCapabilities } from '../engines/extable/capabilities.js'
import { formulonCapabilities } from '../engines/formulon/capabilities.js'
import { gridSheetCapabilities } from '../engines/gridsheet/capabilities.js'
import { hyperFormulaCapabilities } from '../engines/hyperformula/capabilities.js'
import { sheetXLCapabilities } from '../engines/sheetxl/capabilities.js'
import type { WorkbookCapabilities } from '../plan/capabilities.js'
import { embeddedCapabilities } from '../workbook/capabilities.js'

/** The capabilities of every engine that has an adapter here. */
export const knownEngines: readonly WorkbookCapabilities[] = [
  embeddedCapabilities,
  biligCapabilities,
  workPaperCapabilities,
  formulonCapabilities,
  sheetXLCapabilities,
  hyperFormulaCapabilities,
  gridSheetCapabilities,
  extableCapabilities,
]
