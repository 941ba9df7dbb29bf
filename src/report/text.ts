import { quoteSheetName } from '../formula/sheet-names.js'

/** Control characters, line breaks, and the marks that reorder text on screen. */
const unprintable = /[\p{Cc}\p{Cs}\u2028\u2029\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]/gu
const shortEscapes = new Map([
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\t', '\\t'],
])
const WIDEST_PADDED = 48

/** Users' text on one line that cannot steer a terminal. The escapes are those of JSON and JavaScript. */
export function printable(text: string): string {
  return text.replace(unprintable, (c) => shortEscapes.get(c) ?? `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1).replace(/\p{Cs}$/u, '')}…` : text
}

export type Tone = 'heading' | 'faint' | 'good' | 'bad' | 'warning' | 'written'

/** Marks up text that is already printable. */
export type Paint = (tone: Tone, text: string) => string

export const noPaint: Paint = (_, text) => text

/** A table cell. */
export type Field = string | { readonly text: string; readonly tone?: Tone; readonly alignRight?: boolean }

/** Rows as indented lines of aligned, printable columns. A column that is empty throughout is left out. */
export function tableLines(rows: readonly (readonly Field[])[], paint: Paint = noPaint): string[] {
  const table = rows.map((row) =>
    row.map((field) =>
      typeof field === 'string' ? { text: printable(field) } : { ...field, text: printable(field.text) },
    ),
  )
  const widths: number[] = []
  for (const row of table) {
    row.forEach(({ text }, i) => (widths[i] = Math.max(widths[i] ?? 0, Math.min(text.length, WIDEST_PADDED))))
  }
  return table.map((row) => {
    const fields = row.flatMap(({ text, tone, alignRight }: Exclude<Field, string>, i) => {
      if (!widths[i]) return []
      const gap = ' '.repeat(Math.max(0, widths[i] - text.length))
      const painted = tone && text ? paint(tone, text) : text
      return alignRight ? gap + painted : painted + gap
    })
    return `  ${fields.join('  ')}`.trimEnd()
  })
}

/** A heading and its lines, or nothing if there are none. `omitted` says how many were left out. */
export function section(title: string, lines: readonly string[], paint: Paint = noPaint, omitted = 0): string {
  if (lines.length + omitted === 0) return ''
  const cut = omitted > 0 ? [paint('faint', `  … and ${grouped(omitted)} more, not shown`)] : []
  return [paint('heading', title), ...lines, ...cut].join('\n')
}

export function paragraphs(...blocks: (string | false | undefined)[]): string {
  return blocks.filter(Boolean).join('\n\n')
}

export function placeOf({ sheetName, address }: { sheetName: string; address: string }): string {
  return `${quoteSheetName(sheetName)}!${address}`
}

/** `Loan!B7 (Monthly payment)`. */
export function nameOf(cell: { sheetName: string; address: string; label?: string }): string {
  return cell.label ? `${placeOf(cell)} (${cell.label})` : placeOf(cell)
}

/** `1 cell`, `1,200 cells`. */
export function count(n: number, singular: string, plural = `${singular}s`): string {
  return `${grouped(n)} ${n === 1 ? singular : plural}`
}

export function grouped(n: number): string {
  return String(n).replace(/\B(?=(\d{3})+$)/g, ',')
}

/** The `limit` items of lowest rank, in their own order. */
export function bestOf<T>(items: readonly T[], limit: number, rankOf: (item: T) => number): T[] {
  if (items.length <= limit) return [...items]
  const ranks = items.map(rankOf)
  const last = Float64Array.from(ranks).sort()[limit - 1] ?? -Infinity
  let room = limit - ranks.filter((rank) => rank < last).length
  return items.filter((_, i) => (ranks[i] ?? 0) < last || (ranks[i] === last && room-- > 0))
}
