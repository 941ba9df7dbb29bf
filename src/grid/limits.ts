import { SheetplanError } from './errors.js'

/** The default of every adjustable limit, under the name of the option that adjusts it. */
export const defaultLimits = Object.freeze({
  maxUnzippedBytes: 1024 * 1024 * 1024,
  maxFilledCells: 20_000_000,
  maxXmlDepth: 256,
  maxCells: 5_000_000,
  maxPlanBytes: 500 * 1024 * 1024,
  maxInputDepth: 64,
  maxFormulaDepth: 128,
  maxRequestBytes: 4 * 1024 * 1024,
})

export type LimitName = keyof typeof defaultLimits

/** The caller's setting for a limit, or its default. */
export function limitFrom(options: Partial<Record<LimitName, number>> | undefined, name: LimitName): number {
  const limit: unknown = options?.[name] ?? defaultLimits[name]
  if (typeof limit === 'number' && limit >= 0) return limit
  throw new SheetplanError('invalid_option', `${name} must be a number of 0 or more, but is ${String(limit)}.`)
}

/** `found` says what went past the limit: "The run writes 12 cells". */
export function limitExceeded(name: LimitName, limit: number, found: string): SheetplanError {
  return new SheetplanError('limit_exceeded', `${found}, past the limit ${name} of ${limit}.`)
}
