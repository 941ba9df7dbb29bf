import { rangesOn, splitReferences } from '../../formula/references.js'
import { formatSheetArea, formatSheetCell } from '../../formula/sheet-names.js'
import type { SheetArea } from '../../grid/address.js'
import { warningAt } from '../../run/warnings.js'
import { areaAt } from '../cells/areas.js'
import type { CommandContext } from '../commands/context.js'
import { bodyOf, columnOf, type Table } from '../draft/tables.js'
import type { DriverCell } from '../driver.js'
import { matchSheet } from '../resolve/lookup.js'
import { isFilledAcross } from '../resolve/row-formulas.js'

/** A column such as `Amount` or `Change` is worked out from those before it, and is no period like them. */
export async function doubtPeriods({ draft, warnings }: CommandContext, table: Table, last: number): Promise<void> {
  const body = bodyOf(table)
  const closing =
    last < body.right && body.top <= body.bottom ? await draft.read({ ...body, left: last + 1, right: last + 1 }) : []
  const typed = closing.find(({ value, formula }) => formula === undefined && typeof value === 'number')
  if (typed) {
    const at = areaAt(body.sheetName, typed.row, last + 2)
    warnings.push(
      warningAt(
        'total_not_updated',
        at,
        `The total in ${formatSheetArea(at)} is a typed number, so it leaves out the new column.`,
      ),
    )
  }
  const [before, own] =
    last - 1 > body.left && body.top <= body.bottom
      ? [await draft.read(columnOf(body, last - 1 - body.left)), await draft.read(columnOf(body, last - body.left))]
      : [[], []]
  const readsTwo = ({ formula = '', row }: DriverCell): boolean =>
    rangesOn(formula, body.sheetName, body.sheetName).filter((range) => range.top === row && !range.fixedLeft).length >
    1
  if (own.length > 0 && own.every(readsTwo) && before.every(({ formula }) => formula === undefined)) {
    const at = columnOf(body, last - body.left)
    warnings.push(
      warningAt(
        'period_unclear',
        at,
        `${formatSheetArea(at)} is worked out from the columns before it, so it may be no period. Its formulas were copied all the same.`,
      ),
    )
  }
}

const FORMULAS_WEIGHED = 50

/** A formula that read the last period of another sheet reads the column after it now, which may hold the totals. */
export async function doubtReadsOfTotals({ draft, warnings }: CommandContext, added: SheetArea): Promise<void> {
  const cells = (await draft.read(added, 'formulas')).filter(({ formula }) => formula?.includes('!'))
  for (const { row, column, formula = '' } of cells.slice(0, FORMULAS_WEIGHED)) {
    for (const part of splitReferences(formula)) {
      const sheetName =
        typeof part === 'object' && part.sheetName ? matchSheet(draft.layout, part.sheetName) : undefined
      const range = typeof part === 'object' ? part.range : undefined
      if (!sheetName || !range || range.fixedLeft || range.left === 0) continue
      const line = await draft.read({
        sheetName,
        top: range.top,
        bottom: range.top,
        left: range.left - 1,
        right: range.left,
      })
      const read = line.find((cell) => cell.column === range.left)
      const isTotal = rangesOn(read?.formula ?? '', sheetName, sheetName).some(
        ({ shape, top, bottom, right }) => shape === 'area' && top === bottom && right === range.left - 1,
      )
      if (!isTotal || isFilledAcross(line.at(-2), read)) continue
      const at = areaAt(added.sheetName, row, column)
      const message = `${formatSheetArea(at)} reads the total in ${formatSheetCell(sheetName, range.top, range.left)} as a period. Append the column to that sheet first.`
      warnings.push(warningAt('period_unclear', at, message))
      return
    }
  }
}
