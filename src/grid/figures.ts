import { serialOfIsoDate, type DateSystem } from './dates.js'

const plainNumber = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?%?$/i
/** Dates and numbers whose meaning depends on the reader's country: `3/4/2024`, `15.01.24`, `1.234,5`. */
const localFigure =
  /^(\d{1,2}([./-])\d{1,2}\2(\d\d){1,2}|\d{4}([./-])\d{1,2}\4\d{1,2})( \d{1,2}:\d\d(:\d\d)?)?$|^-?\d{1,3}(\.?\d{3})*,\d+$/

const month = String.raw`(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?`
/** `15-Jan-2024`, `15 January 24`, `Jan 15, 2024`. */
const spelledDate = new RegExp(String.raw`^(\d{1,2}[ ./-]+${month}|${month} \d{1,2})[ ,/-]+(\d\d){1,2}$`, 'i')

/** The number, or the serial of the ISO date, that a person would read in a text. */
export function numberIn(text: string, dateSystem: DateSystem = '1900'): number | undefined {
  if (text.length > 64 || !/\d/.test(text)) return undefined
  const digits = text.replace(/[\s$€£¥']|,(?=\d{3}\b)/g, '')
  if (!plainNumber.test(digits)) return serialOfIsoDate(text.trim(), dateSystem)
  return digits.endsWith('%') ? Number(digits.slice(0, -1)) / 100 : Number(digits)
}

/** Whether a person would take a text for a number or a date, whichever that is. */
export function readsAsFigure(text: string): boolean {
  if (numberIn(text) !== undefined) return true
  return text.length < 32 && [localFigure, spelledDate].some((pattern) => pattern.test(text.trim()))
}

/** Whether a number format shows days. */
export function showsDate(numberFormat: string | null): boolean {
  return /[dy]|mmm/i.test((numberFormat ?? '').replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, ''))
}
