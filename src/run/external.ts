import { externalPartOf } from '../formula/external.js'
import { showValue } from '../grid/values.js'
import { formulaOfReference, isReferenceRecord } from '../plan/ops/formulas.js'
import type { WorkbookOp } from '../plan/ops/types.js'
import { isObject } from '../plan/shapes/shape.js'
import type { PlanContent } from '../plan/types.js'
import { refusal } from './failure.js'

/** Every text in an op that some engine takes for a formula, or puts into one. */
function formulasIn(op: WorkbookOp): string[] {
  if (op.kind === 'setCellValue' || op.kind === 'clearCell') return []
  const formulas: string[] = []
  const pending: [key: string, value: unknown][] = [['', op]]
  for (const [key, value] of pending) {
    if (typeof value === 'string') {
      if (/formula/i.test(key) || (/^(values?|source)$/.test(key) && /^\s*=/.test(value))) formulas.push(value)
    } else if (isObject(value) && /^(value|source)$/.test(key) && isReferenceRecord(value)) {
      formulas.push(formulaOfReference(value))
    } else if (typeof value === 'object' && value) {
      for (const [inner, member] of Object.entries(value)) pending.push([Array.isArray(value) ? key : inner, member])
    }
  }
  return formulas
}

/** Throws `external_reference` for a formula that reaches outside a workbook with these sheets. */
export function refuseExternal(
  { commands, ops }: Pick<PlanContent, 'commands' | 'ops'>,
  sheetNames: readonly string[] = [],
): void {
  const added = ops.flatMap((op) => (op.kind === 'upsertSheet' ? op.name : 'newName' in op ? op.newName : []))
  const ownSheets = [...sheetNames, ...added]
  const refuse = (formula: string, list: string, index: number): void => {
    const part = externalPartOf(formula, ownSheets)
    if (part === undefined) return
    const found = `The formula ${showValue(formula)} reaches outside the workbook through ${showValue(part)}.`
    throw refusal('external_reference', `${found} Set allowExternal if that is meant.`, `${list}[${index}]`)
  }
  commands.forEach((command, i) => {
    if (command.kind === 'writeFormula') refuse(command.formula, 'commands', i)
    if (command.kind === 'op') for (const formula of formulasIn(command.op)) refuse(formula, 'commands', i)
  })
  ops.forEach((op, i) => {
    for (const formula of formulasIn(op)) refuse(formula, 'ops', i)
  })
}
