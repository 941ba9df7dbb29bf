import { parseWrittenRange, type WrittenRange } from './written-range.js'

/**
 * - `range` is A1 notation, `name` a defined name, a table or a variable, and `table` has square brackets.
 * - `call` is a word that a round bracket follows at once.
 * - `sign` is an operator, a separator or a bracket.
 * - `unknown` is anything that no formula may hold.
 */
export type LexemeKind =
  'text' | 'number' | 'error' | 'range' | 'name' | 'table' | 'call' | 'sign' | 'space' | 'unknown'

/** One piece of a formula. The texts of all pieces join to the formula again. */
export interface Lexeme {
  readonly kind: LexemeKind
  /** As written, with its prefix. */
  readonly text: string
  /** The sheet or the file that it starts with, with the `!`; empty if there is none. */
  readonly prefix: string
  /** What follows the prefix. */
  readonly body: string
  readonly range: WrittenRange | undefined
}

const wordCharacter = String.raw`[\w.\\?\u00a1-\uffff]`
const cell = String.raw`\$?[A-Za-z]{1,3}\$?\d{1,7}`
const column = String.raw`\$?[A-Za-z]{1,3}`
const row = String.raw`\$?\d{1,7}`
const colon = String.raw`\.?:\.?`
const endOfRange = String.raw`(?!${wordCharacter}|[(!\[])`
const sheets = `(?:(?!${cell}:)${wordCharacter}+:)?${wordCharacter}+`
const quoted = "'[^']*(?:''[^']*)*'"

const sticky = (source: string): RegExp => new RegExp(source, 'sy')
const patterns = {
  text: sticky('"[^"]*(?:""[^"]*)*"'),
  space: sticky(String.raw`\s+`),
  prefix: sticky(String.raw`(?:${quoted}|\[[^\[\]]+\](?:${sheets})?|${sheets})!`),
  area: sticky(`(?:${cell}${colon}${cell}|${column}${colon}${column}|${row}${colon}${row})${endOfRange}`),
  cell: sticky(cell + endOfRange),
  number: sticky(String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?(?!${wordCharacter})`),
  error: sticky(String.raw`#[A-Za-z][\w/]*[!?]?`),
  word: sticky(`${wordCharacter}+`),
  brackets: sticky(String.raw`\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\]`),
  sign: sticky('<=|>=|<>|[-+*/^&=<>%@#:,;(){}]'),
  stray: sticky(`${quoted}|['"].*|.`),
}

/**
 * Walks through formula text, and is the only place that knows what a word, a string or a reference looks like.
 * It takes any text, since a file may hold formulas that do not parse, and makes no objects that are not asked for.
 */
export class Scanner {
  kind: LexemeKind = 'space'
  start = 0
  /** Where the lexeme's prefix ends. */
  bodyStart = 0
  end = 0
  range: WrittenRange | undefined
  private readonly hasPrefixes: boolean

  constructor(private readonly formula: string) {
    this.hasPrefixes = formula.includes('!')
  }

  /** Moves to the next lexeme; false at the end. */
  next(): boolean {
    if (this.end >= this.formula.length) return false
    this.start = this.bodyStart = this.end
    this.range = undefined
    this.kind = this.read()
    return true
  }

  get lexeme(): Lexeme {
    const { formula, kind, start, bodyStart, end, range } = this
    const body = formula.slice(bodyStart, end)
    const prefix = formula.slice(start, bodyStart)
    return { kind, text: prefix + body, prefix, body, range }
  }

  private read(): LexemeKind {
    const first = this.formula[this.start]
    if (first === '"' && this.take(patterns.text)) return 'text'
    // Straight after a reference, `#` is the spill operator.
    if (first === '#' && this.kind !== 'range' && this.kind !== 'name' && this.takeError()) return 'error'
    if (this.take(patterns.sign)) return 'sign'
    if (this.take(patterns.space)) return 'space'
    if (this.hasPrefixes && this.take(patterns.prefix)) {
      this.bodyStart = this.end
      return this.takeError() ? 'error' : (this.readOperand() ?? 'unknown')
    }
    const operand = this.readOperand()
    if (!operand) this.take(patterns.stray)
    return operand ?? 'unknown'
  }

  private readOperand(): LexemeKind | undefined {
    if (this.takeRange(patterns.area) || this.takeRange(patterns.cell)) return 'range'
    if (this.bodyStart === this.start && this.take(patterns.number)) return 'number'
    const hasWord = this.take(patterns.word)
    if (hasWord && '0123456789.?'.includes(this.formula.charAt(this.bodyStart))) return 'unknown'
    if (this.take(patterns.brackets)) return 'table'
    if (!hasWord) return undefined
    return this.formula[this.end] === '(' ? 'call' : 'name'
  }

  /** A reference to a deleted sheet keeps its tail, as in `#REF!A1`. */
  private takeError(): boolean {
    const from = this.end
    if (!this.take(patterns.error)) return false
    if (this.formula.slice(from, this.end).toUpperCase() !== '#REF!' || this.take(patterns.error)) return true
    const end = this.end
    const tail = this.readOperand()
    if (tail !== 'range' && tail !== 'name' && tail !== 'table') this.end = end
    this.range = undefined
    return true
  }

  /** Off the grid, such text is a name. */
  private takeRange(pattern: RegExp): boolean {
    const from = this.end
    if (!this.take(pattern)) return false
    this.range = parseWrittenRange(this.formula.slice(from, this.end))
    if (!this.range) this.end = from
    return this.range !== undefined
  }

  private take(pattern: RegExp): boolean {
    pattern.lastIndex = this.end
    if (!pattern.test(this.formula)) return false
    this.end = pattern.lastIndex
    return true
  }
}

export function scanFormula(formula: string): Lexeme[] {
  const lexemes: Lexeme[] = []
  for (const scanner = new Scanner(formula); scanner.next();) lexemes.push(scanner.lexeme)
  return lexemes
}

/** The lexeme that a text consists of, if it is just one. */
export function soleLexeme(text: string): Lexeme | undefined {
  const scanner = new Scanner(text)
  return scanner.next() && scanner.end === text.length ? scanner.lexeme : undefined
}
