import type { WorkbookCapabilities } from '../../plan/capabilities.js'
import { formatOpKinds } from '../shared/formats.js'
import { axisOpKinds, cellOpKinds, nameOpKinds, sheetOpKinds, tableOpKinds } from '../shared/writes.js'

export const structureOpKinds = [...sheetOpKinds, ...axisOpKinds, ...nameOpKinds, ...tableOpKinds] as const

/** What Formulon can do. The adapter of an early version, which only lists tables, leaves out the table ops. */
export const formulonCapabilities: WorkbookCapabilities = {
  engine: 'formulon',
  ops: [...cellOpKinds, ...formatOpKinds, ...structureOpKinds],
  functions: null,
  structuredReferences: true,
  spills: true,
}
