import { heightOf, intersectAreas, widthOf, type Area, type Position } from '../../../grid/address.js'
import type { Sheet } from '../../store/sheet.js'
import type { Span } from '../lines/geometry.js'

/** The cells `source` of the sheet `from`, repeated to fill the cells `target` of the sheet `to`. */
export interface Paste {
  readonly from: Sheet
  readonly source: Area
  readonly to: Sheet
  readonly target: Area
  /** For a refusal. */
  readonly action: string
}

/** The cell that a cell of the target is a copy of. */
export function sourceOf({ source, target }: Paste, row: number, column: number): Position {
  return {
    row: source.top + ((row - target.top) % heightOf(source)),
    column: source.left + ((column - target.left) % widthOf(source)),
  }
}

/** Each place where the part of an area that is in the source lands. `joins` makes one of those that touch. */
export function landingsOf({ source, target }: Paste, area: Area, joins = false): Area[] {
  const inside = intersectAreas(area, source)
  if (!inside) return []
  const along = (start: 'top' | 'left', end: 'bottom' | 'right'): Span[] => {
    const [size, length] = [source[end] - source[start] + 1, inside[end] - inside[start] + 1]
    if (joins && length === size) return [[target[start], target[end]]]
    const spans: Span[] = []
    for (let first = target[start] + inside[start] - source[start]; first <= target[end]; first += size)
      spans.push([first, first + length - 1])
    return spans
  }
  const columns = along('left', 'right')
  return along('top', 'bottom').flatMap(([top, bottom]) =>
    columns.map(([left, right]) => ({ top, left, bottom, right })),
  )
}
