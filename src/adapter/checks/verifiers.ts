import type { CellValue } from '../../grid/values.js'
import type { WorkbookCheckResult } from '../../plan/checks/types.js'
import type { WorkbookRef } from '../../plan/refs/types.js'
import type { MaybePromise } from '../driver.js'

/** The workbook as the run has left it, before it is kept. */
export interface WorkbookVerifierContext {
  /** The value of the target's first cell; `null` with no target. */
  readonly value: CellValue
  /** The target's values, row by row. */
  readonly values: readonly (readonly CellValue[])[]
  /** The values of each of the check's `refs`, in the same order. */
  readonly refValues: readonly (readonly (readonly CellValue[])[])[]
  /** Reads any ref. */
  readonly read: (ref: WorkbookRef) => Promise<readonly (readonly CellValue[])[]>
}

/** A verifier's answer, with a reason for the error's message. */
export interface WorkbookVerdict {
  /** `planned` leaves the check without proof, which fails the run too. */
  readonly status: WorkbookCheckResult['status']
  /** What was found. */
  readonly message?: string
}

/** Proves custom checks of one kind. `true` passes the check, and `false` fails it. */
export type WorkbookVerifier = (
  check: WorkbookCheckResult,
  context: WorkbookVerifierContext,
) => MaybePromise<boolean | WorkbookCheckResult['status'] | WorkbookVerdict>
