import { formulaAfterSort } from '../../../formula/copying.js'
import { pointsAt } from '../../../formula/references.js'
import { copiedArea } from '../../../formula/written-range.js'
import { areaContains, cellKey, type Area } from '../../../grid/address.js'
import { Flag } from '../../store/flags.js'
import type { Formula } from '../../store/formula.js'
import type { Reordering } from '../../store/sheet.js'
import { joinSpans, type Span } from '../lines/geometry.js'
import { withRecord, type Sorting } from './sorting.js'

/** Sorts a block's cells and geometry in the store. Returns the columns in which a filled formula came apart. */
export function sortStore(sorting: Sorting): Area[] {
  const { sheet, block, newRows, fixed } = sorting
  const { journal } = sheet
  const oldRows = new Array<number>(newRows.length).fill(0)
  newRows.forEach((row, i) => (oldRows[row - block.top] = block.top + i))
  const hasRowStyles = sheet.rowLines.size > 0 && oldRows.some((row) => sheet.rowLines.get(row)?.style !== undefined)
  const reworded: Area[] = []
  const moving: Span[] = []
  for (let column = block.left; column <= block.right; column++) {
    if (!fixed.has(column)) moving.push([column, column])
    if (!fixed.has(column) && sortContents(sorting, oldRows, column))
      reworded.push({ ...block, left: column, right: column })
    if (hasRowStyles || sheet.columns[column]) sortStyles(sorting, oldRows, column, hasRowStyles)
  }
  sortHeights(sorting, oldRows)

  const follow = (area: Area): Area => (areaContains(block, area) ? withRecord(area, sorting) : area)
  const arrays = [...sheet.arrays.values()].map((area) => (fixed.has(area.left) ? area : follow(area)))
  journal.assign(sheet, 'arrays', new Map(arrays.map((area) => [cellKey(area.top, area.left), area])))
  journal.assign(sheet, 'merges', sheet.merges.map(follow))
  // By these, saving finds each cell of the file again, and with it its rich text.
  const edits = joinSpans(moving).map(([left, right]): Reordering => ({
    kind: 'reorder',
    axis: 'row',
    within: { ...block, left, right },
    newRows,
  }))
  journal.assign(sheet, 'edits', [...sheet.edits, ...edits])
  return reworded
}

/** Returns whether any formula needed a text of its own. */
function sortContents(sorting: Sorting, oldRows: readonly number[], column: number): boolean {
  const { sheet, block, newRowOf } = sorting
  const cells = sheet.columns[column]
  if (!cells) return false
  const values = oldRows.map((row) => cells.value(row))
  const formulas = oldRows.map((row) => cells.formula(row))
  const flags = oldRows.map((row) => cells.flags(row))
  let latest: { formula: Formula; fits: boolean } | undefined
  let reworded = false
  for (const [i, from] of oldRows.entries()) {
    const [row, value] = [block.top + i, values[i] ?? null]
    let formula = formulas[i]
    if (row === from && !formula) continue
    if (value === null && !formula && !flags[i] && !cells.chunkAt(row)) continue
    if (formula && latest?.formula !== formula) latest = { formula, fits: fitsEveryRecord(formula, column, sorting) }
    if (formula && !latest?.fits) {
      formula = sheet.formulaFor(
        formulaAfterSort(formula.textAt(from, column), block, newRowOf),
        row,
        column,
        formula.kind,
      )
      reworded = true
    }
    cells.setContent(row, value, formula, (flags[i] ?? 0) | (formula ? Flag.Reworded : 0))
  }
  return reworded
}

/** Whether filling gives what `formulaAfterSort` would, as it reads only its own record and fixed rows. */
function fitsEveryRecord(formula: Formula, column: number, { sheet, block }: Sorting): boolean {
  return formula.parts.every((part) => {
    if (typeof part === 'string' || !part.range) return true
    const { range } = part
    if (range.fixedTop || range.fixedBottom) return range.fixedTop && range.fixedBottom
    const inFirstRow = copiedArea(range, block.top - formula.row, column - formula.column)
    return pointsAt(part, sheet.name, sheet.name) && areaContains({ ...block, bottom: block.top }, inFirstRow)
  })
}

function sortStyles(
  { sheet, block }: Sorting,
  oldRows: readonly number[],
  column: number,
  hasRowStyles: boolean,
): void {
  const cells = sheet.column(column)
  // A cell that shows the style of its row needs that as its own in a row with another.
  const styles = oldRows.map((from, i) =>
    hasRowStyles && sheet.rowLines.get(from)?.style !== sheet.rowLines.get(block.top + i)?.style
      ? sheet.shownStyle(from, column)
      : cells.style(from),
  )
  for (const [i, style] of styles.entries()) {
    const row = block.top + i
    if (style === cells.style(row)) continue
    cells.setStyle(row, style)
    cells.setFlags(row, cells.flags(row) | Flag.Restyled)
  }
}

function sortHeights({ sheet, block }: Sorting, oldRows: readonly number[]): void {
  const { rowLines, journal } = sheet
  if (rowLines.size === 0) return
  const sizes = oldRows.map((row) => rowLines.get(row)?.size)
  for (const [i, size] of sizes.entries()) {
    const line = rowLines.get(block.top + i)
    if (size !== line?.size) journal.put(rowLines, block.top + i, { ...line, size, edited: true })
  }
}
