/**
 * Models, plans and runs. Loads no engine and no xlsx code.
 *
 * @module sheetplan
 */

export type { CellRangeRef } from './grid/address.js'
export { SheetplanError } from './grid/errors.js'
export type { CellContent, CellError, CellFormula, CellValue, DateInput, LiteralInput } from './grid/values.js'

export { collectWorkbookRefs } from './plan/refs/collect.js'
export { describeRef } from './plan/refs/describe.js'
export { find, findByLabel, findColumn, findName, findRange, findRows, findTable } from './plan/refs/selectors.js'
export { isWorkbookRef } from './plan/refs/shapes.js'
export type {
  WorkbookColumnRef,
  WorkbookColumnSelector,
  WorkbookCompareOperator,
  WorkbookFindNamespace,
  WorkbookFindWorkbook,
  WorkbookLabelRef,
  WorkbookLabelSelector,
  WorkbookNameRef,
  WorkbookRangeRef,
  WorkbookRangeSelector,
  WorkbookRef,
  WorkbookRefDescription,
  WorkbookRowFilter,
  WorkbookRowsRef,
  WorkbookRowsSelector,
  WorkbookTableRef,
  WorkbookTableSelector,
  WorkbookTarget,
  WorkbookTextRef,
} from './plan/refs/types.js'

export { formula } from './plan/formulas/formula.js'
export type {
  WorkbookFormulaExpression,
  WorkbookFormulaNamespace,
  WorkbookFormulaOperand,
  WorkbookRawFormulaOptions,
} from './plan/formulas/types.js'

export { check } from './plan/checks/check.js'
export type {
  WorkbookCheckExpectation,
  WorkbookCheckExpectationDescription,
  WorkbookCheckNamespace,
  WorkbookCheckResult,
  WorkbookCustomCheckOptions,
  WorkbookReadbackCheckOptions,
  WorkbookValueCheckOptions,
} from './plan/checks/types.js'

export { normalizeWorkbookActionInputDescription } from './plan/input/description.js'
export type {
  WorkbookActionInput,
  WorkbookActionInputDescription,
  WorkbookActionInputDescriptionKind,
} from './plan/input/types.js'

export { defineModel, describeModel, inspectModel } from './plan/models/define-model.js'
export { buildWorkbookActionPlan, planWorkbookAction } from './plan/models/plan-action.js'
export { planEdit, type WorkbookSetting } from './plan/models/plan-edit.js'
export type {
  WorkbookEdit,
  WorkbookEditWorkbook,
  WorkbookAction,
  WorkbookActionConfig,
  WorkbookActionContext,
  WorkbookActionDefinition,
  WorkbookActionInspection,
  WorkbookActionWorkbook,
  WorkbookCheckContext,
  WorkbookCheckWorkbook,
  WorkbookModel,
  WorkbookModelConfig,
  WorkbookModelDescription,
  WorkbookModelWorkbook,
} from './plan/models/types.js'

export type {
  WorkbookActionCommand,
  WorkbookAddOpOptions,
  WorkbookChangeSummary,
  WorkbookCopyOptions,
  WorkbookFormatOptions,
  WorkbookSortKey,
} from './plan/commands/types.js'
export { describePlan, describePlanResult } from './plan/describe.js'
export { parsePlan, serializePlan, type WorkbookParsePlanOptions } from './plan/json/plan-json.js'
export type {
  WorkbookActionPlan,
  WorkbookActionPlanDescription,
  WorkbookActionPlanResult,
  WorkbookActionPlanResultDescription,
  WorkbookPlanError,
  WorkbookPlanLimits,
} from './plan/types.js'

export {
  isWorkbookPlanIssueCode,
  workbookPlanIssueCodes,
  type WorkbookPlanIssue,
  type WorkbookPlanIssueCode,
  type WorkbookPlanVerification,
} from './plan/verify/issues.js'
export {
  verifyModel,
  type WorkbookModelActionVerification,
  type WorkbookModelVerification,
  type WorkbookModelVerificationOptions,
} from './plan/verify/verify-model.js'
export { verifyPlan } from './plan/verify/verify-plan.js'

export type { WorkbookCapabilities } from './plan/capabilities.js'
export { describeRuntimeRequirements } from './plan/requirements/describe-requirements.js'
export { checkRuntimeSupport } from './plan/requirements/support.js'
export type {
  WorkbookRuntimeCapability,
  WorkbookRuntimeMaterialization,
  WorkbookRuntimeRequirement,
  WorkbookRuntimeRequirements,
  WorkbookRuntimeSupport,
  WorkbookSupportIssue,
} from './plan/requirements/types.js'

export { isEngineOp, isEngineOpBatch, isEngineOps, isWorkbookOp } from './plan/ops/guards.js'
export type {
  CellStyle,
  CellStylePatch,
  EngineOp,
  EngineOpBatch,
  WorkbookOp,
  WorkbookOpBatch,
  WorkbookTxn,
} from './plan/ops/types.js'

export * from './run/index.js'
