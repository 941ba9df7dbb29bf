import type {
  CellAlignment,
  CellBorder,
  CellBorders,
  CellFill,
  CellFont,
  CellProtection,
} from '../../../plan/ops/style-types.js'
import type { XmlElement } from '../xml/element.js'
import { decodeXstring, encodeXstringAttribute } from '../xml/escape.js'
import { writeColour, type Palette } from './colours.js'

/** Each member is stated, if only as undefined, so that readers and writers cannot forget one. */
export type Stated<T> = { readonly [K in keyof Required<T>]: T[K] | undefined }

function isOn(element: XmlElement | undefined): true | undefined {
  return element?.flag('val', true) || undefined
}

/** What a font shares with the workbook's default font is not a member of its own. */
export function readFont(
  font: XmlElement | undefined,
  usual: XmlElement | undefined,
  palette: Palette,
): Stated<CellFont> {
  const own = (name: string): XmlElement | undefined =>
    font?.child(name)?.attributes.trim() === usual?.child(name)?.attributes.trim() ? undefined : font?.child(name)
  const [family, underline] = [own('name')?.get('val'), font?.child('u')]
  return {
    family: family && decodeXstring(family),
    size: own('sz')?.number('val'),
    bold: isOn(font?.child('b')),
    italic: isOn(font?.child('i')),
    underline: (underline && underline.get('val') !== 'none') || undefined,
    color: palette.read(own('color')),
  }
}

export function writeFont(font: XmlElement, usual: XmlElement | undefined, old: CellFont, wanted: CellFont): void {
  const reset = (...names: string[]): void => {
    font.removeChildren((child) => names.includes(child.localName))
    for (const child of usual?.children() ?? []) if (names.includes(child.localName)) font.insert(child.clone())
  }
  for (const [member, name] of [
    ['bold', 'b'],
    ['italic', 'i'],
    ['underline', 'u'],
  ] as const) {
    if (old[member] === wanted[member]) continue
    font.child(name)?.remove()
    if (wanted[member]) font.add(name)
  }
  if (old.size !== wanted.size) {
    if (wanted.size === undefined) reset('sz')
    else font.ensure('sz').set('val', wanted.size)
  }
  if (old.color !== wanted.color) {
    if (wanted.color === undefined) reset('color')
    else writeColour(font, 'color', wanted.color)
  }
  if (old.family === wanted.family) return
  const typeface = ['name', 'family', 'charset', 'scheme']
  if (wanted.family === undefined) reset(...typeface)
  else {
    // With its scheme left in, Excel would show the theme's typeface.
    font.removeChildren((child) => typeface.includes(child.localName))
    font.add('name', { val: encodeXstringAttribute(wanted.family) })
  }
}

export function readFill(fill: XmlElement | undefined, palette: Palette): Stated<CellFill> {
  const pattern = fill?.child('patternFill')
  return {
    backgroundColor: pattern?.get('patternType') === 'solid' ? palette.read(pattern.child('fgColor')) : undefined,
  }
}

export function writeFill(fill: XmlElement, { backgroundColor }: CellFill): void {
  fill.setNodes([])
  const pattern = fill.add('patternFill', { patternType: backgroundColor ? 'solid' : 'none' })
  writeColour(pattern, 'fgColor', backgroundColor)
  if (backgroundColor) pattern.add('bgColor', { indexed: 64 })
}

export const EDGES = ['top', 'right', 'bottom', 'left'] as const

/** Where two lines read the same, the first is the one that is written. */
const lines = new Map<string, Required<Pick<CellBorder, 'style' | 'weight'>>>([
  ['thin', { style: 'solid', weight: 'thin' }],
  ['medium', { style: 'solid', weight: 'medium' }],
  ['thick', { style: 'solid', weight: 'thick' }],
  ['mediumDashed', { style: 'dashed', weight: 'medium' }],
  ['dashed', { style: 'dashed', weight: 'thin' }],
  ['dotted', { style: 'dotted', weight: 'thin' }],
  ['double', { style: 'double', weight: 'thin' }],
  ['hair', { style: 'dotted', weight: 'thin' }],
  ['dashDot', { style: 'dashed', weight: 'thin' }],
  ['dashDotDot', { style: 'dashed', weight: 'thin' }],
  ['mediumDashDot', { style: 'dashed', weight: 'medium' }],
  ['mediumDashDotDot', { style: 'dashed', weight: 'medium' }],
  ['slantDashDot', { style: 'dashed', weight: 'medium' }],
])

/** The nearest line that a workbook can draw, with its name. */
export function nearestLine({ style = 'solid', weight = 'thin' }: CellBorder): [string, CellBorder] {
  const alike = [...lines].filter(([, line]) => line.style === style)
  return alike.find(([, line]) => line.weight === weight) ?? alike[0] ?? ['thin', {}]
}

/** Strict files call the left and right edges `start` and `end`. */
function edgeOf(border: XmlElement | undefined, edge: string): XmlElement | undefined {
  return border?.child(edge) ?? border?.child(edge === 'left' ? 'start' : edge === 'right' ? 'end' : edge)
}

export function readBorders(border: XmlElement | undefined, palette: Palette): Stated<CellBorders> {
  const read = (edge: string): CellBorder | undefined => {
    const element = edgeOf(border, edge)
    const line = lines.get(element?.get('style') ?? '')
    return line && { ...line, color: palette.read(element?.child('color')) }
  }
  return { top: read('top'), right: read('right'), bottom: read('bottom'), left: read('left') }
}

export function writeBorders(border: XmlElement, old: CellBorders, wanted: CellBorders): void {
  for (const edge of EDGES) {
    const [before, after] = [old[edge], wanted[edge]]
    const sameLine = before?.style === after?.style && before?.weight === after?.weight
    if (sameLine && before?.color === after?.color) continue
    const element = edgeOf(border, edge) ?? border.add(edge)
    if (!sameLine) element.set('style', after && nearestLine(after)[0])
    if (!after || !before || before.color !== after.color) writeColour(element, 'color', after?.color)
  }
}

const STACKED = 255

export function readAlignment(alignment: XmlElement | undefined): Stated<CellAlignment> {
  const [horizontal, vertical] = [alignment?.get('horizontal'), alignment?.get('vertical')]
  const rotation = alignment?.number('textRotation') ?? 0
  return {
    horizontal: horizontal as CellAlignment['horizontal'],
    vertical: (vertical === 'center' ? 'middle' : vertical) as CellAlignment['vertical'],
    wrap: alignment?.flag('wrapText'),
    indent: alignment?.number('indent'),
    shrinkToFit: alignment?.flag('shrinkToFit'),
    readingOrder: alignment?.number('readingOrder'),
    textRotation: degreesOf(rotation),
    justifyLastLine: alignment?.flag('justifyLastLine'),
  }
}

/** Files hold a turn of 1 to 90 degrees downwards as 91 to 180. */
export function degreesOf(rotation: number): number {
  return rotation > 90 && rotation !== STACKED ? 90 - rotation : rotation
}

export function writeAlignment(format: XmlElement, wanted: CellAlignment): void {
  const { horizontal, vertical, textRotation, wrap, indent, justifyLastLine, shrinkToFit, readingOrder } = wanted
  const alignment = format.ensure('alignment').setAll({
    horizontal,
    vertical: vertical === 'middle' ? 'center' : vertical,
    textRotation: textRotation !== undefined && textRotation < 0 ? 90 - textRotation : textRotation,
    wrapText: wrap,
    indent,
    justifyLastLine,
    shrinkToFit,
    readingOrder,
  })
  if (alignment.attributes.trim() === '') alignment.remove()
}

export function readProtection(protection: XmlElement | undefined): Stated<CellProtection> {
  return { locked: protection?.flag('locked', true), hidden: protection?.flag('hidden') }
}

export function writeProtection(format: XmlElement, { locked, hidden }: CellProtection): void {
  const protection = format.ensure('protection').setAll({ locked, hidden })
  if (protection.attributes.trim() === '') protection.remove()
}
