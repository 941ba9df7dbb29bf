import { SheetplanError } from '../grid/errors.js'
import { didYouMean } from '../grid/matching.js'

export type DecimalMark = '.' | ','
export type DateOrder = 'dmy' | 'mdy' | 'ymd'

/** How a CSV file is written. Each is worked out from the file where it is left out. */
export interface CsvDialect {
  /** The encoding of bytes, such as `utf-8` or `windows-1250`. A byte-order mark overrides it. */
  readonly encoding?: string
  /** The one character between fields. */
  readonly separator?: string
  /** The decimal mark. It settles whether `1.234` is a little over one, or over a thousand. */
  readonly decimal?: '.' | ','
  /** The order of day, month and year. It settles `03/04/2024`. */
  readonly dateOrder?: 'dmy' | 'mdy' | 'ymd'
}

export function invalidOption(name: string, expected: string, found: unknown): SheetplanError {
  const shown = typeof found === 'string' ? JSON.stringify(found) : typeof found
  return new SheetplanError('invalid_option', `${name} must be ${expected}, but is ${shown}.`)
}

/** Checks what the types promise, for callers without them. */
export function assertDialect(dialect: Partial<Record<keyof CsvDialect, unknown>>): void {
  const check = (name: keyof CsvDialect, pattern: RegExp, expected: string): void => {
    const value = dialect[name]
    if (value === undefined || (typeof value === 'string' && pattern.test(value))) return
    throw invalidOption(name, expected, value)
  }
  check('encoding', /./, 'the name of an encoding')
  check('separator', /^[^"'\r\n\w.\ufeff-]$/, 'one character, such as "," or ";"')
  check('decimal', /^[.,]$/, '"." or ","')
  check('dateOrder', /^(dmy|mdy|ymd)$/, '"dmy", "mdy" or "ymd"')
}

/** A misspelt `replace` or `key` would append in silence. */
export function refuseMisspelt(options: object, known: readonly string[]): void {
  for (const name of Object.keys(options)) {
    const hint = known.includes(name) ? '' : didYouMean(name, known)
    if (hint) throw new SheetplanError('invalid_option', `There is no option ${JSON.stringify(name)}.${hint}`)
  }
}

/** An option as messages name it, since they are read both in code and on the command line. */
export function optionAndFlag(name: keyof CsvDialect): string {
  return `the option ${name} (--${name.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)})`
}
