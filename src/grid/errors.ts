const brand = Symbol.for('sheetplan.error')

interface Remark {
  /** A stable identifier to branch on. */
  readonly code: string
  /** What happened, and where. */
  readonly message: string
}

/** The outline of a failed `WorkbookRunResult`. */
interface FailedRun {
  /** Always `failed`. */
  readonly status: 'failed'
  /** Every reason. */
  readonly errors: readonly Remark[]
  /** Whether the workbook was put back. Left out if nothing was written. */
  readonly rolledBack?: boolean
  /** The run's doubts and notes. */
  readonly warnings?: readonly Remark[]
}

/** Thrown on misuse and on unreadable input. Branch on `code`; the wording of `message` may change. */
export class SheetplanError extends Error {
  /** A stable identifier of what went wrong, such as `invalid_plan`. */
  readonly code: string
  /** Where in the input the fault lies, such as `commands[2].target`. */
  declare readonly path?: string

  /** The failed result, where a call such as `book.set` throws in place of returning it. */
  declare readonly result?: FailedRun

  /** Makes an error with a stable `code`. */
  constructor(code: string, message: string, options: { path?: string; cause?: unknown; result?: FailedRun } = {}) {
    super(message, options.cause === undefined ? undefined : { cause: options.cause })
    this.name = 'SheetplanError'
    this.code = code
    if (options.path !== undefined) this.path = options.path
    if (options.result !== undefined) this.result = options.result
    Object.defineProperty(this, brand, { value: true })
  }

  /** Keeps `instanceof` true when a program loads both the ESM and the CJS build. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== SheetplanError) return Function.prototype[Symbol.hasInstance].call(this, value)
    return typeof value === 'object' && value !== null && brand in value
  }
}

/** The message of anything that can be thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown)
}
