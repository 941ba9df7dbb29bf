import { accessOf, driverOf } from '../adapter/access.js'
import type { SheetCell } from '../adapter/cells/areas.js'
import { positionOf } from '../grid/address.js'
import { SheetplanError } from '../grid/errors.js'
import type { WorkbookRef } from '../plan/refs/types.js'
import type { WorkbookActionPlan } from '../plan/types.js'
import type { WorkbookRunAdapter } from '../run/adapter-types.js'
import { settingsOf, type RunSettings } from '../run/options.js'
import { WorkbookView } from './workbook-view.js'

/** A workbook as a plan leaves it. */
export interface Applied {
  readonly view: WorkbookView
  /** The cells behind a ref, row by row; none if it does not resolve. */
  readonly cellsOf: (ref: WorkbookRef) => Promise<SheetCell[]>
}

/**
 * Applies a verified plan, lets `look` see the result, and rolls back. Behind a message port the workbook cannot be
 * looked at during a run, so the result is undefined.
 */
export async function whileApplied<T>(
  plan: WorkbookActionPlan,
  adapter: WorkbookRunAdapter,
  settings: RunSettings,
  look: (applied: Applied) => Promise<T>,
): Promise<T | undefined> {
  const [runtime, driver] = [accessOf(adapter), driverOf(adapter)]
  if (!driver) return undefined
  const run = await runtime.begin(plan, settingsOf({ ...settings, fingerprint: undefined }), { purpose: 'run' })
  const cellsOf = async (ref: WorkbookRef): Promise<SheetCell[]> => {
    const [readback] = await runtime.read(run, [ref]).catch(() => [])
    return (readback?.cells ?? []).map(({ sheetName, address }) => ({ sheetName, ...positionOf(address) }))
  }
  const rollBack = async (): Promise<void> => {
    const [fault] = (await runtime.end(run, false)).errors ?? []
    if (fault) throw new SheetplanError(fault.code, fault.message)
  }
  try {
    await runtime.apply(run)
    return await look({ view: await WorkbookView.ofDriver(driver), cellsOf })
  } finally {
    await rollBack()
  }
}
