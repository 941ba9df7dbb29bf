import type { SheetplanError } from '../../grid/errors.js'
import { parseFormula } from '../../formula/syntax.js'
import { didYouMean } from '../../grid/matching.js'
import { isLiteral, type LiteralInput } from '../../grid/values.js'
import { expected, mismatchFrom, refine, titled, type JsonSchema, type Shape } from './shape.js'

export function leaf<T>(what: string, test: (value: unknown) => boolean, schema: JsonSchema): Shape<T> {
  return {
    read(value) {
      if (!test(value)) throw expected(what, value)
      // JSON has no negative zero, and a parsed plan must equal its original.
      return (value === 0 ? 0 : value) as T
    },
    schema,
  }
}

export const text = leaf<string>('a string', (value) => typeof value === 'string', { type: 'string' })

export const nonBlank = leaf<string>(
  'a string that is not blank',
  (value) => typeof value === 'string' && value.trim() !== '',
  { type: 'string', pattern: '\\S' },
)

export const trimmed = refine(nonBlank, (value) => value.trim())

export const flag = leaf<boolean>('true or false', (value) => typeof value === 'boolean', { type: 'boolean' })

export const finite = leaf<number>('a finite number', Number.isFinite, { type: 'number' })

export const nonNegative = leaf<number>(
  'a number of 0 or more',
  (value) => Number.isFinite(value) && (value as number) >= 0,
  { type: 'number', minimum: 0 },
)

function integerFrom(minimum: number): Shape<number> {
  const test = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= minimum
  return leaf(`a whole number of ${minimum} or more`, test, { type: 'integer', minimum, maximum: 2 ** 53 - 1 })
}

export const natural = integerFrom(0)
export const positive = integerFrom(1)

export const literal = titled(
  'literal',
  leaf<LiteralInput>('a string, a finite number, a boolean or null', isLiteral, {
    type: ['string', 'number', 'boolean', 'null'],
  }),
)

export function oneOf<const T extends string | number>(...choices: T[]): Shape<T> {
  return {
    read(value) {
      if (choices.includes(value as T)) return value as T
      const listed = choices.map((choice) => JSON.stringify(choice)).join(', ')
      const mismatch = expected(
        choices.length > 12 ? 'a known kind' : choices.length > 1 ? `one of ${listed}` : listed,
        value,
      )
      if (typeof value === 'string')
        mismatch.message += didYouMean(
          value,
          choices.filter((choice) => typeof choice === 'string'),
        )
      throw mismatch
    },
    schema: { enum: choices },
  }
}

// A formula is usually checked as it is built and again, at once, as it is written.
let lastFormula = ''
let lastDepth = Infinity

export const formulaText = refine(nonBlank, (formula, { maxFormulaDepth, formulas }) => {
  if ((formula === lastFormula && lastDepth <= maxFormulaDepth) || formulas?.has(formula)) return formula
  try {
    parseFormula(formula, maxFormulaDepth)
  } catch (error) {
    throw mismatchFrom(error as SheetplanError)
  }
  formulas?.add(formula)
  lastFormula = formula
  lastDepth = maxFormulaDepth
  return formula
})
