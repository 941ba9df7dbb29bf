import type { WorkbookCapabilities } from '../../plan/capabilities.js'
import { axisOpKinds, cellOpKinds, nameOpKinds, sheetOpKinds } from '../shared/writes.js'
import { functionNames } from './functions.js'

export const structureOpKinds = [...sheetOpKinds, ...axisOpKinds, ...nameOpKinds] as const

/** What HyperFormula can do. It has no tables, number formats or styles. */
export const hyperFormulaCapabilities: WorkbookCapabilities = {
  engine: 'hyperformula',
  ops: [...cellOpKinds, ...structureOpKinds],
  functions: functionNames,
  structuredReferences: false,
  spills: true,
}
