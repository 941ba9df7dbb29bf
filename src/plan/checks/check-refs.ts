import type { WorkbookRef } from '../refs/types.js'
import type { WorkbookCheckResult } from './types.js'

/** The refs that a check reads. */
export function refsOfCheck({ target, refs = [], expectation }: WorkbookCheckResult): WorkbookRef[] {
  return [...(target ? [target] : []), ...refs, ...(expectation && 'other' in expectation ? [expectation.other] : [])]
}
