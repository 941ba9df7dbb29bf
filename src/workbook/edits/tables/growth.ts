import type { Area } from '../../../grid/address.js'
import type { WrittenRange } from '../../../grid/formula-references.js'
import { rewriteReferences } from '../../../grid/formula-rewrite.js'
import type { Table } from '../../store/book.js'
import type { EditContext } from '../context.js'
import { pointsAt } from '../references/relative.js'
import { rewriteEverywhere } from '../references/rewrite.js'
import { dataRowsOf } from './table-shape.js'

/** The cells to give notice of before `followLastRow`: every range that it changes holds one of them. */
export function lastDataRowOf(table: Table): Area {
  const [, row] = dataRowsOf(table)
  return { ...table.area, top: row, bottom: row }
}

/**
 * As in Excel, a range over all the data of some columns of a table, with or without their headers, keeps up
 * when the last data row becomes `newBottom`. Otherwise a sum or a chart would leave appended rows out.
 */
export function followLastRow(context: EditContext, table: Table, newBottom: number): void {
  const { sheet, area } = table
  const [top, bottom] = dataRowsOf(table)
  // `B$2:B9` is the last of a running total, and `A2:C2` a row, whatever else they happen to cover.
  const hasHeight = (range: WrittenRange): boolean =>
    range.shape === 'area' &&
    range.fixedTop === range.fixedBottom &&
    (range.bottom > range.top || range.left === range.right) &&
    [bottom - top, bottom - area.top].includes(range.bottom - range.top)
  rewriteEverywhere(
    context,
    (formula, place) => {
      if (!formula.includes(':')) return formula
      const inData = place.tableName === table.name && place.row <= Math.max(bottom, newBottom)
      return rewriteReferences(formula, (reference) => {
        const { range } = reference
        if (!range || !hasHeight(range) || !pointsAt(reference, place.sheet, sheet)) return reference
        const covers = range.bottom === bottom && range.left >= area.left && range.right <= area.right
        return covers && (range.fixedTop || !inData)
          ? { ...reference, range: { ...range, bottom: newBottom } }
          : reference
      })
    },
    ({ text, parts }) =>
      text.includes(':') &&
      parts.some((part) => typeof part !== 'string' && part.range?.fixedTop === false && hasHeight(part.range)),
  )
}
