import type { Area } from '../../grid/address.js'
import type { Layout } from '../store/book.js'
import type { Sheet } from '../store/sheet.js'
import { areaOf } from '../xlsx/read/worksheet.js'
import { decodeXstring } from '../xlsx/xml/escape.js'
import type { EditContext } from './context.js'
import { sheetParts, type Part } from './parts.js'

export interface Pivot {
  readonly name: string
  readonly part: Part
  readonly body: Area
  /** With the report filters above the body. */
  readonly area: Area
}

export function pivotsOn(context: EditContext, sheet: Sheet): Pivot[] {
  return sheetParts(context, sheet, 'pivotTable').flatMap((part) => {
    const location = part.root.child('location')
    const body = location && areaOf(location)
    if (!body) return []
    const filterRows = location.number('rowPageCount') ?? 0
    const area = filterRows > 0 ? { ...body, top: Math.max(0, body.top - filterRows - 1) } : body
    return { name: decodeXstring(part.root.get('name') ?? ''), part, body, area }
  })
}

const knownAreas = new WeakMap<Sheet, { layout: Layout; areas: readonly Area[] }>()

/** The cells that a sheet's pivot tables fill. */
export function pivotAreas(context: EditContext, sheet: Sheet): readonly Area[] {
  const { layout } = context.book
  let known = knownAreas.get(sheet)
  if (known?.layout !== layout) {
    knownAreas.set(sheet, (known = { layout, areas: pivotsOn(context, sheet).map(({ body }) => body) }))
  }
  return known.areas
}
