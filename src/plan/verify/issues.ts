import type { WorkbookRefDescription } from '../refs/types.js'
import type { ActionIdentity } from '../types.js'

/** The codes of the issues that `verifyPlan` finds. */
export const workbookPlanIssueCodes = Object.freeze([
  'invalid_action_input',
  'duplicate_ref',
  'command_target_not_resolved',
  'formula_input_not_resolved',
  'invalid_formula',
  'change_target_not_resolved',
  'check_status_not_planned',
  'check_target_not_resolved',
  'check_ref_not_resolved',
  'check_expectation_input_not_resolved',
  'invalid_check_expectation_formula',
  'invalid_workbook_op',
  'op_target_mismatch',
  'missing_concrete_op',
  'missing_workbook_op',
] as const)

/** One of `workbookPlanIssueCodes`. */
export type WorkbookPlanIssueCode = (typeof workbookPlanIssueCodes)[number]

/**
 * Whether a value is one of `workbookPlanIssueCodes`.
 *
 * @example
 * ```ts
 * import { isWorkbookPlanIssueCode } from 'sheetplan'
 *
 * console.log(isWorkbookPlanIssueCode('duplicate_ref')) // true
 * ```
 */
export function isWorkbookPlanIssueCode(value: unknown): value is WorkbookPlanIssueCode {
  return workbookPlanIssueCodes.includes(value as WorkbookPlanIssueCode)
}

/** Something that keeps a plan from running. */
export interface WorkbookPlanIssue {
  /** What kind of fault it is. */
  readonly code: WorkbookPlanIssueCode
  /** The fault in words. */
  readonly message: string
  /** Where in the plan, such as `commands[0].target`. */
  readonly path: string
  /** The ref at fault. */
  readonly ref?: WorkbookRefDescription
}

/** What `verifyPlan` found. */
export interface WorkbookPlanVerification extends ActionIdentity {
  /** `valid` when there are no issues. */
  readonly status: 'valid' | 'invalid'
  /** In the order input, refs, commands, changes, checks. */
  readonly issues: readonly WorkbookPlanIssue[]
}
