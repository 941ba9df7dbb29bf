import { formatStructured } from '../../formula/structured.js'
import { formatFixedArea } from '../../formula/written-range.js'
import { areaOfRange } from '../../grid/address.js'
import type { DefinedNameValue } from './record-types.js'
import type { WorkbookOp } from './types.js'

/** The formula that an op puts in a cell, a name or a conditional format, if it does. */
export function formulaOfOp(op: WorkbookOp): string | undefined {
  if (op.kind === 'setCellFormula') return op.formula
  const holder =
    op.kind === 'upsertDefinedName' ? op.value : op.kind === 'upsertConditionalFormat' ? op.format.rule : null
  return typeof holder === 'object' && holder?.kind === 'formula' ? holder.formula : undefined
}

/** Cells or a name, given field by field. */
type ReferenceRecord =
  Extract<DefinedNameValue, { kind: `${string}-ref` }> | { readonly kind: 'named-range'; readonly name: string }

export function isReferenceRecord(value: { readonly kind?: unknown }): value is ReferenceRecord {
  return ['cell-ref', 'range-ref', 'structured-ref', 'named-range'].includes(value.kind as string)
}

export function formulaOfReference(value: ReferenceRecord): string {
  switch (value.kind) {
    case 'cell-ref':
      return formatFixedArea(areaOfRange({ ...value, startAddress: value.address, endAddress: value.address }))
    case 'range-ref':
      return formatFixedArea(areaOfRange(value))
    case 'structured-ref':
      return formatStructured(value.tableName, value.columnName)
    case 'named-range':
      return value.name
  }
}

/** What a name stands for, as formula text. */
export function formulaOfName(value: DefinedNameValue): string {
  if (typeof value === 'string' && value.startsWith('=')) return value.slice(1)
  if (typeof value !== 'object' || value === null) value = { kind: 'scalar', value }
  if (value.kind === 'formula') return value.formula
  if (value.kind !== 'scalar') return formulaOfReference(value)
  return typeof value.value === 'string'
    ? `"${value.value.replaceAll('"', '""')}"`
    : String(value.value ?? '""').toUpperCase()
}
