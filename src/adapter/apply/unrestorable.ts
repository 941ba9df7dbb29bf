import { formatSheetCell } from '../../formula/sheet-names.js'
import type { WorkbookOp } from '../../plan/ops/types.js'
import type { MaybePromise } from '../../run/adapter-types.js'
import type { WorkbookWarning } from '../../run/warnings.js'
import type { SheetCell } from '../cells/areas.js'
import { isCellOp } from '../cells/content.js'
import type { WorkbookDriver } from '../driver.js'
import type { Seal } from './seal.js'

// What a run changes that no op can bring back, and what an undo by ops says of it.

type Extras = Readonly<Record<string, string>>

const LOSSES_NAMED = 5

/** Undefined where the ops leave all extras alone. */
export function digestExtrasFor(driver: WorkbookDriver, ops: readonly WorkbookOp[]): MaybePromise<Extras> | undefined {
  return ops.every(isCellOp) ? undefined : driver.digestExtras?.()
}

export function unrestorableOf(
  before: Extras = {},
  after: Extras = {},
  lost: readonly SheetCell[],
): Pick<Seal, 'extras' | 'losses'> {
  const changed = Object.keys({ ...before, ...after }).filter((name) => before[name] !== after[name])
  const losses = lost
    .slice(0, LOSSES_NAMED)
    .map(({ sheetName, row, column }) => formatSheetCell(sheetName, row, column))
  return {
    ...(changed.length > 0 && { extras: Object.fromEntries(changed.map((name) => [name, before[name] ?? ''])) }),
    ...(losses.length > 0 && { losses: lost.length > LOSSES_NAMED ? [...losses, '…'] : losses }),
  }
}

/** Call once the inverse ops are applied. */
export async function warnOfUnrestored(driver: WorkbookDriver, { extras, losses }: Seal): Promise<WorkbookWarning[]> {
  const now = (extras && (await driver.digestExtras?.())) ?? {}
  const unrestored = [
    ...Object.entries(extras ?? {}).flatMap(([name, digest]) => ((now[name] ?? '') === digest ? [] : name)),
    ...(Array.isArray(losses) ? [`the rich text or pictures in ${losses.join(', ')}`] : []),
  ]
  if (unrestored.length === 0) return []
  return [
    {
      code: 'undo_incomplete',
      message: `The cells are back, but these are not as they were before the run: ${unrestored.join('; ')}.`,
    },
  ]
}
