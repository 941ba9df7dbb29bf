import { formatAddress } from '../../grid/address.js'
import type { CellBorder } from '../../plan/ops/types.js'
import { hexColor, nest, sides, type Fields, type FormatCodec } from '../shared/formats.js'
import { sheetNamed } from './book.js'
import type { Grids } from './structure.js'
import type { GridSheetRegistry } from './types.js'

const widths = { thin: 1, medium: 2, thick: 3 }
const verticals = { top: 'start', middle: 'center', bottom: 'end' }
const borderKey = (side: string): string => `border${side.charAt(0).toUpperCase()}${side.slice(1)}`

/** Styles as CSS. `alignItems`, which places text vertically, is a field of the cell and not of its style. */
export function styleCodec(registry: GridSheetRegistry, grids: Grids): FormatCodec {
  return {
    lacks: [
      'protection',
      ...['indent', 'shrinkToFit', 'readingOrder', 'textRotation', 'justifyLastLine'].map((key) => `alignment.${key}`),
    ],
    get({ sheetName, row, column }) {
      const cell = sheetNamed(registry, sheetName).getCell({ y: row + 1, x: column + 1 }, { resolution: 'SYSTEM' })
      return { ...cell?.style, alignItems: cell?.alignItems }
    },
    set(cell, changes) {
      const sheet = sheetNamed(registry, cell.sheetName)
      grids.reach([cell])
      // A new style object replaces the old one whole.
      const { alignItems, ...style } = nest({ ...this.get(cell), ...changes })
      sheet.update({ diff: { [formatAddress(cell.row, cell.column)]: { style, alignItems } } })
    },
    decode: (css) => ({ numberFormat: null, style: nest(styleFields(css)) }),
    encode: ({ style: { fill, font = {}, alignment = {}, borders = {} } }) => ({
      backgroundColor: fill?.backgroundColor && hexColor(fill.backgroundColor),
      color: font.color && hexColor(font.color),
      fontFamily: font.family,
      fontSize: font.size && `${font.size}pt`,
      fontWeight: font.bold ? 'bold' : undefined,
      fontStyle: font.italic ? 'italic' : undefined,
      textDecoration: font.underline ? 'underline' : undefined,
      textAlign: /left|center|right|justify/.exec(alignment.horizontal ?? '')?.[0],
      alignItems: Object.entries(verticals).find(([vertical]) => vertical === alignment.vertical)?.[1],
      whiteSpace: alignment.wrap ? 'pre-wrap' : undefined,
      ...Object.fromEntries(sides.map((side) => [borderKey(side), cssOfBorder(borders[side])])),
    }),
  }
}

function cssOfBorder(border: CellBorder | undefined): string | undefined {
  return border && `${border.style ?? 'solid'} ${widths[border.weight ?? 'thin']}px ${hexColor(border.color ?? '#000')}`
}

/** CSS that ops cannot express, such as a named colour, does not show, and is left as it is. */
function styleFields(css: Fields): Fields {
  const match = (key: string, pattern: RegExp): string | undefined => {
    const value = css[key]
    return typeof value === 'string' || typeof value === 'number' ? pattern.exec(String(value))?.[0] : undefined
  }
  const color = (key: string): string | undefined => {
    const hex = match(key, /#(?:[\da-f]{6}|[\da-f]{3})\b/i)
    return hex && hexColor(hex)
  }
  const points = match('fontSize', /^[\d.]+(?=pt$)/)
  const fields: Record<string, unknown> = {
    'fill.backgroundColor': color('backgroundColor'),
    'font.color': color('color'),
    'font.family': match('fontFamily', /.+/),
    'font.size': points && Number(points),
    'font.bold': match('fontWeight', /bold|[6-9]00/) && true,
    'font.italic': match('fontStyle', /italic/) && true,
    'font.underline': match('textDecoration', /underline/) && true,
    'alignment.horizontal': match('textAlign', /^(?:left|center|right|justify)$/),
    'alignment.vertical': Object.entries(verticals).find(([, value]) => value === css.alignItems)?.[0],
    'alignment.wrap': match('whiteSpace', /^pre-wrap$/) && true,
  }
  for (const side of sides) {
    const [key, path] = [borderKey(side), `borders.${side}`]
    const style = match(key, /solid|dashed|dotted|double/)
    if (style === undefined) continue
    const width = Number(match(key, /\d+(?=px)/))
    fields[`${path}.style`] = style
    fields[`${path}.weight`] = width >= widths.thick ? 'thick' : width >= widths.medium ? 'medium' : 'thin'
    fields[`${path}.color`] = color(key)
  }
  return fields
}
