export type {
  WorkbookCellReadback,
  WorkbookRunAdapter,
  WorkbookRunApplyResult,
  WorkbookRunReadback,
  WorkbookRuntimePreview,
} from './adapter-types.js'
export {
  isWorkbookReadbackIssueCode,
  isWorkbookRunErrorCode,
  workbookReadbackIssueCodes,
  workbookRunErrorCodes,
  type WorkbookReadbackIssueCode,
  type WorkbookRunErrorCode,
} from './codes.js'
export { describeRunResult } from './describe-result.js'
export type { WorkbookRunGuards, WorkbookRunOptions } from './options.js'
export { readWorkbook, type WorkbookValues } from './read-workbook.js'
export { verifyWorkbookReadbacks } from './readbacks.js'
export type {
  WorkbookAppliedSummary,
  WorkbookAppliedSummaryDescription,
  WorkbookCellChange,
  WorkbookDoneResult,
  WorkbookPlanPreview,
  WorkbookReadbackIssue,
  WorkbookReadbackVerification,
  WorkbookRunError,
  WorkbookRunResult,
  WorkbookRunResultDescription,
  WorkbookUndoRef,
  WorkbookUndoRefDescription,
} from './result-types.js'
export { previewWorkbookPlan, runWorkbookAction, runWorkbookPlan } from './run-plan.js'
export { undoWorkbookRun } from './undo-run.js'
export type { WorkbookWarning } from './warnings.js'
