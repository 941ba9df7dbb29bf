import { takesFunction } from './function-prefixes.js'

const wordCharacter = String.raw`[\w.\\?$\u00a1-\uffff]`

// The parser's tokenizer refuses some formulas that files hold, and is slower than respelling needs.
const tokenPattern = new RegExp(
  [
    String.raw`"[^"]*"`,
    String.raw`(?:'[^']*')+!?`,
    String.raw`(?<![\w\]')$\u00a1-\uffff])#[A-Za-z][\w/]*[!?]?`,
    String.raw`\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\]!?`,
    `${wordCharacter}+!?`,
    String.raw`\s+`,
    '.',
  ].join('|'),
  'gs',
)
const wordPattern = new RegExp(`^${wordCharacter}+$`)

/** A call, or plain brackets, around some words. */
export interface Call {
  /** In upper case and without `_xlfn.`; empty for plain brackets. */
  readonly name: string
  readonly outer: Call | undefined
  /** The argument that the walk has reached, counted from 0. */
  argument: number
  /** The argument in which the outer call has this one is one that takes a function. */
  readonly amongFunctions: boolean
  /** The LET and LAMBDA names, in upper case, that hold from here on. */
  readonly variables: Set<string>
  /** A LET name whose value is being read, and which so does not hold yet. */
  declared?: string | undefined
}

/** A formula cut into strings, words, `Sheet!` prefixes, square brackets and single characters. */
export class FormulaWords {
  readonly tokens: readonly string[]
  /** What each token is written as. */
  readonly output: string[]
  private readonly closers = new Map<number, number>()

  constructor(formula: string) {
    this.tokens = formula.match(tokenPattern) ?? []
    this.output = [...this.tokens]
    const open: number[] = []
    this.tokens.forEach((token, index) => {
      if (token === '(') open.push(index)
      else if (token === ')') this.closers.set(open.pop() ?? -1, index)
    })
  }

  at(index: number): string {
    return this.tokens[index] ?? ''
  }

  isWord(index: number): boolean {
    return wordPattern.test(this.at(index))
  }

  /** The nearest token before (-1) or after (1) that is not a space. */
  beside(index: number, step: 1 | -1): string {
    return this.at(index + step).trim() || this.at(index + 2 * step)
  }

  closerOf(index: number): number | undefined {
    return this.closers.get(index)
  }

  wrap(first: number, last: number, before: string, after: string): void {
    this.output[first] = before + (this.output[first] ?? '')
    this.output[last] = (this.output[last] ?? '') + after
  }

  /** The last token of the reference, name, call or bracket that starts here, with any `:` and `#` in it. */
  operandEnd(start: number): number {
    let index = start
    while (index < this.tokens.length) {
      if (this.at(index) === '(') index = this.closerOf(index) ?? this.tokens.length
      else if (!this.isReferencePart(index) && this.at(index) !== ':' && this.at(index) !== '#') return index - 1
      index++
    }
    return this.tokens.length - 1
  }

  /** The first token of the cell or name that comes just before this token, with its sheet. */
  referenceStart(end: number): number {
    let index = end
    while (index > 0 && this.isReferencePart(index - 1)) index--
    return index
  }

  /** Whether the word is a whole argument, and one in which the call takes a function. */
  standsForFunction(index: number, call: Call | undefined): boolean {
    const [before, after] = [this.beside(index, -1), this.beside(index, 1)]
    if (!call || (before !== '(' && before !== ',') || (after !== ')' && after !== ',')) return false
    return takesFunction(call.name, call.argument, after === ')') || call.amongFunctions
  }

  /** Visits each token but for brackets and commas, with the innermost call around it. */
  walk(visit: (token: string, index: number, call: Call | undefined) => void): string {
    let call: Call | undefined
    this.tokens.forEach((token, index) => {
      if (token === '(' || token === '{') {
        const name = this.isWord(index - 1)
          ? this.at(index - 1)
              .toUpperCase()
              .replace('_XLFN.', '')
          : ''
        const amongFunctions = /^[HV]STACK$/.test(name) && !!call && takesFunction(call.name, call.argument, false)
        call = { name, outer: call, argument: 0, amongFunctions, variables: new Set() }
      } else if (token === ')' || token === '}') call = call?.outer
      else if (token !== ',') visit(token, index, call)
      else if (call && ++call.argument % 2 === 0 && call.declared) call.variables.add(call.declared)
    })
    return this.output.join('')
  }

  private isReferencePart(index: number): boolean {
    return this.isWord(index) || /^(?:[['].|#.)|.!$/s.test(this.at(index))
  }
}
