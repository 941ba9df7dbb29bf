import { messageOf, SheetplanError } from '../grid/errors.js'
import { isWorkbookRunErrorCode, type WorkbookRunErrorCode } from './codes.js'
import type { WorkbookRunError } from './result-types.js'

/** Ends a run with errors that are already in their final form. */
export class RunFailure extends Error {
  readonly errors: readonly WorkbookRunError[]

  constructor(errors: readonly WorkbookRunError[]) {
    super(errors[0]?.message)
    this.errors = errors
  }
}

export function refusal(code: WorkbookRunErrorCode, message: string, path?: string): SheetplanError {
  return new SheetplanError(code, message, { path })
}

/** A `SheetplanError` keeps its code if that is a run's; anything else gets the code of the stage that threw it. */
export function errorsOf(thrown: unknown, stageCode: WorkbookRunErrorCode): readonly WorkbookRunError[] {
  if (thrown instanceof RunFailure) return thrown.errors
  const { code, path } = thrown instanceof SheetplanError ? thrown : { code: stageCode, path: undefined }
  return [{ code: isWorkbookRunErrorCode(code) ? code : stageCode, message: messageOf(thrown), ...(path && { path }) }]
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw aborted(signal)
}

/** Stops waiting for `work` on an abort. If it succeeds after all, its result goes to `discard`. */
export function unlessAborted<T>(work: Promise<T>, signal?: AbortSignal, discard?: (late: T) => unknown): Promise<T> {
  if (!signal) return work
  return new Promise((resolve, reject) => {
    const abort = (): void => {
      reject(aborted(signal))
      work.then(discard).catch(() => undefined)
    }
    if (signal.aborted) abort()
    else signal.addEventListener('abort', abort)
    work.finally(() => signal.removeEventListener('abort', abort)).then(resolve, reject)
  })
}

function aborted(signal: AbortSignal): SheetplanError {
  return refusal('aborted', `The run was aborted: ${messageOf(signal.reason)}`)
}
