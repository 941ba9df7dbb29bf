import type { WorkbookCheckResult } from '../checks/types.js'
import { matchPlanOps } from '../commands/concrete-ops.js'
import { sourcesOf } from '../commands/shapes.js'
import type { WorkbookActionCommand } from '../commands/types.js'
import { describeCommand } from '../commands/writer.js'
import { describeExpectation } from '../describe.js'
import { describeRef } from '../refs/describe.js'
import type { WorkbookRef } from '../refs/types.js'
import type { WorkbookActionPlan } from '../types.js'
import type { WorkbookRuntimeCapability, WorkbookRuntimeRequirement, WorkbookRuntimeRequirements } from './types.js'

/**
 * What an adapter must apply, read and verify to run a plan, as plain data.
 *
 * @example
 * ```ts
 * import { describeRuntimeRequirements, planEdit } from 'sheetplan'
 *
 * const plan = planEdit((workbook) => workbook.writeValue('Loan!B1', 0.05))
 * console.log(describeRuntimeRequirements(plan).requirements)
 * ```
 */
export function describeRuntimeRequirements(plan: WorkbookActionPlan): WorkbookRuntimeRequirements {
  const { opIndexes, unaccounted } = matchPlanOps(plan)
  const commands = plan.commands.map((command, i) => commandRequirement(command, i, opIndexes[i]))
  const ops = unaccounted.map((opIndex): WorkbookRuntimeRequirement => {
    const opKind = plan.ops[opIndex]?.kind
    const message = `Apply ${String(opKind)}`
    return {
      kind: 'apply',
      capability: 'applyOp',
      path: `ops[${opIndex}]`,
      message,
      opIndex,
      opKind,
      materialization: 'providedOp',
    }
  })
  const checks = plan.checks.map(checkRequirement)
  return {
    modelName: plan.modelName,
    actionName: plan.actionName,
    requirements: commands.concat(
      ops,
      checks.filter(({ kind }) => kind === 'read'),
      checks.filter(({ kind }) => kind === 'verify'),
    ),
  }
}

export function capabilityOf({ kind }: WorkbookActionCommand): WorkbookRuntimeCapability {
  return kind === 'op' ? 'applyOp' : kind
}

function commandRequirement(
  command: WorkbookActionCommand,
  commandIndex: number,
  opIndex?: number,
): WorkbookRuntimeRequirement {
  return {
    kind: 'apply',
    capability: capabilityOf(command),
    path: `commands[${commandIndex}]`,
    message: describeCommand(command),
    commandIndex,
    materialization:
      command.kind === 'op' ? 'providedOp' : opIndex === undefined ? 'adapterMaterialization' : 'concreteOp',
    ...(opIndex !== undefined && { opIndexes: [opIndex] }),
    ...(command.kind === 'op' && { opKind: command.op.kind }),
    ...describeRefs(command.target, sourcesOf(command)),
  }
}

function checkRequirement(check: WorkbookCheckResult, checkIndex: number): WorkbookRuntimeRequirement {
  const { kind, target, refs, message, expectation } = check
  const read =
    expectation && ('inputs' in expectation ? expectation.inputs : 'other' in expectation && [expectation.other])
  return {
    kind: expectation ? 'read' : 'verify',
    capability: expectation ? 'read' : 'verifyCheck',
    path: `checks[${checkIndex}]`,
    message: `${expectation ? 'Read back' : 'Verify'}: ${message}`,
    checkIndex,
    checkKind: kind,
    ...describeRefs(target, read || refs),
    ...(expectation && { expectation: describeExpectation(expectation) }),
  }
}

function describeRefs(
  target?: WorkbookRef,
  refs: readonly WorkbookRef[] = [],
): Pick<WorkbookRuntimeRequirement, 'target' | 'refs'> {
  return { ...(target && { target: describeRef(target) }), ...(refs.length > 0 && { refs: refs.map(describeRef) }) }
}
