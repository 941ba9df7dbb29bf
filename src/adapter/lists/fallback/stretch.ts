import { resizeFormula, type Resize } from '../../../formula/resize.js'
import { formatSheetArea } from '../../../formula/sheet-names.js'
import { warningAt } from '../../../run/warnings.js'
import { areaAt, wholeSheet } from '../../cells/areas.js'
import { opForCell, type ContentOp } from '../../cells/content.js'
import { Snapshot } from '../../cells/snapshot.js'
import { addUpkeep, supports, type CommandContext } from '../../commands/context.js'
import { opForName } from '../../draft/layout.js'
import { followTable } from '../../draft/tables.js'
import { isFilledAcross, isPartOfFill } from '../../resolve/row-formulas.js'

/** Grows the ranges in cells and names by rewriting them, and says which it cannot. It knows of no other ranges. */
export async function stretchRanges(context: CommandContext, resize: Resize): Promise<void> {
  const { draft, warnings } = context
  const ops: ContentOp[] = []
  for (const sheetName of draft.layout.sheetNames) {
    const cells = await new Snapshot((area) => draft.read(area, 'formulas')).load([wholeSheet(sheetName)])
    for (const cell of cells.within(wholeSheet(sheetName))) {
      const { row, column } = cell
      if (cell.formula === undefined) continue
      const isFilled = (): boolean =>
        resize.isTurned
          ? isFilledAcross(cells.at(sheetName, row, column - 1), cell) ||
            isFilledAcross(cell, cells.at(sheetName, row, column + 1))
          : isPartOfFill(cell, (other) => cells.at(sheetName, other, column))
      const { formula, doubt } = resizeFormula(cell.formula, { sheetName, cell, isFilled }, resize)
      if (formula !== cell.formula)
        ops.push(opForCell(sheetName, { ...cell, formula, form: await draft.formAt(sheetName, row, column) }))
      const at = areaAt(sheetName, row, column)
      if (doubt) warnings.push(warningAt('range_not_extended', at, `${formatSheetArea(at)} ${doubt}.`))
    }
  }
  addUpkeep(context, ops)

  for (const { name, formula: before, scope } of draft.layout.names) {
    const { formula, doubt } = resizeFormula(before, { sheetName: scope, isFilled: () => false }, resize)
    const canChange = scope === undefined && supports(context, 'upsertDefinedName')
    if (formula !== before && canChange) draft.add(opForName(name, formula))
    const fault =
      formula !== before && !canChange
        ? `reads the earlier rows of the list, and ${draft.driver.capabilities.engine} cannot change it`
        : doubt
    if (fault) warnings.push({ code: 'range_not_extended', message: `The name ${name} ${fault}.` })
  }
  // The formulas that tables declare are no cells, but new rows are filled from them.
  const tables = draft.layout.tables.flatMap(
    (table) => followTable(table, { kind: 'resize', sheetName: resize.from.sheetName, resize }) ?? [],
  )
  draft.layout = { ...draft.layout, tables }
}
