import { formatAddress } from '../../grid/address.js'
import { splitReferences } from '../../formula/references.js'
import { formatSheetCell } from '../../formula/sheet-names.js'
import { bodyOf, showTable, type Table } from '../draft/tables.js'
import type { DriverCell } from '../driver.js'
import type { CommandContext } from './context.js'

/** Warns of totals that cannot follow a table as it grows or shrinks: typed numbers, and sums of single cells. */
export async function warnOfStaleTotals({ draft, warnings }: CommandContext, table: Table): Promise<void> {
  if (!table.totalsRow) return
  const { sheetName, top, bottom } = bodyOf(table)
  const picksRows = (formula: string): boolean =>
    splitReferences(formula).some((part) => {
      const range = typeof part === 'string' || part.sheetName !== undefined ? undefined : part.range
      return range?.shape === 'cell' && range.top >= top && range.top <= bottom
    })
  const isStale = ({ value, formula }: DriverCell): boolean =>
    formula === undefined ? typeof value === 'number' : picksRows(formula)
  for (const { row, column, formula } of (await draft.read({ ...table.area, top: bottom + 1 })).filter(isStale)) {
    const cause = formula === undefined ? 'is a typed number' : 'reads single cells'
    warnings.push({
      code: 'total_not_updated',
      message: `The total in ${formatSheetCell(sheetName, row, column)} ${cause}, so it does not follow the rows of ${showTable(table)}.`,
      sheetName,
      address: formatAddress(row, column),
    })
  }
}
