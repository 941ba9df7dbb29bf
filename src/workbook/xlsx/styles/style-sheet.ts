import type { CellStyle } from '../../../plan/ops/style-types.js'
import type { Journal } from '../../store/journal.js'
import type { XmlElement } from '../xml/element.js'
import { Palette } from './colours.js'
import {
  readAlignment,
  readBorders,
  readFill,
  readFont,
  readProtection,
  writeAlignment,
  writeBorders,
  writeFill,
  writeFont,
  writeProtection,
} from './members.js'
import { normalForm } from './normal-form.js'
import { NumberFormats } from './number-formats.js'
import { Records } from './records.js'

const PLAIN_FORMAT = { numFmtId: 0, fontId: 0, fillId: 0, borderId: 0 }

/** The records of a styles part, read and extended by the number of a cell format. */
export class StyleSheet {
  private readonly numberFormats: NumberFormats
  private readonly fonts: Records
  private readonly fills: Records
  private readonly borders: Records
  private readonly formats: Records
  private readonly palette: Palette

  constructor(root: XmlElement, theme: XmlElement | undefined, journal: Journal) {
    this.numberFormats = new NumberFormats(root, journal)
    this.palette = new Palette(root, theme)
    this.fonts = new Records(root, 'fonts', journal, addDefaultFont)
    this.fills = new Records(root, 'fills', journal, addDefaultFills)
    this.borders = new Records(root, 'borders', journal, addDefaultBorder)
    this.formats = new Records(root, 'cellXfs', journal, (list) => {
      for (const records of [this.fonts, this.fills, this.borders]) records.ensureFilled()
      addDefaultFormats(root, list)
    })
  }

  numberFormat(style: number): string | null {
    return this.numberFormats.codeOf(this.formats.at(style)?.number('numFmtId') ?? 0)
  }

  cellStyle(style: number): CellStyle {
    const format = this.formats.at(style)
    return normalForm({
      fill: readFill(this.fills.at(format?.number('fillId')), this.palette),
      font: readFont(this.fonts.at(format?.number('fontId')), this.fonts.at(0), this.palette),
      alignment: readAlignment(format?.child('alignment')),
      borders: readBorders(this.borders.at(format?.number('borderId')), this.palette),
      protection: readProtection(format?.child('protection')),
    })
  }

  /** Leaves out a typeface and a size that are the default font's, as reading does. */
  withoutDefaults(style: CellStyle): CellStyle {
    const usual = this.fonts.at(0)
    const { family, size } = style.font ?? {}
    const font = {
      ...style.font,
      family: family === (usual?.child('name')?.get('val') ?? DEFAULT_FAMILY) ? undefined : family,
      size: size === (usual?.child('sz')?.number('val') ?? DEFAULT_SIZE) ? undefined : size,
    }
    return normalForm({ ...style, font })
  }

  withNumberFormat(style: number, code: string | null): number {
    return this.formats.derive(style, (format) => {
      format.setAll({ numFmtId: this.numberFormats.idOf(code), applyNumberFormat: true })
    })
  }

  /** `old` is how `style` reads now. Both are in normal form. */
  withCellStyle(style: number, old: CellStyle, wanted: CellStyle): number {
    const differs = (member: keyof CellStyle): boolean => JSON.stringify(old[member]) !== JSON.stringify(wanted[member])
    return this.formats.derive(style, (format) => {
      if (differs('font')) {
        const fontId = this.fonts.derive(format.number('fontId'), (font) => {
          writeFont(font, this.fonts.at(0), old.font ?? {}, wanted.font ?? {})
        })
        format.setAll({ fontId, applyFont: true })
      }
      if (differs('fill')) {
        // Excel takes the second fill for a grey pattern, whatever it says.
        this.fills.derive(0, (fill) => this.fills.at(1) === this.fills.at(0) && writePattern(fill, 'gray125'))
        format.setAll({ fillId: this.fills.derive(0, (fill) => writeFill(fill, wanted.fill ?? {})), applyFill: true })
      }
      if (differs('borders')) {
        const borderId = this.borders.derive(format.number('borderId'), (border) => {
          writeBorders(border, old.borders ?? {}, wanted.borders ?? {})
        })
        format.setAll({ borderId, applyBorder: true })
      }
      if (differs('alignment')) writeAlignment(format.set('applyAlignment', true), wanted.alignment ?? {})
      if (differs('protection')) writeProtection(format.set('applyProtection', true), wanted.protection ?? {})
    })
  }
}

const [DEFAULT_FAMILY, DEFAULT_SIZE] = ['Calibri', 11]

function addDefaultFont(list: XmlElement): void {
  const font = list.add('font')
  font.add('sz', { val: DEFAULT_SIZE })
  font.add('name', { val: DEFAULT_FAMILY })
  font.add('family', { val: 2 })
}

function writePattern(fill: XmlElement, patternType: string): void {
  fill.setNodes([fill.create('patternFill', { patternType })])
}

function addDefaultFills(list: XmlElement): void {
  for (const patternType of ['none', 'gray125']) writePattern(list.add('fill'), patternType)
}

function addDefaultBorder(list: XmlElement): void {
  const border = list.add('border')
  for (const edge of ['left', 'right', 'top', 'bottom', 'diagonal']) border.add(edge)
}

function addDefaultFormats(root: XmlElement, list: XmlElement): void {
  list.add('xf', { ...PLAIN_FORMAT, xfId: 0 })
  if (root.child('cellStyleXfs')?.child('xf')) return
  root.ensure('cellStyleXfs').set('count', 1).add('xf', PLAIN_FORMAT)
  if (!root.child('cellStyles'))
    root.add('cellStyles', { count: 1 }).add('cellStyle', { name: 'Normal', xfId: 0, builtinId: 0 })
}

/** Gives a new styles part what Excel expects of one. */
export function fillStyleSheet(root: XmlElement): void {
  addDefaultFont(root.add('fonts', { count: 1 }))
  addDefaultFills(root.add('fills', { count: 2 }))
  addDefaultBorder(root.add('borders', { count: 1 }))
  addDefaultFormats(root, root.add('cellXfs', { count: 1 }))
}
