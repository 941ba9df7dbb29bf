import { isDateInput } from '../../grid/values.js'
import { refsOfCheck } from '../checks/check-refs.js'
import type { WorkbookCheckResult } from '../checks/types.js'
import { offeredOpKinds } from '../ops/shapes.js'
import type { WorkbookOp } from '../ops/types.js'
import { collectWorkbookRefs, filterOf } from '../refs/collect.js'
import type { WorkbookRef } from '../refs/types.js'
import type { WorkbookActionPlan } from '../types.js'

/** The oldest version of the format that can hold a plan, so that earlier releases read all that they can run. */
export function versionOf({ refs, refsUsed, commands, ops, checks }: WorkbookActionPlan): 1 | 2 {
  const commandOps = commands.flatMap((command) => (command.kind === 'op' ? command.op : []))
  const allRefs = [
    ...collectWorkbookRefs(refs),
    ...refsUsed,
    ...commands.flatMap((command) => [command.target ?? [], 'inputs' in command ? command.inputs : []].flat()),
    ...checks.flatMap((check) => [...refsOfCheck(check), ...inputsOfCheck(check)]),
  ]
  return ops.some(isNewOp) || commandOps.some(isNewOp) || allRefs.some(isNewRef) ? 2 : 1
}

function inputsOfCheck({ expectation }: WorkbookCheckResult): readonly WorkbookRef[] {
  return expectation?.kind === 'formulaEquals' ? expectation.inputs : []
}

function isNewOp(op: WorkbookOp): boolean {
  return op.kind === 'setCellFormula' ? op.form !== undefined : offeredOpKinds.some((kind) => kind === op.kind)
}

function isNewRef(ref: WorkbookRef): boolean {
  return isDateInput(filterOf(ref)?.where.value)
}
