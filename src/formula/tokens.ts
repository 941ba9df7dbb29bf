import type { Token as ParserToken } from '@borgar/fx'
import { scanFormula, type Lexeme, type LexemeKind } from './scanner.js'
import { parseStructured } from './structured.js'

export type Token = ParserToken

const storagePrefixes = /^(?:_xl(?:fn|ws|pm|op|eta|udf)\.)+/i
const knownErrors =
  /^#(?:REF!.*|(?:DIV\/0|VALUE|NULL|NUM|SPILL|CALC|FIELD|UNKNOWN|ERROR|CONNECT|BLOCKED|EXTERNAL)!|(?:NAME|SYNTAX)\?|N\/A|GETTING_DATA)$/is
const LONGEST_NAME = 255

const tokenTypes: Record<LexemeKind, string> = {
  text: 'string',
  number: 'number',
  error: 'error',
  range: 'range',
  name: 'range_named',
  table: 'structured',
  call: 'func',
  sign: 'operator',
  space: 'whitespace',
  unknown: 'unknown',
}

/** A lexeme's token where only its kind matters. */
export function tokenOf(kind: LexemeKind, value: string): Token {
  return { type: tokenTypes[kind], value }
}

/** The scanner's lexemes as the parser takes them. Their values join to the text again. */
export function tokenizeFormula(formula: string): Token[] {
  const lexemes = scanFormula(formula)
  const tokens: Token[] = []
  const binds = (): boolean => lexemes.some((lexeme) => /^(LET|LAMBDA)$/.test(calledName(lexeme) ?? ''))
  let hasBindings: boolean | undefined
  for (const lexeme of lexemes) {
    // `r` and `c` are no names in a workbook, but they are in a LET.
    const isReserved = lexeme.kind === 'name' && /^[rc]$/i.test(lexeme.text) && !(hasBindings ??= binds())
    const type = isReserved ? 'unknown' : tokens.length === 0 && lexeme.text === '=' ? 'fx_prefix' : typeOf(lexeme)
    const value = type === 'number' && endsInSign(tokens) ? `${tokens.pop()?.value ?? ''}${lexeme.text}` : lexeme.text
    tokens.push({ type, value })
  }
  return tokens
}

function typeOf({ kind, text, body, range }: Lexeme): string {
  if (kind === 'name')
    return /^(true|false)$/i.test(text) ? 'bool' : body.length > LONGEST_NAME ? 'unknown' : 'range_named'
  if (kind === 'error' && !knownErrors.test(body)) return 'unknown'
  if (kind === 'table' && !parseStructured(body)) return 'unknown'
  return range?.shape === 'rows' || range?.shape === 'columns' ? 'range_beam' : tokenTypes[kind]
}

/** Whether the last token is a minus with nothing to subtract from. The parser wants `{-1,2}` to hold literals. */
function endsInSign(tokens: readonly Token[]): boolean {
  if (tokens.at(-1)?.value !== '-') return false
  const before = tokens.at(-2)?.type === 'whitespace' ? tokens.at(-3) : tokens.at(-2)
  return !before || before.type === 'fx_prefix' || (before.type === 'operator' && !')}%#'.includes(before.value))
}

/** `XLOOKUP` for `_xlfn.XLOOKUP`, `x` for `_xlpm.x`. */
export function stripNamePrefixes(name: string): string {
  return name.startsWith('_') ? name.replace(storagePrefixes, '') : name
}

/** The function that a lexeme calls, in upper case and without the prefixes of files. */
export function calledName({ kind, body }: Lexeme): string | undefined {
  return kind === 'call' ? stripNamePrefixes(body).toUpperCase() : undefined
}

/** Every word that a formula calls. Unlike `formulaFunctionNames`, this needs no parse, and includes variables. */
export function calledNames(formula: string): string[] {
  return formula.includes('(') ? scanFormula(formula).flatMap((lexeme) => calledName(lexeme) ?? []) : []
}

/** Formula text as Excel shows it, without the prefixes that files put before newer functions and parameters. */
export function stripFormulaPrefixes(formula: string): string {
  if (!/_xl/i.test(formula)) return formula
  return scanFormula(formula)
    .map(({ kind, text }) => {
      if (kind !== 'call' && kind !== 'name') return text
      return /^_xlop\./i.test(text) ? `[${stripNamePrefixes(text)}]` : stripNamePrefixes(text)
    })
    .join('')
}
