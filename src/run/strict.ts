import type { WorkbookRunErrorCode } from './codes.js'
import type { WorkbookRunGuards } from './options.js'
import type { WorkbookRunError } from './result-types.js'
import type { WorkbookWarning } from './warnings.js'

/** The errors with which a strict run fails. `warnings` must be graded. */
export function errorsOfDoubts(
  warnings: readonly WorkbookWarning[],
  { strict = false, accept = [] }: WorkbookRunGuards,
): WorkbookRunError[] {
  const doubts = strict ? warnings.filter(({ code, severity }) => severity === 'doubt' && !accept.includes(code)) : []
  return doubts.map(({ code, message }) => ({
    // A driver may have doubts of its own.
    code: code as WorkbookRunErrorCode,
    message: `${message} If that is meant, add "${code}" to the option accept.`,
  }))
}
