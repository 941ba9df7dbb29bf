import { serialOfIsoDate } from '../grid/dates.js'
import { narrowed } from './numbers.js'
import type { DateOrder } from './options.js'

/** A text that is a date in at least one order of day, month and year. */
export interface DateText {
  /** Its ISO form in each order that can read it. */
  readonly readings: Partial<Record<DateOrder, string>>
  /** The order that its spelling has by custom, as `03.04.2024` has the day first. */
  readonly customary?: DateOrder
  /** Why no reading can be vouched for, and the way out. */
  readonly obstacle?: string
}

type Parts = readonly [year: string, month: string, day: string]

const clock = /^(\d+)(?::([0-5]\d)(?::([0-5]\d)(?:[.,](\d+))?)?)? ?(?:([ap])\.?m\.?)?$/i
const dayThenTime =
  /^(.+?)(?:T|,? (?:at )?)(\d\d?:\d\d[\d:.,]*(?: ?[ap]\.?m\.?)?|\d\d? ?[ap]m) ?(Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)?$/i
const weekday = /^(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\.?,? /i
const monthLanguages = ['en', 'de', 'fr', 'es', 'it', 'nl', 'pt']
let monthNames: readonly (readonly string[])[] | undefined

/** Reads `2024-01-15`, `15/01/2024`, `1/15/24`, `15.1.2024`, `15-Jan-24` or `January 15, 2024`, each with any time. */
export function readDate(text: string): DateText | undefined {
  if (text.length > 80) return undefined
  const plain = narrowed(text).replace(/\s+/g, ' ').trim().replace(weekday, '')
  const [, day = plain, timeText, zone = ''] = dayThenTime.exec(plain) ?? []
  const time = timeText === undefined ? '' : isoTimeOf(timeText)
  const orders = partsByOrder(day)
  if (time === undefined || !orders) return undefined
  const readings: DateText['readings'] = {}
  let obstacle = /[1-9]/.test(zone) ? 'has a time zone, which a cell cannot hold. Write the time without it' : undefined
  for (const order of ['dmy', 'mdy', 'ymd'] as const) {
    const [year = '', month = '', date = ''] = orders[order] ?? []
    if (!/^(\d\d){1,2}$/.test(year)) continue
    const century = year.length === 4 ? '' : Number(year) < 70 ? '20' : '19'
    const iso = `${century}${year}-${month.padStart(2, '0')}-${date.padStart(2, '0')}${time}`
    if (serialOfIsoDate(iso, '1900') === undefined) continue
    readings[order] = iso
    // Spreadsheet programs and programming languages put these years into different centuries.
    if (order !== 'ymd' && /^[3-6]\d$/.test(year)) {
      obstacle ??= `may be in 19${year} or in 20${year}. Write the year with four digits`
    }
  }
  if (Object.keys(readings).length === 0) return undefined
  return { readings, obstacle, ...(/^\d\d?\./.test(day) && { customary: 'dmy' }) }
}

/** A time of day or a duration, such as `9:30 PM` or `36:00:00`, in days. */
export function readTime(text: string): number | undefined {
  const parts = clockParts(text.trim())
  return parts && (parts.hour * 3600 + Number(parts.minute) * 60 + Number(parts.second)) / 86_400
}

function clockParts(text: string): { hour: number; minute: string; second: string } | undefined {
  const [, hours, minute, second = '00', fraction = '', half] = clock.exec(text.replace(/\s/g, ' ')) ?? []
  if (hours === undefined || (half === undefined ? minute === undefined : Number(hours) > 12)) return undefined
  const hour = half === undefined ? Number(hours) : (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0)
  return { hour, minute: minute ?? '00', second: Number(fraction) > 0 ? `${second}.${fraction}` : second }
}

function isoTimeOf(text: string): string | undefined {
  const parts = clockParts(text)
  const time = parts && `T${String(parts.hour).padStart(2, '0')}:${parts.minute}:${parts.second}`
  return time === 'T00:00:00' ? '' : time
}

function partsByOrder(text: string): Partial<Record<DateOrder, Parts>> | undefined {
  const always = (...parts: Parts): Record<DateOrder, Parts> => ({ dmy: parts, mdy: parts, ymd: parts })
  const [, a, mark, b = '', c = ''] = /^(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})$/.exec(text) ?? []
  if (a?.length === 4) return always(a, b, c)
  if (a !== undefined && mark !== undefined) return { dmy: [c, b, a], mdy: [c, a, b], ymd: [a, b, c] }
  if (/^(19|20)\d{6}$/.test(text)) return always(text.slice(0, 4), text.slice(4, 6), text.slice(6))
  const words = text.replace(/(?<=\d)(st|nd|rd|th|er)\b| (of|de)(?= )/gi, '').match(/\p{L}+|\d+|[^-/., ]/gu) ?? []
  const [first = '', second = '', third = ''] = words
  if (words.length !== 3 || !/^\d+$/.test(third)) return undefined
  const isMonthFirst = !/^\d/.test(first)
  const month = monthOf(isMonthFirst ? first : second)
  if (month === undefined) return undefined
  return /^\d{4}$/.test(first) ? always(first, month, third) : always(third, month, isMonthFirst ? second : first)
}

/** A month's name, or three or more letters that start the name of one month only. */
function monthOf(word: string): string | undefined {
  if (word.length < 3) return undefined
  const bare = (name: string): string => name.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase()
  monthNames ??= Array.from({ length: 12 }, (_, month) =>
    monthLanguages.map((language) => bare(new Date(2000, month, 15).toLocaleString(language, { month: 'long' }))),
  )
  const start = bare(word).replace(/^(mrz|mrt)$/, 'mar')
  const months = monthNames.flatMap((names, i) => (names.some((name) => name.startsWith(start)) ? [i + 1] : []))
  return months.length === 1 ? String(months[0]) : undefined
}
