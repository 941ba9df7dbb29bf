import { FormulaWords, type Call } from './formula-words.js'
import { functionPrefix, isFamiliarFunction } from './function-prefixes.js'

const calledName = /(?<![\w.])[\w.]+(?=\()/g
const thisRow = /^\[\s*(?:#This Row|\[#This Row\](?:\s*,\s*(\[.*\]))?)\s*\]$/is

/**
 * A formula of a file as a user would type it: no `_xlfn.` and its like, `@A1:A9`, `A1#`, `Sales[@Qty]`.
 * A prefix that `toFileFormula` would not put back stays.
 */
export function fromFileFormula(formula: string): string {
  if (!/_xl|#This Row/i.test(formula)) return formula
  const words = new FormulaWords(formula)
  return words.walk((token, index, call) => {
    if (token.startsWith('[')) words.output[index] = shortenThisRow(token)
    if (!token.startsWith('_')) return
    const [, prefix = '', name = token] = /^((?:_xl(?:fn|ws|pm|op|eta)\.)+)(.+)$/i.exec(token) ?? []
    const [kind, upper] = [prefix.toLowerCase(), name.toUpperCase()]
    if (kind === '_xlpm.') words.output[index] = name
    else if (kind === '_xlop.') words.output[index] = `[${name}]`
    else if (kind === '_xleta.') {
      if (isFamiliarFunction(upper) && words.standsForFunction(index, call)) words.output[index] = name
    } else if (upper === 'SINGLE' || upper === 'ANCHORARRAY') restoreOperator(words, index, upper)
    else if (upper.startsWith('_TRO_') && restoreTrim(words, index, upper)) return
    else if (functionPrefix(upper) !== '') words.output[index] = name
  })
}

/** A formula as a file has to hold it. `tableName` is the table that the formula is in, which `[@Qty]` means. */
export function toFileFormula(formula: string, tableName?: string): string {
  if (!needsRespelling(formula)) return formula
  const words = new FormulaWords(formula)
  // Operators come second, so that they wrap names that already have their prefixes.
  words.walk((token, index, call) => {
    if (words.isWord(index)) words.output[index] = prefixOfWord(words, index, call) + token
    else if (token.startsWith('[')) words.output[index] = respellBracket(words, index, call, tableName)
  })
  words.walk((token, index) => {
    if (token === ':') respellTrim(words, index)
    if (token !== '#' || words.referenceStart(index) === index) return
    words.output[index] = ''
    words.wrap(words.referenceStart(index), index, '_xlfn.ANCHORARRAY(', ')')
  })
  return words.walk((token, index) => {
    if (token !== '@') return
    const start = words.at(index + 1).trim() === '' ? index + 2 : index + 1
    const closer = words.closerOf(start)
    const end = closer ?? words.operandEnd(start)
    if (end < start) return
    words.output.fill('', index, start)
    words.wrap(start, end, closer ? '_xlfn.SINGLE' : '_xlfn.SINGLE(', closer ? '' : ')')
  })
}

function needsRespelling(formula: string): boolean {
  if (/[@#[]|\.:|:\./.test(formula)) return true
  return formula.includes('(') && (formula.match(calledName) ?? []).some((name) => functionPrefix(name.toUpperCase()))
}

/** A file holds `A:.A` as a call, since older programs know no dots in a range. */
function respellTrim(words: FormulaWords, colon: number): void {
  const [before, after] = [words.at(colon - 1), words.at(colon + 1)]
  const [leading, trailing] = [/^[$\w]+\.$/.test(before), /^\.[$\w]+$/.test(after)]
  if (!leading && !trailing) return
  words.output[colon - 1] = before.replace('.', '')
  words.output[colon + 1] = after.replace('.', '')
  const kind = leading && trailing ? 'ALL' : leading ? 'LEADING' : 'TRAILING'
  words.wrap(words.referenceStart(colon), colon + 1, `_xlfn._TRO_${kind}(`, ')')
}

/** Returns false unless the call holds just a range. */
function restoreTrim(words: FormulaWords, index: number, name: string): boolean {
  const end = words.closerOf(index + 1) ?? index
  const colon = end - 2
  if (words.at(colon) !== ':' || words.referenceStart(colon) !== index + 2) return false
  words.output.fill('', index, index + 2)
  words.output[colon] = name === '_TRO_ALL' ? '.:.' : name === '_TRO_LEADING' ? '.:' : ':.'
  words.output[end] = ''
  return true
}

function restoreOperator(words: FormulaWords, index: number, name: string): void {
  const end = words.closerOf(index + 1)
  if (end === undefined) return
  const isOperand = end > index + 2 && words.operandEnd(index + 2) === end - 1
  if (name === 'SINGLE') words.output[index] = '@'
  else if (end > index + 2 && words.referenceStart(end) === index + 2) words.output[index] = ''
  else return
  // Without its brackets, `@` would take in the rest of a range.
  if (!isOperand || (name === 'SINGLE' && words.at(end + 1) === ':')) return
  words.output[index + 1] = ''
  words.output[end] = name === 'SINGLE' ? '' : '#'
}

function shortenThisRow(bracket: string): string {
  const match = thisRow.exec(bracket)
  if (!match) return bracket
  const columns = match[1] ?? ''
  return `[@${/^\[[\p{L}\p{N}]+\]$/u.test(columns) ? columns.slice(1, -1) : columns}]`
}

function respellBracket(words: FormulaWords, index: number, call: Call | undefined, tableName = ''): string {
  const bracket = words.at(index)
  const inside = bracket.slice(1, -1)
  const isOfWorkbook = bracket.endsWith('!') || words.at(index + 1).endsWith('!') || words.isWord(index + 1)
  if (bracket.length === 1 || isOfWorkbook) return bracket
  const hasTable = words.isWord(index - 1)
  if (!hasTable && call?.name === 'LAMBDA' && startsDeclaration(words, index) && !inside.startsWith('@')) {
    call.variables.add(inside.trim().toUpperCase())
    return `_xlop.${inside.trim()}`
  }
  const table = hasTable ? '' : tableName
  const columns = /^\s*@(.*)$/s.exec(inside)?.[1]
  if (columns === undefined) return table + bracket
  if (columns.trim() === '') return `${table}[#This Row]`
  return `${table}[[#This Row],${columns.trim().startsWith('[') ? columns.trim() : `[${columns}]`}]`
}

function startsDeclaration(words: FormulaWords, index: number): boolean {
  return /^[(,]$/.test(words.beside(index, -1)) && words.beside(index, 1) === ','
}

function prefixOfWord(words: FormulaWords, index: number, call: Call | undefined): string {
  const name = words.at(index).toUpperCase()
  if (name.startsWith('_XL') || words.at(index - 1).endsWith('!') || words.at(index + 1).startsWith('[')) return ''
  if (call && startsDeclaration(words, index)) {
    if (call.name === 'LAMBDA') call.variables.add(name)
    else if (call.name === 'LET' && call.argument % 2 === 0) call.declared = name
    if (call.name === 'LAMBDA' || (call.name === 'LET' && call.argument % 2 === 0)) return '_xlpm.'
  }
  const isCalled = words.at(index + 1) === '('
  if (isCalled && isFamiliarFunction(name)) return functionPrefix(name)
  if (isVariable(name, call) && !isColumnRange(words, index)) return '_xlpm.'
  return isFamiliarFunction(name) && words.standsForFunction(index, call) ? '_xleta.' : ''
}

function isVariable(name: string, call: Call | undefined): boolean {
  for (let scope = call; scope; scope = scope.outer) if (scope.variables.has(name)) return true
  return false
}

/** `A:A` is a column even where `a` is a variable. */
function isColumnRange(words: FormulaWords, index: number): boolean {
  const isColumn = (at: number): boolean => /^\$?[a-z]{1,3}$/i.test(words.at(at)) && words.at(at + 1) !== '('
  return isColumn(index) && [1, -1].some((step) => words.at(index + step) === ':' && isColumn(index + 2 * step))
}
