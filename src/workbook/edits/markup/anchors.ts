import type { Area } from '../../../grid/address.js'
import { axisLength, isInBand, shiftIndex, shiftSpan, type GridEdit } from '../../../grid/axis-edit.js'
import type { XmlElement } from '../../xlsx/xml/element.js'
import { nearestLine } from '../lines/geometry.js'

/** Along one axis: the lines in which a drawn object starts and ends, and how far into each. */
type Extent = readonly [from: number, fromOffset: number, to: number, toOffset: number]

/** In the words of a drawing: stretching with its cells, only moving with them, or neither. */
type Placement = 'twoCell' | 'oneCell' | 'absolute'

function slide([from, fromOffset, to, toOffset]: Extent, step: number, edit: GridEdit): Extent {
  const kept = Math.max(-from, Math.min(step, axisLength(edit.axis) - 1 - to))
  return [from + kept, fromOffset, to + kept, toOffset]
}

function shiftExtent(extent: Extent, placement: Placement, edit: GridEdit): Extent {
  const [from, fromOffset, to, toOffset] = extent
  if (placement === 'absolute') return extent
  const start = nearestLine(from, edit)
  if (placement === 'oneCell') return slide(extent, start - from, edit)
  const endsOnEdge = toOffset === 0 && to > from
  const last = endsOnEdge ? to - 1 : to
  const span = shiftSpan(from, Math.max(from, last), edit)
  if (!span) return [start, 0, start, 0]
  const offset = shiftIndex(from, edit) === undefined ? 0 : fromOffset
  if (!endsOnEdge && shiftIndex(last, edit) !== undefined) return [span[0], offset, span[1], toOffset]
  return [span[0], offset, Math.min(span[1] + 1, axisLength(edit.axis) - 1), 0]
}

/** The default height of a row and width of a column, in the units of a drawing. */
const USUAL_CELL = { row: 190_500, col: 609_600 } as const

/** The cells that a drawn object covers. One that states only its size is measured in cells of the default size. */
export function areaOfAnchor(anchor: XmlElement): Area | undefined {
  const spanAlong = (name: 'row' | 'col', size: string): number[] => {
    const [first, last, lastOffset] = [
      ['from', name],
      ['to', name],
      ['to', `${name}Off`],
    ].map(([end = '', field = '']) => Number(anchor.child(end)?.child(field)?.text ?? NaN)) as [number, number, number]
    const lines = Math.max(1, Math.ceil((anchor.child('ext')?.number(size) ?? 0) / USUAL_CELL[name]))
    return [first, Number.isNaN(last) ? first + lines - 1 : Math.max(first, last - Number(lastOffset === 0))]
  }
  const [[top = NaN, bottom = NaN], [left = NaN, right = NaN]] = [spanAlong('row', 'cy'), spanAlong('col', 'cx')]
  return [top, bottom, left, right].every(Number.isInteger) ? { top, left, bottom, right } : undefined
}

/** In a block of cells, an object goes with the cell in which it starts. */
function staysBehind(column: number, edit: GridEdit): boolean {
  return !isInBand({ left: column, right: column }, edit)
}

/** Moves the pictures, charts and shapes of a drawing, or the controls and embedded objects of a worksheet. */
export function shiftAnchors(root: XmlElement, edit: GridEdit): void {
  const name = edit.axis === 'row' ? 'row' : 'col'
  for (const anchor of root.descendants('twoCellAnchor', 'oneCellAnchor', 'anchor')) {
    const [from, to] = [anchor.child('from'), anchor.child('to')]
    const fields = [from, to].flatMap((end) => [end?.child(name), end?.child(`${name}Off`)])
    const [a = NaN, b = 0, c = a, d = b] = fields.map((field) => field && Number(field.text))
    if (!Number.isInteger(a) || !Number.isInteger(c) || staysBehind(Number(from?.child('col')?.text), edit)) continue
    const extent = shiftExtent([a, b, c, d], placementOf(anchor), edit)
    extent.forEach((value, i) => value !== [a, b, c, d][i] && !Number.isNaN(value) && fields[i]?.setText(String(value)))
  }
}

function placementOf(anchor: XmlElement): Placement {
  if (anchor.localName === 'anchor') {
    return anchor.flag('moveWithCells') ? (anchor.flag('sizeWithCells') ? 'twoCell' : 'oneCell') : 'absolute'
  }
  const editAs = anchor.localName === 'oneCellAnchor' ? 'oneCell' : anchor.get('editAs')
  return editAs === 'oneCell' || editAs === 'absolute' ? editAs : 'twoCell'
}

/** Moves the notes and controls of a VML drawing, and returns the shapes of the notes whose cells are deleted. */
export function shiftLegacyShapes(root: XmlElement, edit: GridEdit): XmlElement[] {
  return root.descendants('ClientData').flatMap((data) => {
    const cell = data.get('ObjectType') === 'Note' ? data.child(edit.axis === 'row' ? 'Row' : 'Column') : undefined
    if (cell && staysBehind(Number(data.child('Column')?.text), edit)) return []
    const line = Number(cell?.text)
    const newLine = cell ? shiftIndex(line, edit) : line
    if (newLine === undefined) return data.parent ?? []
    if (newLine !== line) cell?.setText(String(newLine))

    const anchor = data.child('Anchor')
    const numbers = anchor?.text.split(',').map(Number) ?? []
    if (numbers.length !== 8 || !numbers.every(Number.isFinite)) return []
    if (!cell && staysBehind(numbers[0] ?? 0, edit)) return []
    const at = edit.axis === 'row' ? 2 : 0
    const [from = 0, fromOffset = 0, , , to = 0, toOffset = 0] = numbers.slice(at)
    const extent: Extent = [from, fromOffset, to, toOffset]
    const shifted = cell ? slide(extent, newLine - line, edit) : shiftExtent(extent, legacyPlacementOf(data), edit)
    if (shifted.join() === extent.join()) return []
    ;[numbers[at], numbers[at + 1], numbers[at + 4], numbers[at + 5]] = shifted
    anchor?.setText(numbers.join(', '))
    return []
  })
}

/** Excel writes these two elements for what a shape does not do. */
function legacyPlacementOf(data: XmlElement): Placement {
  const has = (name: string): boolean => /^(t|true)?$/i.test(data.child(name)?.text.trim() ?? 'false')
  return has('MoveWithCells') ? 'absolute' : has('SizeWithCells') ? 'oneCell' : 'twoCell'
}

export interface DrawnObject {
  readonly kind: 'picture' | 'drawing'
  readonly area: Area
  /** Its child of the drawing. */
  readonly element: XmlElement
}

export function drawnObjectsOf(drawing: XmlElement): DrawnObject[] {
  return drawing.children().flatMap((element) => {
    const [anchor = element] =
      element.localName === 'AlternateContent' ? element.descendants('twoCellAnchor', 'oneCellAnchor') : []
    const area = areaOfAnchor(anchor)
    return area ? { kind: anchor.child('pic') ? 'picture' : 'drawing', area, element } : []
  })
}
