import { SheetplanError } from '../../../grid/errors.js'
import type { CellBorder, CellStyle } from '../../../plan/ops/style-types.js'
import { normalizeColour } from './colours.js'
import { degreesOf, nearestLine } from './members.js'

/** Without its undefined members; undefined if none is left. */
function compact<T extends object>(record: T): T | undefined {
  const entries = Object.entries(record).filter(([, value]) => value !== undefined)
  return entries.length === 0 ? undefined : (Object.freeze(Object.fromEntries(entries)) as T)
}

function normalEdge(edge: CellBorder | undefined): CellBorder | undefined {
  if (!edge || !compact(edge)) return undefined
  return compact({ ...nearestLine(edge)[1], color: normalizeColour(edge.color) })
}

/** The one way of writing a style: members in a fixed order, and none that only states a default. */
export function normalForm({ fill, font = {}, alignment = {}, borders, protection }: CellStyle): CellStyle {
  const style = compact({
    fill: compact({ backgroundColor: normalizeColour(fill?.backgroundColor) }),
    font: compact({
      family: font.family || undefined,
      size: font.size,
      bold: font.bold || undefined,
      italic: font.italic || undefined,
      underline: font.underline || undefined,
      color: normalizeColour(font.color),
    }),
    alignment: compact({
      horizontal: alignment.horizontal === 'general' ? undefined : alignment.horizontal,
      vertical: alignment.vertical,
      wrap: alignment.wrap || undefined,
      indent: alignment.indent || undefined,
      shrinkToFit: alignment.shrinkToFit || undefined,
      readingOrder: alignment.readingOrder || undefined,
      textRotation: degreesOf(alignment.textRotation ?? 0) || undefined,
      justifyLastLine: alignment.justifyLastLine || undefined,
    }),
    borders: compact({
      top: normalEdge(borders?.top),
      right: normalEdge(borders?.right),
      bottom: normalEdge(borders?.bottom),
      left: normalEdge(borders?.left),
    }),
    protection: compact({
      locked: protection?.locked === false ? false : undefined,
      hidden: protection?.hidden || undefined,
    }),
  })
  return style ?? Object.freeze({})
}

/** Throws for a member, changed from `old`, that Excel would not open a file with. */
export function checkRanges(wanted: CellStyle, old: CellStyle): void {
  const check = (name: string, of: (style: CellStyle) => number | undefined, least: number, most: number): void => {
    const value = of(wanted)
    if (value === undefined || value === of(old)) return
    if (value >= least && value <= most && (name === 'font.size' || Number.isInteger(value))) return
    throw new SheetplanError(
      'invalid_style',
      `Expected a number from ${least} to ${most} as ${name}, but found ${value}.`,
    )
  }
  check('font.size', (style) => style.font?.size, 1, 409)
  check('the length of font.family', (style) => style.font?.family?.length, 1, 31)
  check('alignment.indent', (style) => style.alignment?.indent, 0, 250)
  check('alignment.readingOrder', (style) => style.alignment?.readingOrder, 0, 2)
  if (wanted.alignment?.textRotation === 255) return
  check('alignment.textRotation', (style) => style.alignment?.textRotation, -90, 90)
}
