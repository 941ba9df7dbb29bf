import { SheetplanError } from '../grid/errors.js'
import type { WorkbookRunError } from '../run/result-types.js'
import { notesSection } from '../report/preview-text.js'
import { paragraphs, type Paint } from '../report/text.js'

/** What a command found, in both of its forms. */
export interface Outcome {
  /** Exit with 1, not 0. */
  readonly hasFailed?: boolean
  /** The document for `--json`, as data or as JSON text. */
  readonly json: object | string
  /** Text that is already printable. */
  readonly text: (paint: Paint) => string
}

type Fault = Pick<WorkbookRunError, 'message' | 'path'> & { readonly code: string }

/** `headline` must be printable. */
export function failed(headline: string, faults: readonly Fault[], limit = 50): Outcome {
  const errors = plainFaults(faults.slice(0, limit))
  const omitted = faults.length - errors.length
  return {
    hasFailed: true,
    json: { status: 'failed', errors, omitted: { errors: omitted } },
    text: (paint) => paragraphs(paint('bad', headline), notesSection('Errors', errors, paint, omitted)),
  }
}

export function plainFaults(faults: readonly Fault[]): Fault[] {
  return faults.map(({ code, message, path }) => ({ code, message, ...(path && { path }) }))
}

export function badUsage(message: string): SheetplanError {
  return new SheetplanError('bad_usage', message)
}
