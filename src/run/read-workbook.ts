import type { CellValue } from '../grid/values.js'
import { isWorkbookRef } from '../plan/refs/shapes.js'
import type { WorkbookRef } from '../plan/refs/types.js'
import { readbacksOfRead } from './adapter-output.js'
import type { WorkbookRunAdapter } from './adapter-types.js'
import { assertAdapter } from './attempt.js'
import { refusal } from './failure.js'
import { gridOf, isSingle, refKey, type Grid } from './readback-grids.js'
import { linkOf } from './runtime.js'

/** `Refs` with each ref replaced by what it holds. */
export type WorkbookValues<Refs> = Refs extends WorkbookRef
  ? Refs['kind'] extends 'label'
    ? CellValue
    : Refs['kind'] extends 'table' | 'column' | 'rows'
      ? CellValue[][]
      : CellValue | CellValue[][]
  : Refs extends object
    ? { -readonly [Key in keyof Refs]: WorkbookValues<Refs[Key]> }
    : Refs

/**
 * The values behind refs, in the shape in which the refs were given. A range, name or label of one cell gives its
 * value, and any other ref gives rows. Throws a `SheetplanError` for a ref that does not resolve.
 */
export async function readWorkbook<Refs>(refs: Refs, adapter: WorkbookRunAdapter): Promise<WorkbookValues<Refs>> {
  assertAdapter(adapter)
  const wanted = new Map<string, WorkbookRef>()
  replaceRefs(refs, (ref) => wanted.set(refKey(ref), ref))
  const targets = [...wanted.values()]
  const link = linkOf(adapter)
  const grids =
    link && adapter.read === link.stages.read
      ? (await link.runtime.readRefs(targets)).map(({ values }) => values)
      : await readThroughContract(targets, refs, adapter)
  const byKey = new Map(targets.map((target, i) => [refKey(target), grids[i]]))
  return replaceRefs(refs, (ref) => {
    const grid = byKey.get(refKey(ref))
    if (!grid) throw refusal('readback_missing', `The adapter read no values for ${ref.label}.`)
    return isSingle(grid) && ['range', 'name', 'label'].includes(ref.kind) ? grid[0]?.[0] : grid
  }) as WorkbookValues<Refs>
}

async function readThroughContract(
  targets: WorkbookRef[],
  refs: unknown,
  adapter: WorkbookRunAdapter,
): Promise<(Grid | undefined)[]> {
  const nothing = { commands: [], ops: [], changed: [], checks: [] }
  const plan = { modelName: 'readWorkbook', actionName: 'read', refs, refsUsed: targets, ...nothing }
  const readbacks = readbacksOfRead((await adapter.read?.(targets, plan)) ?? [])
  const byKey = new Map(readbacks.map((readback) => [refKey(readback.target), readback]))
  return targets.map((target) => {
    const readback = byKey.get(refKey(target))
    return readback && gridOf(readback, 'value', target)
  })
}

function replaceRefs(
  value: unknown,
  replace: (ref: WorkbookRef) => unknown,
  copies = new Map<object, object>(),
): unknown {
  if (isWorkbookRef(value)) return replace(value)
  if (typeof value !== 'object' || value === null || value instanceof Date) return value
  let copy = copies.get(value)
  if (copy) return copy
  copies.set(value, (copy = Array.isArray(value) ? [] : {}))
  for (const [key, member] of Object.entries(value)) {
    const replaced = replaceRefs(member, replace, copies)
    // Assignment would not make a key of `__proto__`.
    if (key !== '__proto__') (copy as Record<string, unknown>)[key] = replaced
    else Object.defineProperty(copy, key, { value: replaced, enumerable: true, writable: true, configurable: true })
  }
  return copy
}
