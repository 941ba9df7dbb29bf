import { formatArea, type Area } from '../../../grid/address.js'
import { isInBand, shiftArea, shiftIndex, type GridEdit } from '../../../grid/axis-edit.js'
import { areaOf } from '../../xlsx/read/worksheet.js'
import type { XmlElement } from '../../xlsx/xml/element.js'
import { mapAreas, removeAll } from './elements.js'

/**
 * Gives a filter a new range. `columnFor` says where a column of the sheet goes; the criteria of a column that
 * leaves the range are dropped.
 */
export function moveFilter(filter: XmlElement, to: Area, columnFor: (column: number) => number | undefined): void {
  const from = areaOf(filter) ?? to
  filter.set('ref', formatArea(to))
  const criteria = filter.children().filter((child) => child.get('colId') !== undefined)
  const gone = criteria.filter((criterion) => {
    const column = columnFor(from.left + (criterion.number('colId') ?? 0))
    if (column === undefined || column < to.left || column > to.right) return true
    criterion.set('colId', column - to.left)
    return false
  })
  removeAll(gone)
}

/** A filter goes with its header row. */
export function shiftFilter(filter: XmlElement, edit: GridEdit): void {
  const area = areaOf(filter)
  if (!area || !isInBand(area, edit)) return
  const shifted = shiftArea(area, edit)
  if (!shifted || (edit.axis === 'row' && shiftIndex(area.top, edit) === undefined)) {
    removeAll([filter])
    return
  }
  moveFilter(filter, shifted, (column) => (edit.axis === 'row' ? column : shiftIndex(column, edit)))
}

export function mapSortStates(root: XmlElement, map: (area: Area) => Area | undefined): void {
  mapAreas(root.descendants('sortState'), 'ref', map)
  mapAreas(root.descendants('sortCondition'), 'ref', map)
}
