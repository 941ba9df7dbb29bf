import { SheetplanError } from '../../../grid/errors.js'
import type { XmlElement } from '../xml/element.js'

const basicColours = '000000 ffffff ff0000 00ff00 0000ff ffff00 ff00ff 00ffff'

/** The 64 numbered colours of old workbooks, then the system's text and background. */
const defaultPalette = `${basicColours} ${basicColours} 800000 008000 000080 808000 800080 008080 c0c0c0 808080
  9999ff 993366 ffffcc ccffff 660066 ff8080 0066cc ccccff 000080 ff00ff ffff00 00ffff 800080 800000 008080 0000ff
  00ccff ccffff ccffcc ffff99 99ccff ff99cc cc99ff ffcc99 3366ff 33cccc 99cc00 ffcc00 ff9900 ff6600 666699 969696
  003366 339966 003300 333300 993300 993366 333399 333333`.split(/\s+/)

/** In the order in which cells number them, which is not the theme's own. */
const themeSlots = 'lt1 dk1 lt2 dk2 accent1 accent2 accent3 accent4 accent5 accent6 hlink folHlink'.split(' ')

/** Reads a colour element of any kind as `#rrggbb`. */
export class Palette {
  private readonly indexed: readonly (string | undefined)[]
  private readonly themed: readonly (string | undefined)[]

  constructor(styleSheet: XmlElement, theme: XmlElement | undefined) {
    const own = styleSheet.child('colors')?.child('indexedColors')?.children('rgbColor')
    this.indexed = own?.map((colour) => colour.get('rgb')) ?? defaultPalette
    const scheme = theme?.child('themeElements')?.child('clrScheme')
    this.themed = themeSlots.map((slot) => {
      const [colour] = scheme?.child(slot)?.children() ?? []
      return colour?.get('lastClr') ?? colour?.get('val')
    })
  }

  /** Undefined for the automatic colour. */
  read(colour: XmlElement | undefined): string | undefined {
    if (!colour) return undefined
    const written =
      this.themed[colour.number('theme') ?? -1] ?? colour.get('rgb') ?? this.indexed[colour.number('indexed') ?? -1]
    const hex = /[\da-f]{6}$/i.exec(written ?? '')?.[0].toLowerCase()
    return hex && `#${tinted(hex, colour.number('tint') ?? 0)}`
  }
}

/** A tint moves the lightness towards white or black, and keeps the hue and the saturation. */
function tinted(hex: string, tint: number): string {
  if (tint === 0 || Math.abs(tint) > 1) return hex
  const channels = [0, 2, 4].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255)
  const lightness = (Math.max(...channels) + Math.min(...channels)) / 2
  const moved = tint < 0 ? lightness * (1 + tint) : lightness + (1 - lightness) * tint
  const reach = (level: number): number => Math.min(level, 1 - level)
  const scale = reach(lightness) === 0 ? 0 : reach(moved) / reach(lightness)
  const levels = channels.map((channel) => Math.round((moved + (channel - lightness) * scale) * 255))
  return levels.map((level) => level.toString(16).padStart(2, '0')).join('')
}

/** `#rrggbb` for `#RGB`, `#RRGGBB` or `AARRGGBB`, with or without the `#`. */
export function normalizeColour(colour: string | undefined): string | undefined {
  if (colour === undefined) return undefined
  const digits = /^#?([\da-f]{3}|[\da-f]{6}|[\da-f]{8})$/.exec(colour.trim().toLowerCase())?.[1]
  if (!digits) throw new SheetplanError('invalid_style', `Expected a colour such as #ffcc00, but found "${colour}".`)
  return `#${digits.length === 3 ? digits.replace(/./g, '$&$&') : digits.slice(-6)}`
}

/** Replaces the colour element `name` of `parent`, or removes it. */
export function writeColour(parent: XmlElement, name: string, colour: string | undefined): void {
  parent.child(name)?.remove()
  if (colour !== undefined) parent.add(name, { rgb: `FF${colour.slice(1).toUpperCase()}` })
}
