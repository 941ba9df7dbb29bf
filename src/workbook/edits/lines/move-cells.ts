import { CHUNK_ROWS } from '../../../evaluate/source.js'
import { cellKey, heightOf, widthOf, type Area } from '../../../grid/address.js'
import { shiftArea, shiftIndex, type GridEdit } from '../../../grid/axis-edit.js'
import { NO_STYLE, type Chunk, type Column } from '../../store/column.js'
import { isInUse, type Line } from '../../store/sheet.js'
import { reachOf, type Shift } from './geometry.js'

/** Moves a sheet's cells and geometry in the store. Formulas are carried as they are. */
export function moveCells({ sheet, edit }: Shift): void {
  const { journal } = sheet
  if (edit.within) {
    for (const cells of sheet.columns.slice(edit.within.left, edit.within.right + 1)) moveRowsOf(cells, edit)
  } else if (edit.axis === 'row') {
    for (const cells of sheet.columns) moveRowsOf(cells, edit)
    journal.assign(sheet, 'rowLines', movedLines(sheet.rowLines, edit))
  } else {
    journal.assign(sheet, 'columns', movedColumns(sheet.columns, edit))
  }

  const arrays = shiftAll(sheet.arrays.values(), edit).map((area) => [cellKey(area.top, area.left), area] as const)
  journal.assign(sheet, 'arrays', new Map(arrays))
  const merges = shiftAll(sheet.merges, edit).filter((merge) => heightOf(merge) * widthOf(merge) > 1)
  journal.assign(sheet, 'merges', merges)
  journal.assign(sheet, 'outdated', shiftAll(sheet.outdated, edit))
  journal.assign(sheet, 'edits', [...sheet.edits, edit])
}

function shiftAll(areas: Iterable<Area>, edit: GridEdit): Area[] {
  return [...areas].flatMap((area) => shiftArea(area, edit) ?? [])
}

function movedLines(lines: ReadonlyMap<number, Line>, edit: GridEdit): Map<number, Line> {
  const moved = new Map<number, Line>()
  for (const [row, line] of lines) {
    const shifted = shiftIndex(row, edit)
    if (shifted !== undefined) moved.set(shifted, line)
  }
  return moved
}

function movedColumns(columns: readonly (Column | undefined)[], edit: GridEdit): (Column | undefined)[] {
  const moved: (Column | undefined)[] = []
  columns.forEach((cells, column) => {
    const shifted = shiftIndex(column, edit)
    if (cells && shifted !== undefined) moved[shifted] = cells
  })
  return moved
}

function moveRowsOf(cells: Column | undefined, edit: GridEdit): void {
  if (!cells) return
  const [first, last] = reachOf(edit)
  const lifted = cells.chunksIn(first, last).map(copyOf)
  const forEachLifted = (visit: (row: number, chunk: Chunk, offset: number) => void): void => {
    for (const chunk of lifted) {
      const end = Math.min(CHUNK_ROWS - 1, last - chunk.base)
      for (let i = Math.max(0, first - chunk.base); i <= end; i++)
        if (isInUse(chunk, i)) visit(chunk.base + i, chunk, i)
    }
  }
  forEachLifted((row, chunk) => {
    cells.setContent(row, null, undefined, 0)
    if (chunk.styles) cells.setStyle(row, NO_STYLE)
  })
  forEachLifted((row, { values, formulas, flags, styles }, i) => {
    const to = shiftIndex(row, edit)
    if (to === undefined) return
    cells.setContent(to, values[i] ?? null, formulas?.[i], flags[i] ?? 0)
    if (styles) cells.setStyle(to, styles[i] ?? NO_STYLE)
  })
}

function copyOf(chunk: Chunk): Chunk {
  const { values, flags, formulas, styles } = chunk
  return {
    ...chunk,
    values: values.slice(),
    flags: flags.slice(),
    formulas: formulas?.slice(),
    styles: styles?.slice(),
  }
}
