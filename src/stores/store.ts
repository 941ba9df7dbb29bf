import { SheetplanError } from '../grid/errors.js'
import type { MaybePromise } from '../run/adapter-types.js'

/** One version of a stored workbook. */
export interface WorkbookSnapshot {
  /** The file. */
  readonly bytes: Uint8Array
  /** Any text that is never given to other bytes of this workbook. */
  readonly version: string
}

/** Where a workbook is kept: a file, a database row, an object in a bucket. Several processes may share it. */
export interface WorkbookStore {
  /** The current bytes, with their version. */
  load(): MaybePromise<WorkbookSnapshot>
  /**
   * Replaces the bytes only if `version` is still current, in one atomic step. Returns the new version once it is
   * durable, or `undefined` if another writer came first.
   */
  save(bytes: Uint8Array, version: string): MaybePromise<string | undefined>
  /** The current version alone. With it, bytes that have not changed are not loaded again. */
  version?(): MaybePromise<string>
}

/**
 * A store in this process's memory. It keeps a copy of the bytes, and loses them when the process ends.
 *
 * @example
 * ```ts
 * import { memoryStore } from 'sheetplan/http'
 * import { createWorkbook } from 'sheetplan/workbook'
 *
 * const book = await createWorkbook({ sheets: { Loan: [['Rate', 0.04]] } })
 * const store = memoryStore(await book.save())
 * console.log((await store.load()).version)
 * ```
 */
export function memoryStore(bytes: Uint8Array | ArrayBuffer): Required<WorkbookStore> {
  // A counter alone would give an old version to other bytes after a restart.
  const lifetime = Math.random().toString(36).slice(2)
  let held = copyOf(bytes)
  let saves = 0
  const version = (): string => `${lifetime}-${saves}`
  return {
    version,
    load: () => ({ bytes: held.slice(), version: version() }),
    save(next, expected) {
      if (expected !== version()) return undefined
      held = copyOf(next)
      saves++
      return version()
    },
  }
}

function copyOf(bytes: unknown): Uint8Array {
  if (ArrayBuffer.isView(bytes)) return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength).slice()
  if (typeof bytes === 'object' && bytes && 'byteLength' in bytes) return new Uint8Array(bytes as ArrayBuffer).slice()
  throw new SheetplanError('invalid_argument', 'memoryStore takes the bytes of a file: a Uint8Array or an ArrayBuffer.')
}
