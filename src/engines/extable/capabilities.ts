import type { WorkbookCapabilities } from '../../plan/capabilities.js'

/** What Extable can do: values and rows of one table. Its computed columns are read, and belong to the schema. */
export const extableCapabilities: WorkbookCapabilities = {
  engine: 'extable',
  ops: ['setCellValue', 'clearCell', 'insertRows', 'deleteRows'],
  functions: [],
  structuredReferences: false,
  spills: false,
}
