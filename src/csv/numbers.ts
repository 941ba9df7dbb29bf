import type { DecimalMark } from './options.js'

/** A text that is a number under at least one decimal mark. */
export interface NumberText {
  /** Its value under each mark that can read it. */
  readonly readings: Partial<Record<DecimalMark, number>>
  readonly isPercent: boolean
  readonly currency: string | undefined
  /** A whole number with more digits than the 15 that a spreadsheet keeps. */
  readonly isTooLong: boolean
  /** Written as codes and telephone numbers are: `007`, `+4930123456`, `12E3`. */
  readonly looksLikeCode: boolean
}

const currencies =
  /(?:US|CA|AU|NZ|HK|MX|[ACRS])?\p{Sc}|USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|INR|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|NGN|kr\.?|zł|Kč/u
/** What may stand before and after the digits, with `¤` for the currency. */
const frames = /^(?:[-+]?¤?#|¤[-+]#|[-+]?#[¤%]|¤?#-|#-[¤%]|#[¤%]-|\(¤?#\)|¤\(#\)|\(#[¤%]\)|\(#\)[¤%])$/
const digitsWith: Record<DecimalMark, RegExp> = { '.': digitPattern('\\.', ','), ',': digitPattern(',', '\\.') }

/** Thousands are in threes with one kind of mark, or in the Indian twos before a last three. */
function digitPattern(decimal: string, group: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?<mark>[ '’${group}])\\d{3}(?:\\k<mark>\\d{3})*|[1-9]\\d?(?:${group}\\d\\d)+${group}\\d{3}`
  return new RegExp(`^(?<whole>\\d*|${grouped})(?:${decimal}(?<fraction>\\d*))?(?:[eE](?<exponent>[-+]?\\d{1,3}))?$`)
}

/** Reads a number as people and programs write it: `1,200.50`, `1.200,50 €`, `(12)`, `5%`, `1e-3`. */
export function readNumber(text: string): NumberText | undefined {
  if (text.length > 80) return undefined
  const plain = narrowed(text).replace(/\s+/g, ' ').replace(/[−–]/g, '-').trim()
  const currency = currencies.exec(plain)?.[0]
  const marked = currency === undefined ? plain : plain.replace(currency, '¤')
  const digits = /[.,]?\d(?:.*\d)?/.exec(marked)?.[0]
  if (digits === undefined) return undefined
  const frame = marked.replace(digits, '#').replaceAll(' ', '')
  if (!frames.test(frame)) return undefined
  const isPercent = frame.includes('%')
  const readings: NumberText['readings'] = {}
  let isTooLong = false
  for (const mark of ['.', ','] as const) {
    const parts: Partial<Record<string, string>> | undefined = digitsWith[mark].exec(digits)?.groups
    if (!parts) continue
    const whole = (parts.whole ?? '').replace(/\D/g, '')
    // Moving the exponent is exact, where dividing 1.1 by 100 is not.
    const size = Number(`0${whole}.${parts.fraction ?? ''}e${Number(parts.exponent ?? 0) - (isPercent ? 2 : 0)}`)
    if (!Number.isFinite(size)) continue
    readings[mark] = /[-(]/.test(frame) && size !== 0 ? -size : size
    isTooLong ||= whole.replace(/^0+/, '').length > 15
  }
  if (Object.keys(readings).length === 0) return undefined
  return { readings, isPercent, currency, isTooLong, looksLikeCode: /^(0\d|\+\d[\d ]{6,}$|\d+e\d+$)/i.test(plain) }
}

/** East Asian keyboards type full-width digits and signs. Normalizing all of the text would turn 5² into 52. */
export function narrowed(text: string): string {
  return text.replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
}
