import type { WorkbookCapabilities } from '../plan/capabilities.js'
import { structuralOpKinds } from './edits/op-kinds.js'
import { functionNames } from '../evaluate/function-names.js'

export const contentOpKinds = ['setCellValue', 'setCellFormula', 'clearCell'] as const
export const formatOpKinds = [
  'setCellFormat',
  'upsertCellStyle',
  'upsertCellNumberFormat',
  'setStyleRange',
  'setFormatRange',
] as const

/** What the embedded workbook can do. */
export const embeddedCapabilities: WorkbookCapabilities = Object.freeze({
  engine: 'embedded',
  ops: Object.freeze([...contentOpKinds, ...formatOpKinds, ...structuralOpKinds]),
  functions: functionNames,
  structuredReferences: true,
  spills: true,
})
