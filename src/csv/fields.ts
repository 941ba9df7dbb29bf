import { SheetplanError } from '../grid/errors.js'
import { showValue, type LiteralInput } from '../grid/values.js'
import type { Column, ValueKind } from './columns.js'
import { readDate, readTime, type DateText } from './dates.js'
import { readNumber, type NumberText } from './numbers.js'
import { isErrorText, markedText, readBoolean, readYesOrNo } from './words.js'

/** A field of the file, and where it is. */
export interface Field {
  readonly text: string
  readonly line: number
  readonly column: Column
}

/** What a field holds, before the file's decimal mark and order of dates are known. */
export type Content =
  | { readonly kind: 'literal'; readonly value: LiteralInput }
  | ({ readonly kind: 'number' } & NumberText)
  | ({ readonly kind: 'date' } & DateText)
  | { readonly kind: 'misfit' }

export function placeOfField({ line, column }: Field): string {
  return `Line ${line}, column ${showValue(column.name)}`
}

/** `problem` goes on from the field's text: "is no number". */
export function faultAt(code: string, field: Field, problem: string): SheetplanError {
  return new SheetplanError(code, `${placeOfField(field)}: ${showValue(field.text)} ${problem}.`)
}

/** Reads all the fields of one column, since a column of unknown kind takes its kind from them all. */
export function readColumn(column: Column, texts: readonly string[]): Content[] {
  const kind = column.kind === 'unknown' ? sharedKindOf(texts) : column.kind
  return texts.map((text) => readField(text, kind, column))
}

function readField(text: string, kind: ValueKind | 'mixed', column: Column): Content {
  const marked = markedText(text)
  if (marked !== undefined) return { kind: 'literal', value: marked }
  if (text === '' || (kind !== 'text' && text.trim() === '')) return { kind: 'literal', value: null }
  if (isErrorText(text)) return { kind: 'misfit' }
  const isTime = column.hasTimes && readTime(text) !== undefined
  const content = readAs(text, kind !== 'mixed' ? kind : isTime ? 'time' : plainKindOf(text))
  return content ?? (column.placeholders.has(text) ? { kind: 'literal', value: text } : { kind: 'misfit' })
}

function readAs(text: string, kind: ValueKind): Content | undefined {
  if (kind === 'number') {
    const number = readNumber(text)
    return number && { kind, ...number }
  }
  if (kind === 'date') {
    const date = readDate(text)
    return date && { kind, ...date }
  }
  const value = kind === 'text' ? text : kind === 'time' ? readTime(text) : readYesOrNo(text)
  return value === undefined ? undefined : { kind: 'literal', value }
}

/** The kind of a text by itself. A time stays text, since a cell with no format would show it as a fraction. */
function plainKindOf(text: string): ValueKind {
  if (readBoolean(text) !== undefined) return 'boolean'
  const number = readNumber(text)
  if (number) return number.looksLikeCode || number.isTooLong ? 'text' : 'number'
  // 1.2.24 is as likely a version or a section.
  return readDate(text) && !/^\d\.\d\d?\.\d\d$/.test(text) ? 'date' : 'text'
}

/** One `007` makes a column of codes. One `n/a` does not, or the numbers around it would drop out of sums. */
function sharedKindOf(texts: readonly string[]): ValueKind | 'mixed' {
  const filled = texts.filter((text) => text.trim() !== '' && markedText(text) === undefined)
  const others = filled.filter((text) => plainKindOf(text) === 'text')
  const hasCodes = others.some((text) => readNumber(text) !== undefined)
  return hasCodes || others.length * 2 > filled.length ? 'text' : 'mixed'
}
