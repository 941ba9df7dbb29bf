import { accessOf } from '../adapter/access.js'
import { formatAddress } from '../grid/address.js'
import type { WorkbookActionPlan } from '../plan/types.js'
import type { WorkbookRunAdapter } from '../run/adapter-types.js'
import { isSingle } from '../run/readback-grids.js'
import type { PlanEffects } from '../run/result-types.js'
import type { NamedRefs } from '../run/named-refs.js'

/** The model's name for each of its single cells, by `Sheet!A1`. */
export async function nameCells(refs: NamedRefs, adapter: WorkbookRunAdapter): Promise<Map<string, string>> {
  const names = new Map<string, string>()
  for (const [name, ref] of refs) {
    if (ref.kind !== 'range' && ref.kind !== 'name' && ref.kind !== 'label') continue
    const [reading] = await accessOf(adapter)
      .readRefs([ref])
      .catch(() => [])
    const [area] = reading && isSingle(reading.values) ? reading.areas : []
    if (area) names.set(`${area.sheetName}!${formatAddress(area.top, area.left)}`, name)
  }
  return names
}

/** Whether an address after the plan may be another cell than it is before. */
export function mayMoveCells({ commands }: WorkbookActionPlan): boolean {
  return commands.some(({ kind }) => kind === 'appendRows' || kind === 'deleteRows' || kind === 'op')
}

/** The cells before and after. Those that the model names come first, so that they are the last to be cut. */
export function listChanges({ cells, formulas, removed }: PlanEffects, names: ReadonlyMap<string, string>): object {
  const named = cells.map((cell) => ({ name: names.get(`${cell.sheetName}!${cell.address}`), ...cell }))
  return {
    cells: [...named.filter(({ name }) => name !== undefined), ...named.filter(({ name }) => name === undefined)],
    ...(formulas.length > 0 && { formulas }),
    ...(removed.length > 0 && { removed }),
  }
}
