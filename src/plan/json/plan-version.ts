import { isDateInput } from '../../grid/values.js'
import type { WorkbookCheckResult } from '../checks/types.js'
import type { WorkbookActionCommand } from '../commands/types.js'
import { offeredOpKinds } from '../ops/shapes.js'
import type { WorkbookOp } from '../ops/types.js'
import { collectWorkbookRefs } from '../refs/collect.js'
import { refsMentioned } from '../refs/of-plan.js'
import type { WorkbookRef } from '../refs/types.js'
import type { WorkbookActionPlan } from '../types.js'

const firstCommands = new Set(
  'writeFormula writeValue writeValues writeDate format clear appendRows deleteRows op'.split(' '),
)

/** The oldest version of the format that can hold a plan, so that earlier releases read all that they can run. */
export function versionOf(plan: WorkbookActionPlan): 1 | 2 {
  const { refs, refsUsed, commands, ops, checks } = plan
  const allRefs = [...collectWorkbookRefs(refs), ...refsUsed, ...refsMentioned(plan)]
  const isNew = ops.some(isNewOp) || commands.some(isNewCommand) || checks.some(expectsDate) || allRefs.some(isNewRef)
  return isNew ? 2 : 1
}

function isNewCommand(command: WorkbookActionCommand): boolean {
  if (command.kind === 'op') return isNewOp(command.op)
  if (command.kind === 'writeValues') return command.values.some((row) => row.some(isDateInput))
  if (command.kind === 'appendRows') return command.records.some((record) => Object.values(record).some(isDateInput))
  return !firstCommands.has(command.kind)
}

function isNewOp(op: WorkbookOp): boolean {
  return op.kind === 'setCellFormula' ? op.form !== undefined : offeredOpKinds.some((kind) => kind === op.kind)
}

function expectsDate({ expectation }: WorkbookCheckResult): boolean {
  if (expectation?.kind === 'valuesEqual') return expectation.values.some((row) => row.some(isDateInput))
  return !!expectation && 'value' in expectation && isDateInput(expectation.value)
}

function isNewRef(ref: WorkbookRef): boolean {
  if (ref.kind === 'column') return isNewRef(ref.table) || (!!ref.rows && isNewRef(ref.rows))
  if (ref.kind === 'rows') return !!ref.and || isDateInput(ref.where.value) || (!!ref.table && isNewRef(ref.table))
  return ref.kind === 'text' || (ref.kind === 'table' && ref.text !== undefined)
}
