import type { LiteralInput } from '../../grid/values.js'

/** Excel's order of the printable ASCII characters. It passes over `'` and `-` unless nothing else differs. */
const asciiOrder = ' !"#$%&()*,./:;?@[\\]^_`{|}~+<=>0123456789abcdefghijklmnopqrstuvwxyz\'-'
const weights = Array.from({ length: 128 }, (_, code) => asciiOrder.indexOf(String.fromCharCode(code)))
const printableAscii = /^[ -~]*$/
const passedOver = /['-]/g
let collator: Intl.Collator | undefined

/** The form in which texts are equal when only their case differs. */
export function foldCase(text: string): string {
  return text.toLowerCase()
}

/** Negative, zero or positive. The order is English whatever the locale of the process. */
export function compareTexts(a: string, b: string): number {
  if (a === b) return 0
  const [x, y] = [foldCase(a), foldCase(b)]
  if (x === y) return 0
  const compare = printableAscii.test(x) && printableAscii.test(y) ? compareAscii : collate
  return compare(x.replace(passedOver, ''), y.replace(passedOver, '')) || compareAscii(x, y) || (x < y ? -1 : 1)
}

function compareAscii(a: string, b: string): number {
  let i = 0
  while (i < a.length && a.charCodeAt(i) === b.charCodeAt(i)) i++
  if (i === a.length || i === b.length) return a.length - b.length
  return (weights[a.charCodeAt(i)] ?? 0) - (weights[b.charCodeAt(i)] ?? 0)
}

function collate(a: string, b: string): number {
  return (collator ??= new Intl.Collator('en-US')).compare(a, b)
}

/** The order of sorting and of lookups: numbers, then texts, then FALSE and TRUE. Numbers compare exactly. */
export function compareValues(a: NonNullable<LiteralInput>, b: NonNullable<LiteralInput>): number {
  if (typeof a !== typeof b) return rankOfType(a) - rankOfType(b)
  return typeof a === 'string' ? compareTexts(a, b as string) : Number(a) - Number(b)
}

function rankOfType(value: LiteralInput): number {
  return typeof value === 'number' ? 0 : typeof value === 'string' ? 1 : 2
}

/** The order of the comparison operators: blank is the other side's empty value, and numbers have 15 digits. */
export function compareOperands(a: LiteralInput, b: LiteralInput): number {
  const x = a ?? emptyLike(b)
  const y = b ?? emptyLike(a)
  if (typeof x !== 'number' || typeof y !== 'number') return compareValues(x, y)
  const gap = x - y
  return gap === 0 || Math.abs(gap) > Math.abs(x) * 1e-14 ? gap : toFifteenDigits(x) - toFifteenDigits(y)
}

function emptyLike(value: LiteralInput): NonNullable<LiteralInput> {
  return typeof value === 'string' ? '' : typeof value === 'boolean' ? false : 0
}

export function toFifteenDigits(number: number): number {
  return Number(number.toPrecision(15))
}
