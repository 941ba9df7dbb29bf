import type { SheetArea } from '../../grid/address.js'
import type { WorkbookOp } from '../../plan/ops/types.js'
import type { SheetCell } from '../cells/areas.js'
import { isCellOp } from '../cells/content.js'
import type { Snapshot } from '../cells/snapshot.js'
import { continuesDelete, type Move } from '../draft/moves.js'

/** Ops that are applied together, with what was read beforehand in order to reverse them. */
export interface Batch {
  /** How it moves cells, if it does. */
  readonly move?: Move | undefined
  /** The cells that must stay as it leaves them for its inverse to be right. */
  readonly guarded: readonly SheetArea[]
  /** The cells whose formats must. */
  readonly formatted?: readonly SheetArea[]
  /** The cells whose rich text or picture it destroys. No op brings that back. */
  readonly losses?: readonly SheetCell[]
  /** The ops that reverse its first `count` ops; undefined if ops cannot. */
  inverse(count: number): readonly WorkbookOp[] | undefined
  /** Whether the op at `index` changed the workbook, although it threw or went unconfirmed. */
  tookEffect?(index: number): Promise<boolean>
  /** Throws `write_not_applied` if the engine did something else than it was told. */
  confirm?(cells: Snapshot): Promise<void>
  /** For cell ops: those of the inverse that would change anything now. */
  stillChanged?(): Promise<readonly WorkbookOp[]>
}

/** Cell and format ops go together, as does a series of deletes from the bottom up. Any other op stands alone. */
export function splitIntoBatches(ops: readonly WorkbookOp[]): (readonly WorkbookOp[])[] {
  const batches: (readonly WorkbookOp[])[] = []
  for (let start = 0, end = 1; end <= ops.length; end++) {
    const [last, next] = [ops[end - 1] as WorkbookOp, ops[end]]
    if (next && (isCellOp(last) ? isCellOp(next) : continuesDelete(last, next))) continue
    batches.push(end - start === ops.length ? ops : ops.slice(start, end))
    start = end
  }
  return batches
}
