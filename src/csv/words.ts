import { readDate, readTime } from './dates.js'
import { readNumber } from './numbers.js'

const trueWords = /^(true|t|yes|y|1|wahr|ja|vrai|oui|verdadero|sí|vero|waar|verdadeiro)$/i
const falseWords = /^(false|f|no|n|0|falsch|nein|faux|non|falso|onwaar)$/i

/** `TRUE` or `FALSE` in any case. */
export function readBoolean(text: string): boolean | undefined {
  return /^(true|false)$/i.test(text.trim()) ? readYesOrNo(text) : undefined
}

/** Any usual word for a boolean, for a column that is known to hold them. */
export function readYesOrNo(text: string): boolean | undefined {
  return trueWords.test(text.trim()) ? true : falseWords.test(text.trim()) ? false : undefined
}

export function isErrorText(text: string): boolean {
  return /^#(N\/A|NAME\?|(NULL|DIV\/0|VALUE|REF|NUM|SPILL|CALC|UNPROVEN)!)$/.test(text)
}

/** Whether some column would take the text for a number, a date, a time or a boolean. */
export function readsAsValue(text: string): boolean {
  return (readYesOrNo(text) ?? readNumber(text) ?? readDate(text) ?? readTime(text)) !== undefined
}

/** Whether text needs an apostrophe before it in any column: a spreadsheet would run it, or an import change it. */
export function needsApostrophe(text: string): boolean {
  return /^(\s*[-=+@＝＋－＠]|[\t\r])/.test(text) || isErrorText(text) || markedText(text) !== undefined
}

/**
 * The text of a field that is marked as text, as `'=1+1`, `'007` and `="007"` are. An apostrophe that protects
 * nothing, as in `'t Hooft`, is no mark.
 */
export function markedText(field: string): string | undefined {
  if (!field.startsWith("'")) return /^="([^"]*)"$/.exec(field)?.[1]
  const core = field.replace(/^'+/, '')
  return needsApostrophe(core) || readsAsValue(core) ? field.slice(1) : undefined
}
