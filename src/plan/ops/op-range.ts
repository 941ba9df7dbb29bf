import type { CellRangeRef } from '../../grid/address.js'
import type { WorkbookOp } from './types.js'

/** The cells at which an op acts, if it names them by address. */
export function rangeOfOp(op: WorkbookOp): CellRangeRef | undefined {
  switch (op.kind) {
    case 'upsertTable':
      return op.table
    case 'upsertRangeProtection':
      return op.protection.range
    case 'setDataValidation':
      return op.validation.range
    case 'upsertConditionalFormat':
      return op.format.range
    case 'upsertCommentThread':
      return rangeOfPlace(op.thread)
    case 'upsertNote':
      return rangeOfPlace(op.note)
    case 'upsertChart':
      return rangeOfPlace(op.chart)
    case 'upsertImage':
      return rangeOfPlace(op.image)
    case 'upsertShape':
      return rangeOfPlace(op.shape)
    default:
      return 'address' in op ? rangeOfPlace(op) : 'range' in op ? op.range : undefined
  }
}

function rangeOfPlace({ sheetName, address }: { sheetName: string; address: string }): CellRangeRef {
  return { sheetName, startAddress: address, endAddress: address }
}
