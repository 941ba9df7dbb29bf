import { heightOf, widthOf } from '../../../grid/address.js'
import { isCellError, UNPROVEN, type CellValue } from '../../../grid/values.js'
import { Flag } from '../../store/flags.js'
import type { Styles } from '../styles/styles.js'
import type { XmlElement } from '../xml/element.js'
import { encodeXstring } from '../xml/escape.js'
import type { Source } from './sources.js'

/** The copy of a series' points that a chart holds for readers that do not look at the cells. */
export interface Points {
  readonly count: number
  readonly texts: ReadonlyMap<number, string>
  /** False if some point has no result, and is left out. */
  readonly complete: boolean
}

/** The element beside the `<f>` of a chart that holds its points, if they are of a kind that can be rewritten. */
function cacheOf(formula: XmlElement): XmlElement | undefined {
  const [cache, extra] = formula.parent?.children().filter(({ localName }) => /Cache$|^lvl$/.test(localName)) ?? []
  return extra || cache?.localName === 'multiLvlStrCache' ? undefined : cache
}

export function hasCache(formula: XmlElement): boolean {
  return formula.parent?.children().some(({ localName }) => /Cache$|^lvl$/.test(localName)) ?? false
}

/** Undefined where the points cannot be worked out: levels of categories, formatted labels, a range from a formula. */
export function pointsOf(formula: XmlElement, { ranges, exact }: Source, styles: Styles): Points | undefined {
  if (!exact || ranges.length === 0 || !cacheOf(formula)) return undefined
  const numeric = /^num/.test(formula.parent?.localName ?? '')
  const texts = new Map<number, string>()
  const found = { formatted: 0, missing: 0 }
  let count = 0
  for (const { sheet, area } of ranges) {
    if ((heightOf(area) > 1 && widthOf(area) > 1) || sheet.hasOutdated(area)) return undefined
    sheet.forEachCell(area, (row, column) => {
      const value = sheet.value(row, column)
      if (value === UNPROVEN || sheet.flags(row, column) & Flag.Pending) {
        found.missing++
        return
      }
      if (!numeric && typeof value === 'number' && styles.numberFormat(sheet.shownStyle(row, column))) found.formatted++
      const text = numeric ? numericPoint(value) : label(value)
      if (text !== undefined) texts.set(count + row - area.top + column - area.left, text)
    })
    count += heightOf(area) * widthOf(area)
  }
  return found.formatted > 0 ? undefined : { count, texts, complete: found.missing === 0 }
}

/** A chart leaves a gap for a blank or #N/A, and draws anything else that is no number as 0. */
function numericPoint(value: CellValue): string | undefined {
  if (value === null || (isCellError(value) && value.error === '#N/A')) return undefined
  return typeof value === 'number' ? String(value) : '0'
}

function label(value: CellValue): string | undefined {
  if (value === null) return undefined
  if (typeof value === 'number') return String(Number(value.toPrecision(15)))
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE'
  return typeof value === 'string' ? encodeXstring(value) : value.error
}

export function writePoints(formula: XmlElement, { count, texts }: Points): void {
  const cache = cacheOf(formula)
  if (!cache) return
  // The newer kinds of chart hold their count and their values directly.
  const isLevel = cache.localName === 'lvl'
  const formats = new Map(cache.children('pt').map((point) => [point.number('idx'), point.get('formatCode')]))
  cache.removeChildren((child) => child.localName === 'pt')
  if (isLevel) cache.set('ptCount', count)
  else cache.ensure('ptCount').set('val', count)
  for (const [idx, text] of texts) {
    const point = cache.add('pt', { idx, formatCode: formats.get(idx) })
    ;(isLevel ? point : point.add('v')).setText(text)
  }
}
