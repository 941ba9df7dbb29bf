import { areaContains, areaOfRange, type SheetArea } from '../../grid/address.js'
import type { WorkbookOp } from '../../plan/ops/types.js'
import { refuseExternal } from '../../run/external.js'
import type { WorkbookRunGuards } from '../../run/options.js'
import { areaAt, groupBy } from '../cells/areas.js'
import { isContentOp, placed } from '../cells/content.js'
import { Footprint } from '../commands/footprint.js'
import { Draft } from '../draft/draft.js'
import { deletedAreas, moveOf } from '../draft/moves.js'
import type { WorkbookDriver, WorkbookLayout } from '../driver.js'
import type { Seal } from './seal.js'

/**
 * A result may have come over a network, so its ops pass the guards of a plan, but for those that only reverse the
 * run's own writes. Which cells those are is in the seal, which the workbook has borne out.
 */
export async function enforceGuardsOnUndo(
  driver: WorkbookDriver,
  layout: WorkbookLayout,
  { ops, seal }: { readonly ops: readonly WorkbookOp[]; readonly seal: Seal },
  guards: WorkbookRunGuards,
): Promise<void> {
  if (!guards.allowExternal) refuseExternal({ commands: [], ops }, layout.sheetNames)
  if (!guards.protectFormulas && guards.maxCells === undefined) return
  const draft = new Draft(driver, layout)
  const footprint = new Footprint(draft, guards)
  const sealed = groupBy(seal.cells.map(areaOfRange), ({ sheetName }) => sheetName)
  const isForeign = (area: SheetArea): boolean => {
    const origin = draft.origin(area)
    return origin !== undefined && !sealed.get(origin.sheetName)?.some((own) => areaContains(own, origin))
  }
  for (const op of ops) {
    const move = moveOf([op], draft.layout.sheetNames)
    if (move) {
      footprint.add(deletedAreas(move).filter(isForeign), 'delete')
      draft.move(move, [op])
      continue
    }
    if (isContentOp(op)) {
      const { sheetName, row, column } = placed(op)
      footprint.add([areaAt(sheetName, row, column)].filter(isForeign), 'write')
    }
    draft.add(op)
  }
  await footprint.enforce()
}
