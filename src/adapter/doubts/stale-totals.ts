import { scanFormula } from '../../formula/scanner.js'
import { formatSheetArea } from '../../formula/sheet-names.js'
import { warningAt } from '../../run/warnings.js'
import { areaAt } from '../cells/areas.js'
import type { CommandContext } from '../commands/context.js'
import { bodyOf, showTable, type Table } from '../draft/tables.js'
import type { DriverCell } from '../driver.js'

/** Warns of totals that cannot follow a table as it grows or shrinks: typed numbers, and sums of single cells. */
export async function warnOfStaleTotals({ draft, warnings }: CommandContext, table: Table): Promise<void> {
  if (!table.totalsRow) return
  const { sheetName, top, bottom } = bodyOf(table)
  const picksRows = (formula: string): boolean =>
    scanFormula(formula).some(({ prefix, range }, index, all) => {
      // The start of `B2:INDEX(…)` and the `SUM(B2)` of a one-row list both follow the list.
      const isRange =
        all[index + 1]?.text === ':' || (top === bottom && all[index - 1]?.text === '(' && all[index + 1]?.text === ')')
      return range?.shape === 'cell' && prefix === '' && range.top >= top && range.top <= bottom && !isRange
    })
  const isStale = ({ value, formula }: DriverCell): boolean =>
    formula === undefined ? typeof value === 'number' : picksRows(formula)
  for (const { row, column, formula } of (await draft.read({ ...table.area, top: bottom + 1 })).filter(isStale)) {
    const cause = formula === undefined ? 'is a typed number' : 'reads single cells'
    const at = areaAt(sheetName, row, column)
    const message = `The total in ${formatSheetArea(at)} ${cause}, so it does not follow the rows of ${showTable(table)}.`
    warnings.push(warningAt('total_not_updated', at, message))
  }
}
