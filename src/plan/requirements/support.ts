import { formulaFunctionNames } from '../../formula/syntax.js'
import type { WorkbookCapabilities } from '../capabilities.js'
import { matchPlanOps } from '../commands/concrete-ops.js'
import type { WorkbookActionCommand } from '../commands/types.js'
import { formulaOfOp } from '../ops/formulas.js'
import type { WorkbookOp } from '../ops/types.js'
import type { WorkbookActionPlan } from '../types.js'
import { capabilityOf } from './describe-requirements.js'
import type { WorkbookRuntimeCapability, WorkbookRuntimeSupport, WorkbookSupportIssue } from './types.js'

type OpKind = WorkbookOp['kind']

/** What a plan needs of an engine. Each list is sorted and has no duplicates. */
export interface PlanNeeds {
  readonly capabilities: readonly WorkbookRuntimeCapability[]
  readonly ops: readonly OpKind[]
  readonly functions: readonly string[]
}

interface StepNeeds {
  readonly path: string
  readonly capability: WorkbookRuntimeCapability
  readonly ops: readonly OpKind[]
  readonly functions: readonly string[]
}

/**
 * Which of a plan's requirements an engine cannot meet, missing formula functions included. It sees no workbook,
 * so a run may still refuse: growing a declared table also needs `upsertTable`, for one.
 *
 * @example
 * ```ts
 * import { checkRuntimeSupport, planEdit } from 'sheetplan'
 * import { hyperFormulaCapabilities } from 'sheetplan/hyperformula'
 *
 * const plan = planEdit((workbook) => workbook.writeValue('Loan!B1', 0.05))
 * console.log(checkRuntimeSupport(plan, hyperFormulaCapabilities).issues) // []
 * ```
 */
export function checkRuntimeSupport(
  plan: WorkbookActionPlan,
  capabilities: WorkbookCapabilities,
): WorkbookRuntimeSupport {
  const { engine } = capabilities
  const knownOps = new Set(capabilities.ops)
  const knownFunctions = capabilities.functions && new Set(capabilities.functions)
  const issues: WorkbookSupportIssue[] = []
  for (const { path, capability, ops, functions } of needsOfSteps(plan)) {
    for (const opKind of ops) {
      if (knownOps.has(opKind)) continue
      const message = `${path} (${capability}) needs the op ${opKind}, which ${engine} does not support.`
      issues.push({ code: 'unsupported_op', message, path, capability, opKind })
    }
    for (const functionName of functions) {
      if (!knownFunctions || knownFunctions.has(functionName)) continue
      const message = `${path} calls the function ${functionName}, which ${engine} does not have.`
      issues.push({ code: 'unsupported_function', message, path, capability, functionName })
    }
  }
  return { status: issues.length === 0 ? 'supported' : 'unsupported', engine, issues }
}

export function listPlanNeeds(plan: WorkbookActionPlan): PlanNeeds {
  const steps = needsOfSteps(plan)
  const sorted = <T extends string>(names: T[]): T[] => [...new Set(names)].sort()
  const forChecks = plan.checks.map(({ expectation }) => (expectation ? 'read' : 'verifyCheck'))
  return {
    capabilities: sorted(steps.map(({ capability }) => capability).concat(forChecks)),
    ops: sorted(steps.flatMap(({ ops }) => ops)),
    functions: sorted(steps.flatMap(({ functions }) => functions)),
  }
}

function needsOfSteps(plan: WorkbookActionPlan): StepNeeds[] {
  // TRUE() and FALSE() are how booleans are written, and a name that the plan defines may be a LAMBDA.
  const notFunctions = new Set(['TRUE', 'FALSE'])
  for (const op of plan.ops) if (op.kind === 'upsertDefinedName') notFunctions.add(op.name.toUpperCase())
  const functionsIn = (formula: string | undefined): string[] =>
    formula?.includes('(') ? formulaFunctionNames(formula, Infinity).filter((name) => !notFunctions.has(name)) : []

  const steps = plan.commands.map((command, i): StepNeeds => {
    const formula =
      command.kind === 'op' ? formulaOfOp(command.op) : command.kind === 'writeFormula' ? command.formula : undefined
    return {
      path: `commands[${i}]`,
      capability: capabilityOf(command),
      ops: opsFor(command),
      functions: functionsIn(formula),
    }
  })
  for (const i of matchPlanOps(plan).unaccounted) {
    const op = plan.ops[i] as WorkbookOp
    steps.push({ path: `ops[${i}]`, capability: 'applyOp', ops: [op.kind], functions: functionsIn(formulaOfOp(op)) })
  }
  return steps
}

/** The ops that a command needs in any workbook. */
function opsFor(command: WorkbookActionCommand): OpKind[] {
  switch (command.kind) {
    case 'op':
      return [command.op.kind]
    case 'writeFormula':
      return ['setCellFormula']
    case 'clear':
      return ['clearCell']
    case 'copySheet':
      // Where the engine cannot copy a sheet, one is added and filled.
      return ['upsertSheet', 'setCellValue']
    case 'copyRange':
      return command.what === 'formats' ? ['setCellFormat'] : ['setCellValue', 'clearCell']
    case 'replaceRows':
    case 'sortRows':
    case 'deleteRows':
      // Where the engine cannot delete whole rows, the table's cells are moved up instead.
      return ['setCellValue', 'clearCell']
    case 'format':
      return [
        ...(command.numberFormat === undefined ? [] : (['setCellFormat'] as const)),
        ...(command.style ? (['upsertCellStyle', 'setStyleRange'] as const) : []),
      ]
    default:
      return ['setCellValue']
  }
}
