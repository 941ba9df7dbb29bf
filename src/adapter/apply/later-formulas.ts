import { countLostReferences, mentions } from '../../formula/mentions.js'
import { formatSheetArea, formatSheetCell } from '../../formula/sheet-names.js'
import { formulaOfOp } from '../../plan/ops/formulas.js'
import type { WorkbookOp } from '../../plan/ops/types.js'
import { refusal } from '../../run/failure.js'
import { warningAt, type WorkbookWarning } from '../../run/warnings.js'
import { areaAt } from '../cells/areas.js'
import { formulasWhere } from '../cells/formula-scan.js'
import { named } from '../draft/layout.js'
import type { WorkbookDriver, WorkbookLayout } from '../driver.js'

/**
 * An undo may delete cells or names that formulas have come to use since the run. Call this before the inverse ops,
 * and what it returns after them: that throws if a formula lost its cells, and warns if one lost a name.
 */
export async function watchLaterFormulas(
  driver: WorkbookDriver,
  layout: WorkbookLayout,
  inverse: readonly WorkbookOp[],
): Promise<() => Promise<WorkbookWarning[]>> {
  const deletedNames = inverse.flatMap((op) => (op.kind === 'deleteDefinedName' ? op.name : []))
  const deletesCells = inverse.some(({ kind }) => /^delete(Rows|Columns|Cells|Sheet)$/.test(kind))
  if (!deletesCells && deletedNames.length === 0) return () => Promise.resolve([])
  const isBroken = ({ formula }: { formula: string }): boolean => countLostReferences(formula) > 0
  const brokenBefore = await formulasWhere(driver, layout, isBroken)

  return async () => {
    const after = await driver.describe()
    const broken = await formulasWhere(driver, after, isBroken)
    const known = [...brokenBefore.map(({ formula }) => formula), ...inverse.flatMap((op) => formulaOfOp(op) ?? [])]
    const count = (formulas: readonly string[]): number =>
      formulas.reduce((sum, formula) => sum + countLostReferences(formula), 0)
    const old = new Set(known)
    const victim = broken.find(({ formula }) => !old.has(formula)) ?? broken[0]
    if (victim && count(broken.map(({ formula }) => formula)) > count(known)) {
      const reader = formatSheetCell(victim.sheetName, victim.row, victim.column)
      throw refusal(
        'undo_conflict',
        `${reader} has come to read cells that the undo deletes. Change that formula first.`,
      )
    }
    const gone = deletedNames.filter((name) => !named(after.names, name))
    const [user] = await formulasWhere(driver, after, ({ formula }) => gone.some((name) => mentions(formula, name)))
    if (!user) return []
    const at = areaAt(user.sheetName, user.row, user.column)
    return [
      warningAt(
        'reference_lost',
        at,
        `${formatSheetArea(at)} uses a name that the undo has deleted: =${user.formula}.`,
      ),
    ]
  }
}
