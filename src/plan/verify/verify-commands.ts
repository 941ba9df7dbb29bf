import { parseAddress, type CellRangeRef } from '../../grid/address.js'
import { concreteOpOf, matchOps } from '../commands/concrete-ops.js'
import { commandShape } from '../commands/shapes.js'
import type { CommandOf, WorkbookActionCommand } from '../commands/types.js'
import { rangeOfOp } from '../ops/op-range.js'
import { opShape } from '../ops/shapes.js'
import { membersOf, type Mismatch } from '../shapes/shape.js'
import type { PlanContent } from '../types.js'
import type { Findings } from './findings.js'

export function verifyCommands({ commands, ops }: PlanContent, findings: Findings): void {
  const mismatches = commands.map((command) => findings.mismatch(commandShape, command))
  const wanted = commands.map((command, i) =>
    !mismatches[i] || isFormulaFault(mismatches[i]) ? concreteOpOf(command) : undefined,
  )
  const { opIndexes, unaccounted } = matchOps(wanted, ops)

  commands.forEach((command, i) => {
    const path = `commands[${i}]`
    verifyCommand(command, path, mismatches[i], findings)
    const op = wanted[i]
    if (!op || opIndexes[i] !== undefined) return
    if (command.kind === 'op')
      findings.add('missing_workbook_op', `${path}.op`, `The ${op.kind} op of ${path} is not in ops.`)
    else {
      const message = `${path} changes the one cell ${command.target?.label ?? ''}, but its ${op.kind} op is not in ops.`
      findings.add('missing_concrete_op', path, message, command.target)
    }
  })

  // These are applied too. A faulty command's own op would only repeat its issue.
  if (mismatches.some(Boolean)) return
  for (const i of unaccounted) findings.requireShape('invalid_workbook_op', `ops[${i}]`, opShape, ops[i])
}

function isFormulaFault(mismatch: Mismatch): boolean {
  return mismatch.path === '.formula'
}

function verifyCommand(
  command: WorkbookActionCommand,
  path: string,
  mismatch: Mismatch | undefined,
  findings: Findings,
): void {
  const { target, inputs, source } = membersOf(command)
  const field = mismatch && /^\.(target|inputs\[|formula|op)\b/.exec(mismatch.path)?.[1]
  if (mismatch && field === 'target')
    findings.add('command_target_not_resolved', `${path}.target`, mismatch.describe(path))
  else if (target !== undefined) findings.requireResolved('command_target_not_resolved', `${path}.target`, target)
  if (inputs) findings.requireAllResolved('formula_input_not_resolved', `${path}.inputs`, inputs)

  if (source && !mismatch) findings.requireResolved('command_target_not_resolved', `${path}.source`, source)
  if (mismatch) {
    if (field === 'target' || field === 'inputs[') return
    const code = field === 'formula' ? 'invalid_formula' : 'invalid_workbook_op'
    findings.add(code, field ? `${path}.${field}` : mismatch.pathFrom(path), mismatch.describe(path))
  } else if (command.kind === 'writeFormula') {
    findings.requireDeclaredInputs('formula_input_not_resolved', `${path}.formula`, command.formula, command.inputs)
  } else if (command.kind === 'op') verifyOpTarget(command, path, findings)
}

function verifyOpTarget({ op, target }: CommandOf<'op'>, path: string, findings: Findings): void {
  const range = rangeOfOp(op)
  // Which cells a table ref covers is not known yet, but it is the natural target of a table's own op.
  if (!target || !range || (op.kind === 'upsertTable' && target.kind === 'table')) return
  if (target.kind === 'range' && isSameRange(range, target.range)) return
  const { sheetName, startAddress, endAddress } = range
  const cells = `${sheetName}!${startAddress}${startAddress === endAddress ? '' : `:${endAddress}`}`
  const message = `The ${op.kind} op of ${path} acts on ${cells}, so its target must be that range, but is ${target.label}.`
  findings.add('op_target_mismatch', `${path}.target`, message, target)
}

function isSameRange(a: CellRangeRef, b: CellRangeRef): boolean {
  const place = (address: unknown): string => JSON.stringify(parseAddress(String(address)))
  return (
    a.sheetName === b.sheetName &&
    place(a.startAddress) === place(b.startAddress) &&
    place(a.endAddress) === place(b.endAddress)
  )
}
