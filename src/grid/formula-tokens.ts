import { tokenize, type Token } from '@borgar/fx'
import { SheetplanError } from './errors.js'
import { splitReferences } from './formula-references.js'

export type { Token }

const longestWord = 1024
const words = /"[^"]*"?|\[(?:'.|[^[\]'])*\]?|(?:'[^']*'?)+|[\w.\\?$\u00a1-\uffff]+/gs
const stringOrSpecifier = /"[^"]*"|\[(?:'.|[^[\]']|\[(?:'.|[^[\]'])*\])*\]/gs
const storagePrefixes = /^(?:_xl(?:fn|ws|pm|op|eta|udf)\.)+/i

/**
 * fx's tokens, whose values join to the text again. Where fx falls short they are mended: `Sheet1!#REF!` and
 * `#REF!A1` are one `error` token, and a reference or call into another file is one token with its prefix.
 */
export function tokenizeFormula(formula: string): Token[] {
  // On a word that it cannot place, fx takes time in the square of its length.
  if (formula.length > longestWord) {
    for (const [word] of formula.matchAll(words)) {
      if (word.length > longestWord && !word.startsWith('"')) throw invalidFormula(formula, 'a name is too long')
    }
  }
  const tokens = tokenizeAsIs(formula)
  return tokens.some(needsMending) ? joinCutTokens(tokenizeMasked(formula)) : tokens
}

/** `XLOOKUP` for `_xlfn.XLOOKUP`, `x` for `_xlpm.x`. */
export function stripNamePrefixes(name: string): string {
  return name.startsWith('_') ? name.replace(storagePrefixes, '') : name
}

/** Formula text as Excel shows it, without the prefixes that files put before newer functions and parameters. */
export function stripFormulaPrefixes(formula: string): string {
  if (!/_xl/i.test(formula)) return formula
  return tokenizeFormula(formula)
    .map(({ type, value }) => {
      if (type !== 'func' && type !== 'range_named') return value
      return /^_xlop\./i.test(value) ? `[${stripNamePrefixes(value)}]` : stripNamePrefixes(value)
    })
    .join('')
}

export function invalidFormula(formula: string, reason: string): SheetplanError {
  const shown = formula.length > 120 ? `${formula.slice(0, 120)}…` : formula
  return new SheetplanError('invalid_formula', `The formula ${JSON.stringify(shown)} does not parse: ${reason}.`)
}

function tokenizeAsIs(formula: string): Token[] {
  // fx trips over some formulas that open with a bracket, unless they have their `=`.
  return formula.startsWith('=') ? tokenize(formula) : tokenize(`=${formula}`).slice(1)
}

function needsMending({ type, value }: Token): boolean {
  return type === 'unknown' || type === 'error' || value === '!'
}

/** Hides each sheet or file prefix, and awkward characters of column names, behind plain text of the same length. */
function tokenizeMasked(formula: string): Token[] {
  let [masked, at] = ['', 0]
  for (const part of splitReferences(formula)) {
    if (typeof part !== 'string' && part.prefix !== '') {
      const start = formula.indexOf(part.prefix, at)
      masked += formula.slice(at, start) + '!'.padStart(part.prefix.length, '_')
      at = start + part.prefix.length
    } else if (typeof part === 'string') {
      const end = formula.indexOf(part, at) + part.length
      masked += formula.slice(at, end)
      at = end
    }
  }
  const tokens = tokenizeAsIs((masked + formula.slice(at)).replace(stringOrSpecifier, maskColumnNames))
  at = 0
  for (const token of tokens) token.value = formula.slice(at, (at += token.value.length))
  return tokens
}

/** fx refuses `T[Price @ 5%]` and `[@Item'#]`, which Excel writes. */
function maskColumnNames(text: string): string {
  if (text.startsWith('"')) return text
  return text.replace(/^\[\s*@|('.|@)/gs, (match, awkward?: string) => (awkward ? '_'.repeat(match.length) : match))
}

function joinCutTokens(tokens: readonly Token[]): Token[] {
  const joined: Token[] = []
  const binds = tokens.some(({ type, value }) => type === 'func' && /^(let|lambda)$/i.test(stripNamePrefixes(value)))
  for (const token of tokens) {
    const last = joined.at(-1)
    const isTail = /^(range|structured|error|func)/.test(token.type)
    if (last?.type === 'context' && (token.value === '!' || (isTail && last.value.endsWith('!')))) {
      last.value += token.value
      if (isTail) last.type = token.type
    } else if (last?.type === 'error' && /#REF!$/i.test(last.value) && isTail && token.type !== 'func') {
      last.value += token.value
    } else {
      // `r` and `c` are no names in a workbook, but they are in a LET.
      if (binds && token.type === 'unknown' && /^[rc]$/i.test(token.value)) token.type = 'range_named'
      joined.push(token)
    }
  }
  return joined
}
