import type { SheetCell } from '../../adapter/cells/areas.js'
import type { DriverFormat } from '../../adapter/driver.js'
import {
  borderFields,
  flatten,
  hexColor,
  lineOfBorder,
  nest,
  numberFormatOf,
  sides,
  type Fields,
  type FormatCodec,
} from '../shared/formats.js'
import type { SheetXLRange } from './types.js'

/** Fields are those of a style's JSON. `null` resets one. */
export function formatCodec(rangeAt: (cell: SheetCell) => SheetXLRange): FormatCodec {
  return {
    lacks: ['protection', 'alignment.readingOrder', 'alignment.textRotation'],
    get(cell) {
      const style = rangeAt(cell).getCell().getStyle()
      const fields = flatten(style.toJSON() ?? {}, (path) => /^(fill|border\.\w+)$/.test(path))
      return { ...fields, numberFormat: style.getNumberFormat() }
    },
    set: (cell, changes) => void rangeAt(cell).getStyle().update(nest(changes)),
    decode,
    encode({ numberFormat, style: { fill = {}, font = {}, alignment = {}, borders = {} } }) {
      const color = (text: string | undefined): string | null => (text === undefined ? null : hexColor(text))
      const stroke = (side: (typeof sides)[number]): object | null =>
        borders[side] ? { style: lineOfBorder(borders[side]), color: color(borders[side].color) ?? '#000000' } : null
      return {
        numberFormat,
        fill: color(fill.backgroundColor),
        'font.family': font.family ?? null,
        'font.size': font.size ?? null,
        'font.weight': font.bold ? 700 : null,
        'font.style': font.italic ? 'italic' : null,
        'font.underline': font.underline ? 'single' : null,
        'font.fill': color(font.color),
        'alignment.horizontal': alignment.horizontal ?? null,
        'alignment.vertical': alignment.vertical === 'middle' ? 'center' : (alignment.vertical ?? null),
        'alignment.overflow': alignment.wrap ? 'wrap' : alignment.shrinkToFit ? 'shrink' : null,
        'alignment.indent': alignment.indent ?? null,
        'alignment.justifyLastLine': alignment.justifyLastLine ?? null,
        ...Object.fromEntries(sides.map((side) => [`border.${side}`, stroke(side)])),
      }
    },
  }
}

/** A colour is text, or a solid fill or stroke that has one. Theme colours do not show, and are left as they are. */
function shownColor(value: unknown): string | undefined {
  const color = typeof value === 'object' && value !== null && 'color' in value ? value.color : value
  return typeof color === 'string' && /^#(?:[\da-f]{3}){1,2}$/i.test(color) ? hexColor(color) : undefined
}

function decode(fields: Fields): DriverFormat {
  const when = (holds: boolean): true | undefined => holds || undefined
  const set = (path: string): unknown => fields[path] ?? undefined
  const style: Record<string, unknown> = {
    'fill.backgroundColor': shownColor(fields.fill),
    'font.family': set('font.family'),
    'font.size': set('font.size'),
    'font.bold': when(fields['font.weight'] === 'bold' || Number(fields['font.weight']) >= 600),
    'font.italic': when(fields['font.style'] === 'italic'),
    'font.underline': when(Boolean(fields['font.underline']) && fields['font.underline'] !== 'none'),
    'font.color': shownColor(fields['font.fill']),
    'alignment.horizontal': set('alignment.horizontal'),
    'alignment.vertical': fields['alignment.vertical'] === 'center' ? 'middle' : set('alignment.vertical'),
    'alignment.wrap': when(fields['alignment.overflow'] === 'wrap'),
    'alignment.shrinkToFit': when(fields['alignment.overflow'] === 'shrink'),
    'alignment.indent': set('alignment.indent'),
    'alignment.justifyLastLine': set('alignment.justifyLastLine'),
  }
  for (const side of sides) {
    const stroke = fields[`border.${side}`] as { readonly style?: string } | null | undefined
    Object.assign(style, borderFields(side, stroke?.style ?? 'none', shownColor(stroke)))
  }
  return { numberFormat: numberFormatOf(fields.numberFormat), style: nest(style) }
}
