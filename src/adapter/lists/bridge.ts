import { pointsAt } from '../../formula/references.js'
import { rewriteReferences } from '../../formula/rewrite.js'
import { formatSheetCell } from '../../formula/sheet-names.js'
import { areaContains, cellKey, heightOf, type SheetArea } from '../../grid/address.js'
import type { FormulaForm } from '../../plan/ops/record-types.js'
import { refusal } from '../../run/failure.js'
import { areaAt } from '../cells/areas.js'
import { opForCell } from '../cells/content.js'
import { Snapshot } from '../cells/snapshot.js'
import { addUpkeep, type CommandContext } from '../commands/context.js'
import type { DriverCell } from '../driver.js'
import { isPartOfFill, readsOwnRow } from '../resolve/row-formulas.js'

/**
 * Before `blocks` of a list are deleted: where a calculated column reads the row above or below, as a running
 * balance does, has it read the nearest row that stays.
 */
export async function bridgeCalculatedColumns(
  context: CommandContext,
  body: SheetArea,
  blocks: readonly SheetArea[],
): Promise<void> {
  const { draft } = context
  const { sheetName } = body
  const around = blocks.map(({ top, bottom }) => ({
    ...body,
    top: Math.max(body.top, top - 2),
    bottom: Math.min(body.bottom, bottom + 2),
  }))
  const cells = await new Snapshot((area) => draft.read(area)).load(around)
  const bridged = new Map<number, DriverCell>()
  const formAt = (row: number, column: number): Promise<FormulaForm | undefined> => draft.formAt(sheetName, row, column)

  /** With no row left above it, a cell starts its column as the first row did. */
  const restart = async (cell: DriverCell): Promise<DriverCell | undefined> => {
    const { row, column } = cell
    const first = cells.at(sheetName, body.top, column)
    if (first?.formula !== undefined)
      return { ...cell, formula: repointRow(first.formula, body, body.top, row), form: await formAt(body.top, column) }
    // An opening balance is the record's own, but a counter starts again.
    return !first || !readsOwnRow(cell) ? { row, column, value: first?.value ?? null } : undefined
  }

  for (const { top, bottom } of blocks) {
    for (const [row, deleted, survivor] of [
      [bottom + 1, bottom, top - 1],
      [top - 1, top, bottom + 1],
    ] as const) {
      for (const cell of row < body.top || row > body.bottom ? [] : cells.within({ ...body, top: row, bottom: row })) {
        const { column, formula = '' } = cell
        const at = (other: number): DriverCell | undefined => cells.at(sheetName, other, column)
        if (repointRow(formula, body, deleted, survivor) === formula) continue
        if (heightOf(body) !== 2 && !isPartOfFill(cell, at)) continue
        const key = cellKey(row, column)
        const repointed = repointRow((bridged.get(key) ?? cell).formula ?? '', body, deleted, survivor)
        const next =
          survivor < body.top ? await restart(cell) : { ...cell, formula: repointed, form: await formAt(row, column) }
        if (next) bridged.set(key, next)
      }
    }
  }
  if (bridged.size > 0)
    addUpkeep(
      context,
      [...bridged.values()].map((cell) => opForCell(sheetName, cell)),
    )
}

/** Moves the references without `$` that are to one row of the list. */
function repointRow(formula: string, list: SheetArea, from: number, to: number): string {
  return rewriteReferences(formula, (reference) => {
    const { range } = reference
    if (!range || range.fixedTop || range.fixedBottom || !pointsAt(reference, list.sheetName, list.sheetName))
      return reference
    return areaContains({ ...list, top: from, bottom: from }, range)
      ? { ...reference, range: { ...range, top: to, bottom: to } }
      : reference
  })
}

/**
 * A merge over several records, or a formula that spills down them, is held in its first cell. Call this before
 * `deleted` rows go, and what it returns afterwards: that puts such contents into the first record that stayed.
 */
export async function rescueSharedCells(
  context: CommandContext,
  body: SheetArea,
  deleted: ReadonlySet<number>,
): Promise<() => void> {
  const { draft } = context
  const { sheetName } = body
  const firstKept = (top: number): number => {
    let row = top
    while (deleted.has(row)) row++
    return row
  }
  const ends = [...deleted].filter((row) => row < body.bottom && !deleted.has(row + 1))
  const nextRows = ends.map((row) => ({ ...body, top: row + 1, bottom: row + 1 }))
  const next = await new Snapshot((area) => draft.read(area)).load(nextRows)
  for (const { row, column, spilled } of nextRows.flatMap((area) => next.within(area))) {
    if (!spilled) continue
    const above = await draft.read({ sheetName, top: body.top, bottom: row - 1, left: column, right: column })
    const anchor = above.findLast((cell) => !cell.spilled)
    if (anchor?.formula === undefined || !deleted.has(anchor.row) || firstKept(anchor.row) !== row) continue
    // Its references are left as they are, for the deletion to shrink.
    const { kind = 'dynamic', unproven } = (await draft.formAt(sheetName, anchor.row, column)) ?? {}
    const moved = { ...anchor, row, form: unproven ? { kind, unproven } : undefined }
    if (kind === 'dynamic') addUpkeep(context, [opForCell(sheetName, moved)])
  }

  const merged: [area: SheetArea, content: DriverCell][] = []
  for (const { kind, area } of await draft.readPlaced(sheetName)) {
    if (kind !== 'merge' || !areaContains(body, area) || !deleted.has(area.top) || firstKept(area.top) > area.bottom)
      continue
    const [content] = await draft.read(areaAt(sheetName, area.top, area.left))
    if (content) merged.push([areaAt(sheetName, firstKept(area.top), area.left), content])
  }
  const step = draft.steps.length
  return () => {
    for (const [area, content] of merged) {
      const [now] = draft.follow([area], step)
      // A formula would have to follow the deletion too, and the cells that it read may be gone.
      if (content.formula !== undefined)
        throw refusal(
          'edit_refused',
          `The merged ${formatSheetCell(sheetName, content.row, content.column)} holds a formula for records that stay. Unmerge it first.`,
        )
      if (now) addUpkeep(context, [opForCell(sheetName, { ...content, row: now.top, column: now.left })])
    }
  }
}
