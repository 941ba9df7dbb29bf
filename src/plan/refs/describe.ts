import type { WorkbookRefDescription } from './types.js'

/**
 * A ref as plain data, without its helper functions.
 *
 * @example
 * ```ts
 * import { describeRef, findName } from 'sheetplan'
 *
 * console.log(JSON.stringify(describeRef(findName('Rate'))))
 * ```
 */
export function describeRef(ref: WorkbookRefDescription): WorkbookRefDescription {
  if (ref.kind !== 'column' && ref.kind !== 'rows') return { ...ref }
  const rows = ref.kind === 'column' && ref.rows
  return {
    ...ref,
    ...(ref.table && { table: describeRef(ref.table) }),
    ...(rows && { rows: describeRef(rows) }),
  } as WorkbookRefDescription
}
