import { areaOfRange, rangeOfArea, type CellRangeRef, type SheetArea } from '../../grid/address.js'
import { canonicalJson } from '../../plan/json/canonical.js'
import type { WorkbookOp } from '../../plan/ops/types.js'
import { mergeAreas } from '../cells/areas.js'
import { isCellOp } from '../cells/content.js'
import { Digest } from '../cells/digest.js'
import { digestOfFormats, formatsIn } from '../cells/formats.js'
import { Snapshot } from '../cells/snapshot.js'
import { globalName, named } from '../draft/layout.js'
import type { WorkbookDriver, WorkbookLayout } from '../driver.js'

/** The state in which a run left what its undo would overwrite. It travels with the result. */
export interface Seal {
  readonly cells: readonly CellRangeRef[]
  readonly formats: readonly CellRangeRef[]
  readonly digest: string
}

export interface Sealed {
  readonly guarded: readonly SheetArea[]
  readonly formatted: readonly SheetArea[]
  readonly inverse: readonly WorkbookOp[] | undefined
}

export function isSeal(value: unknown): value is Seal {
  const { cells, formats, digest } = (value ?? {}) as Partial<Seal>
  return Array.isArray(cells) && Array.isArray(formats) && typeof digest === 'string'
}

export async function makeSeal(
  driver: WorkbookDriver,
  layout: WorkbookLayout,
  sealed: Sealed,
  cells: Snapshot,
): Promise<Seal> {
  const [guarded, formatted] = [mergeAreas(sealed.guarded), mergeAreas(sealed.formatted)]
  const digest = await digestOf(driver, layout, { guarded, formatted, inverse: sealed.inverse }, cells)
  return { cells: guarded.map(rangeOfArea), formats: formatted.map(rangeOfArea), digest }
}

export async function isIntact(
  driver: WorkbookDriver,
  layout: WorkbookLayout,
  seal: Seal,
  inverse: Sealed['inverse'],
): Promise<boolean> {
  const [guarded, formatted] = [seal.cells.map(areaOfRange), seal.formats.map(areaOfRange)]
  if (![...guarded, ...formatted].every(({ sheetName }) => layout.sheetNames.includes(sheetName))) return false
  return (
    seal.digest ===
    (await digestOf(driver, layout, { guarded, formatted, inverse }, new Snapshot((area) => driver.read(area))))
  )
}

async function digestOf(
  driver: WorkbookDriver,
  layout: WorkbookLayout,
  { guarded, formatted, inverse }: Sealed,
  cells: Snapshot,
): Promise<string> {
  const digest = new Digest()
  await cells.load(guarded)
  for (const area of guarded) {
    digest.value(area.sheetName)
    for (const cell of cells.within(area)) if (!cell.spilled) digest.cell(cell)
  }
  if (formatted.length > 0) digest.value(digestOfFormats(await formatsIn(driver, formatted)))
  for (const op of inverse ?? []) if (!isCellOp(op)) digest.value(canonicalJson([subjectOf(op, layout)]))
  return digest.hex().slice(0, 32)
}

/** The declaration that an op would replace. */
function subjectOf(op: WorkbookOp, layout: WorkbookLayout): unknown {
  if (op.kind === 'upsertDefinedName' || op.kind === 'deleteDefinedName') return globalName(layout, op.name)?.formula
  if (op.kind === 'upsertTable' || op.kind === 'deleteTable')
    return named(layout.tables, 'table' in op ? op.table.name : op.name)?.area
  if (op.kind === 'upsertSheet' || op.kind === 'deleteSheet') return layout.sheetNames.includes(op.name)
  return op.kind === 'renameSheet' && [op.oldName, op.newName].map((name) => layout.sheetNames.includes(name))
}
