/** A string, a finite number, a boolean, or `null` for blank. A string is always text, never a formula. */
export type LiteralInput = string | number | boolean | null

/** A day, or a time of day, in no time zone. It means the same in either date system. */
export interface DateInput {
  /** `2024-01-15` or `2024-01-15T09:30:00`. */
  readonly date: string
}

/** A literal or a date. */
export type ValueInput = LiteralInput | DateInput

export function isDateInput(value: unknown): value is DateInput {
  return typeof value === 'object' && value !== null && 'date' in value
}

/** A spreadsheet error, such as `{ error: '#DIV/0!' }`. */
export interface CellError {
  /** The error as a spreadsheet shows it. */
  readonly error: string
}

/** What a cell holds or calculates to. */
export type CellValue = LiteralInput | CellError

/** A formula as cell content. */
export interface CellFormula {
  /** Formula text, with or without a leading `=`. */
  readonly formula: string
}

/** What can be put in a cell. */
export type CellContent = CellValue | CellFormula

/** The most characters that a cell holds. */
export const MAX_TEXT_LENGTH = 32_767

const sharedErrors = new Map<string, CellError>()

/** The one frozen object for an error text, so that stored errors compare by identity. */
export function cellError(error: string): CellError {
  let shared = sharedErrors.get(error)
  if (!shared) {
    shared = Object.freeze({ error })
    // Files can hold any error text; the table must not grow with them.
    if (sharedErrors.size < 256) sharedErrors.set(error, shared)
  }
  return shared
}

/** Stands for a result that the calculator cannot vouch for. */
export const UNPROVEN: CellError = cellError('#UNPROVEN!')

export function isLiteral(value: unknown): value is LiteralInput {
  return value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)
}

export function isCellError(value: unknown): value is CellError {
  return typeof value === 'object' && value !== null && typeof (value as Partial<CellError>).error === 'string'
}

export function isUnproven(value: unknown): boolean {
  return isCellError(value) && value.error === UNPROVEN.error
}

/** Numbers agree within `tolerance`, or else at the 15 significant digits that Excel keeps. */
export function numbersAgree(a: number, b: number, tolerance = 0): boolean {
  if (a === b) return true
  const gap = Math.abs(a - b)
  const scale = Math.max(Math.abs(a), Math.abs(b))
  // The slack keeps a gap of exactly the tolerance, such as 1.01 - 1, inside it despite binary rounding.
  if (gap <= tolerance + scale * Number.EPSILON) return true
  return gap <= scale * 1e-14 && a.toPrecision(15) === b.toPrecision(15)
}

/** Equality as checks see it: strict in type and case, with `numbersAgree` for numbers. */
export function valuesAgree(a: CellValue, b: CellValue, tolerance?: number): boolean {
  return typeof a === 'number' && typeof b === 'number' ? numbersAgree(a, b, tolerance) : valuesIdentical(a, b)
}

export function valuesIdentical(a: CellValue, b: CellValue): boolean {
  return a === b || (isCellError(a) && isCellError(b) && a.error === b.error)
}

/** A value as messages show it: text in quotes, errors bare, `blank` for an empty cell. */
export function showValue(value: CellValue | DateInput): string {
  if (value === null) return 'blank'
  if (isDateInput(value)) return value.date
  if (isCellError(value)) return value.error
  return JSON.stringify(typeof value === 'string' && value.length > 120 ? `${value.slice(0, 120)}…` : value)
}
