import type { WorkbookOp } from './types.js'

/** The formula that an op puts in a cell, a name or a conditional format, if it does. */
export function formulaOfOp(op: WorkbookOp): string | undefined {
  if (op.kind === 'setCellFormula') return op.formula
  const holder =
    op.kind === 'upsertDefinedName' ? op.value : op.kind === 'upsertConditionalFormat' ? op.format.rule : null
  return typeof holder === 'object' && holder?.kind === 'formula' ? holder.formula : undefined
}
