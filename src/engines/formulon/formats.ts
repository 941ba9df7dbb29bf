import type { DriverFormat } from '../../adapter/driver.js'
import {
  borderFields,
  borderLines,
  hexColor,
  lineOfBorder,
  nest,
  numberFormatOf,
  sides,
  type Fields,
} from '../shared/formats.js'

const horizontals = ['general', 'left', 'center', 'right', 'fill', 'justify', 'centerContinuous', 'distributed']
const verticals = ['top', 'middle', 'bottom', 'justify', 'distributed']

/** A colour of the 0.19 API. The status API's bare ARGB numbers are given this form too. */
interface Color {
  readonly kind: number
  readonly argb: number
}

const RGB = 1

export function colorOfArgb(argb: unknown): Color | null {
  return typeof argb === 'number' && argb !== 0 ? { kind: RGB, argb: argb >>> 0 } : null
}

export function argbOfColor(color: unknown): number {
  if (typeof color === 'string') return Number.parseInt(`ff${color.slice(1)}`, 16)
  return (color as Color | null)?.argb ?? 0
}

/** Theme and indexed colours do not show, and are left as they are. */
function shownColor(color: unknown): string | undefined {
  const { kind, argb = 0 } = (color ?? {}) as Partial<Color>
  return kind === RGB ? `#${(argb & 0xffffff).toString(16).padStart(6, '0')}` : undefined
}

/** Fields are named as in the 0.19 API. */
export function decode(fields: Fields): DriverFormat {
  const set = (path: string): unknown => fields[path] || undefined
  const [horizontal = 0, vertical = 2] = [fields['alignment.horizontal'], fields['alignment.vertical']] as (
    number | undefined
  )[]
  const style: Record<string, unknown> = {
    'fill.backgroundColor': set('fill.pattern') === 1 ? shownColor(fields['fill.foreground']) : undefined,
    'font.family': set('font.name'),
    'font.size': set('font.sizePt'),
    'font.bold': set('font.bold'),
    'font.italic': set('font.italic'),
    'font.underline': set('font.underline') && true,
    'font.color': shownColor(fields['font.color']),
    'alignment.horizontal': horizontal === 0 ? undefined : horizontals[horizontal],
    'alignment.vertical': vertical === 2 ? undefined : verticals[vertical],
    'alignment.wrap': set('alignment.wrapText'),
    'protection.locked': fields['protection.locked'] === false ? false : undefined,
    'protection.hidden': set('protection.hidden'),
  }
  for (const key of plainAlignments) style[`alignment.${key}`] = set(`alignment.${key}`)
  for (const side of sides) {
    const line = borderLines[Number(fields[`border.${side}.style`] ?? 0)] ?? 'dashDot'
    Object.assign(style, borderFields(side, line, shownColor(fields[`border.${side}.color`])))
  }
  return { numberFormat: numberFormatOf(fields.numberFormat), style: nest(style) }
}

/** The alignment settings that ops and Formulon 0.19 name alike. */
export const plainAlignments = ['indent', 'shrinkToFit', 'readingOrder', 'textRotation', 'justifyLastLine'] as const

/** A colour that is left undefined stays as it is, where nothing shows it. */
export function encode({ numberFormat, style }: DriverFormat): Fields {
  const { fill = {}, font = {}, alignment = {}, borders = {}, protection = {} } = style
  const rgb = (color: string | undefined): string | undefined => color && hexColor(color).toUpperCase()
  return {
    numberFormat: numberFormat ?? 'General',
    'fill.pattern': fill.backgroundColor === undefined ? 0 : 1,
    'fill.foreground': rgb(fill.backgroundColor),
    'font.name': font.family ?? null,
    'font.sizePt': font.size ?? null,
    'font.bold': font.bold || null,
    'font.italic': font.italic || null,
    'font.underline': font.underline ? 1 : 0,
    'font.color': rgb(font.color) ?? null,
    'alignment.horizontal': horizontals.indexOf(alignment.horizontal ?? 'general'),
    'alignment.vertical': verticals.indexOf(alignment.vertical ?? 'bottom'),
    'alignment.wrapText': alignment.wrap ?? false,
    'alignment.indent': alignment.indent ?? 0,
    'alignment.shrinkToFit': alignment.shrinkToFit ?? false,
    'alignment.readingOrder': alignment.readingOrder ?? 0,
    'alignment.textRotation': alignment.textRotation ?? 0,
    'alignment.justifyLastLine': alignment.justifyLastLine ?? false,
    'protection.locked': protection.locked ?? true,
    'protection.hidden': protection.hidden ?? false,
    ...Object.fromEntries(
      sides.flatMap((side): [string, unknown][] => [
        [`border.${side}.style`, borderLines.indexOf(lineOfBorder(borders[side]))],
        [`border.${side}.color`, rgb(borders[side]?.color)],
      ]),
    ),
  }
}
