import { isCellError, isLiteral } from '../grid/values.js'
import { describeCheck } from '../plan/describe.js'
import { canonicalJson } from '../plan/json/canonical.js'
import { isWorkbookOp } from '../plan/ops/guards.js'
import type { WorkbookCheckResult } from '../plan/checks/types.js'
import type { WorkbookOp } from '../plan/ops/types.js'
import type { ActionIdentity } from '../plan/types.js'
import type { WorkbookRunReadback } from './adapter-types.js'
import { isWorkbookRunErrorCode } from './codes.js'
import { refusal, RunFailure } from './failure.js'
import type { WorkbookRunError, WorkbookUndoRef } from './result-types.js'

type Fields = Partial<Record<string, unknown>>
type Test = (value: unknown) => boolean

const isObject = (value: unknown): value is Fields => typeof value === 'object' && !!value && !Array.isArray(value)
const isText: Test = (value) => typeof value === 'string'
const isValue: Test = (value) => isLiteral(value) || isCellError(value)
const isFormula: Test = (value) => value === null || isText(value)
// `findIndex` visits holes, which `every` would skip.
const isListOf = (value: unknown, test: Test): value is unknown[] =>
  Array.isArray(value) && value.findIndex((item) => !test(item)) < 0
const isGridOf = (rows: unknown, test: Test): boolean =>
  isListOf(rows, (row) => isListOf(row, test) && row.length === (rows as unknown[][])[0]?.length)

function demand(holds: boolean, path: string, expected: string): asserts holds {
  if (!holds) throw refusal('invalid_runtime_result', `The adapter's ${path} must be ${expected}.`, path)
}

export function opsOfPreview(preview: unknown, plan: ActionIdentity): readonly WorkbookOp[] {
  demand(isObject(preview), 'preview', 'an object')
  for (const key of ['modelName', 'actionName'] as const) {
    demand(preview[key] === plan[key], `preview.${key}`, JSON.stringify(plan[key]))
  }
  demand(isListOf(preview.requirements, isObject), 'preview.requirements', 'a list of requirements')
  demand(isListOf(preview.materializedOps, isWorkbookOp), 'preview.materializedOps', 'a list of valid ops')
  return [...preview.materializedOps] as WorkbookOp[]
}

/** Throws the errors of a failed `apply`. */
export function undoOfApply(result: unknown): WorkbookUndoRef | undefined {
  demand(isObject(result), 'apply', 'an object')
  const { status, errors = [], undo } = result
  demand(status === 'applied' || status === 'failed', 'apply.status', '"applied" or "failed"')
  demand(isListOf(errors, isObject), 'apply.errors', 'a list of errors')
  for (const [i, { code, message }] of (errors as Fields[]).entries()) {
    demand(isText(message), `apply.errors[${i}].message`, 'text')
    demand(isWorkbookRunErrorCode(code), `apply.errors[${i}].code`, `a run error code (for "${String(message)}")`)
  }
  if (errors.length > 0) throw new RunFailure(errors as WorkbookRunError[])
  if (status === 'failed') throw refusal('apply_failed', 'The adapter could not apply the plan, and gave no reason.')
  if (undo === undefined) return undefined
  demand(isObject(undo), 'apply.undo', 'an object')
  demand(isText(undo.id) && undo.id !== '', 'apply.undo.id', 'text')
  demand(undo.ops === undefined || isListOf(undo.ops, isWorkbookOp), 'apply.undo.ops', 'a list of valid ops')
  return undo as unknown as WorkbookUndoRef
}

function demandCell({ value, formula }: Fields, path: string): void {
  demand(value === undefined || isValue(value), `${path}.value`, 'a cell value')
  demand(formula === undefined || isFormula(formula), `${path}.formula`, 'text or null')
}

export function readbacksOfRead(readbacks: unknown): readonly WorkbookRunReadback[] {
  demand(Array.isArray(readbacks), 'read', 'a list of readbacks')
  for (const [i, readback] of (readbacks as unknown[]).entries()) {
    const path = `read[${i}]`
    demand(isObject(readback), path, 'an object')
    const { target, values = [], formulas = [], cells = [], rowCount = 0 } = readback
    demand(isObject(target) && isText(target.kind) && isText(target.id), `${path}.target`, 'a ref')
    demandCell(readback, path)
    demand(isGridOf(values, isValue), `${path}.values`, 'equally long rows of cell values')
    demand(isGridOf(formulas, isFormula), `${path}.formulas`, 'equally long rows of text or null')
    demand(Number.isInteger(rowCount), `${path}.rowCount`, 'a whole number')
    demand(isListOf(cells, isObject), `${path}.cells`, 'a list of cells')
    for (const [j, cell] of (cells as Fields[]).entries()) {
      for (const key of ['sheetName', 'address']) demand(isText(cell[key]), `${path}.cells[${j}].${key}`, 'text')
      demandCell(cell, `${path}.cells[${j}]`)
    }
  }
  return readbacks as WorkbookRunReadback[]
}

/** Hands `verify` copies of the checks, and takes nothing from its answer but their statuses. */
export async function callVerifier(
  checks: readonly WorkbookCheckResult[],
  verify: (copies: WorkbookCheckResult[]) => unknown,
): Promise<WorkbookCheckResult[]> {
  const copies = checks.map(copyUnfrozen)
  const answer = await verify(copies)
  const tampered = (what: string, path: string): Error =>
    refusal('invalid_check_verification', `verifyChecks may change only each check's status, but ${what}.`, path)
  if (!Array.isArray(answer) || answer.length !== checks.length) {
    throw tampered(`it did not return all ${checks.length} checks`, 'checks')
  }
  return checks.map((check, i) => {
    const { status } = (answer[i] ?? {}) as Fields
    const known = status === 'planned' || status === 'passed' || status === 'failed'
    if (!known || !saysTheSame(answer[i], check) || !saysTheSame(copies[i], check)) {
      throw tampered(`it changed ${known ? 'more' : 'it to an unknown one'} in "${check.message}"`, `checks[${i}]`)
    }
    return { ...check, status }
  })
}

/** Refs keep their identity, so that a verifier can recognise them. */
function copyUnfrozen<T>(value: T): T {
  if (Array.isArray(value)) return value.map(copyUnfrozen) as T
  if (!isObject(value) || ('id' in value && Object.isFrozen(value))) return value
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, copyUnfrozen(member)])) as T
}

function saysTheSame(candidate: unknown, check: WorkbookCheckResult): boolean {
  const textOf = (one: WorkbookCheckResult): string => canonicalJson({ ...one, ...describeCheck(one), status: '' })
  try {
    return textOf(candidate as WorkbookCheckResult) === textOf(check)
  } catch {
    return false
  }
}
