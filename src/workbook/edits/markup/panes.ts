import { areaHasCell, cellArea, formatAddress, MAX_COLUMNS, MAX_ROWS, parseAddress } from '../../../grid/address.js'
import type { Position } from '../../../grid/address.js'
import { axisLength, shiftArea, shiftSpan, type GridEdit } from '../../../grid/axis-edit.js'
import type { XmlElement } from '../../xlsx/xml/element.js'
import { nearestLine } from '../lines/geometry.js'
import { areasOf, removeAll, setAreas } from './elements.js'

const ORIGIN: Position = { row: 0, column: 0 }

function cellIn(element: XmlElement, attribute: string): Position | undefined {
  return parseAddress(element.get(attribute) ?? '')
}

/** Freezes the first rows and columns that a view shows, or none. Of its selections, the active one is kept. */
export function freeze(view: XmlElement, rows: number, columns: number): void {
  const activeBefore = view.child('pane')?.get('activePane') ?? 'topLeft'
  const selections = view.children('selection')
  const selection = selections.find((other) => (other.get('pane') ?? 'topLeft') === activeBefore)
  removeAll([...view.children('pane'), ...selections.filter((other) => other !== selection)])
  const activePane = rows > 0 ? (columns > 0 ? 'bottomRight' : 'bottomLeft') : columns > 0 ? 'topRight' : undefined
  for (const kept of [selection, ...view.children('pivotSelection')]) kept?.set('pane', activePane)
  if (!activePane) return
  const corner = cellIn(view, 'topLeftCell') ?? ORIGIN
  const pane = view.create('pane', {
    xSplit: columns || undefined,
    ySplit: rows || undefined,
    topLeftCell: formatAddress(
      Math.min(MAX_ROWS - 1, corner.row + rows),
      Math.min(MAX_COLUMNS - 1, corner.column + columns),
    ),
    activePane,
    state: 'frozen',
  })
  view.insert(pane, view.children()[0])
}

/** Keeps the same cells frozen, in sight and selected. */
export function shiftView(view: XmlElement, edit: GridEdit): void {
  if (edit.kind === 'move') return
  const { axis } = edit
  const follow = (cell: Position): Position => ({ ...cell, [axis]: nearestLine(cell[axis], edit) })
  const address = ({ row, column }: Position): string => formatAddress(row, column)
  for (const selection of view.children('selection')) {
    const [before, active] = [areasOf(selection), cellIn(selection, 'activeCell')]
    if (before.length === 0 || !active) continue
    const { row, column } = follow(active)
    const areas = before.flatMap((area) => shiftArea(area, edit) ?? [])
    const index = areas.findIndex((area) => areaHasCell(area, row, column))
    setAreas(selection, index < 0 ? [cellArea(row, column)] : areas)
    selection.set('activeCell', formatAddress(row, column))
    if (areas.length < before.length || index < 0) selection.set('activeCellId', index > 0 ? index : undefined)
  }

  const corner = cellIn(view, 'topLeftCell') ?? ORIGIN
  const newCorner = corner[axis] > 0 ? follow(corner) : corner
  if (newCorner[axis] !== corner[axis]) view.set('topLeftCell', address(newCorner))
  const pane = view.child('pane')
  const splitKey = axis === 'row' ? 'ySplit' : 'xSplit'
  const frozen = pane?.get('state')?.startsWith('frozen') ? (pane.number(splitKey) ?? 0) : 0
  if (!pane || frozen < 1) return
  const last = shiftSpan(corner[axis], corner[axis] + frozen - 1, edit)?.[1]
  pane.set(splitKey, last === undefined ? 0 : last + 1 - newCorner[axis])
  if (last === undefined) {
    freeze(view, pane.number('ySplit') ?? 0, pane.number('xSplit') ?? 0)
    return
  }
  const scrolled = cellIn(pane, 'topLeftCell')
  if (!scrolled) return
  // A pane that was not scrolled shows the lines inserted at its start.
  const atStart = scrolled[axis] <= corner[axis] + frozen && last + 1 < axisLength(axis)
  pane.set('topLeftCell', address(atStart ? { ...scrolled, [axis]: last + 1 } : follow(scrolled)))
}
