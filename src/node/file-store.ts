import { createHash } from 'node:crypto'
import { open, readFile, type FileHandle } from 'node:fs/promises'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { messageOf, SheetplanError } from '../grid/errors.js'
import type { WorkbookSnapshot, WorkbookStore } from '../stores/store.js'
import { followLinks } from './atomic-write.js'
import { DraftLock } from './draft-lock.js'

/** Options of `fileStore`. */
export interface FileStoreOptions {
  /** After how many milliseconds a writer that seems alive loses the lock that it is sitting on; 5,000 by default. */
  readonly lockTimeout?: number
}

/** The coarsest file times, FAT's, move in steps of two seconds. */
const TIME_STEP_MS = 2500

/**
 * A store over one file, which several processes may share. A save is atomic and durable, and a process may be killed
 * at any moment. The version is a hash of the bytes, so an edit by another program is noticed too.
 *
 * @example
 * ```ts
 * import { fileStore } from 'sheetplan/node'
 *
 * const { bytes, version } = await fileStore('loan.xlsx').load()
 * console.log(bytes.length, version)
 * ```
 */
export function fileStore(path: string | URL, options: FileStoreOptions = {}): Required<WorkbookStore> {
  const { lockTimeout = 5000 } = options
  if (!(lockTimeout > 0)) throw new SheetplanError('invalid_option', 'lockTimeout must be a number above 0.')
  if (!path) throw new SheetplanError('invalid_argument', 'fileStore takes the path of a workbook file.')
  const file = typeof path === 'string' ? resolve(path) : fileURLToPath(path)
  let known: { stamp: string; version: string } | undefined
  let lock: DraftLock | undefined

  async function load(handle: FileHandle): Promise<WorkbookSnapshot> {
    const stamp = await stampOf(handle)
    const bytes = await handle.readFile()
    const version = versionOf(bytes)
    known = stamp === undefined ? undefined : { stamp, version }
    return { bytes, version }
  }

  async function version(handle: FileHandle): Promise<string> {
    const stamp = await stampOf(handle)
    return known && known.stamp === stamp ? known.version : (await load(handle)).version
  }

  async function withFile<T>(task: (handle: FileHandle) => Promise<T>): Promise<T> {
    const handle = await open(file)
    return task(handle).finally(() => handle.close())
  }

  async function save(bytes: Uint8Array, expected: string): Promise<string | undefined> {
    const target = await followLinks(file)
    const isCurrent = async (): Promise<boolean> => versionOf(await readFile(target)) === expected
    if (lock?.target !== target) lock = new DraftLock(target, lockTimeout)
    const writer = lock
    // Asked first without the lock, to spare a sure loser its write.
    return (await isCurrent()) && (await writer.replaceIf(bytes, isCurrent)) ? versionOf(bytes) : undefined
  }

  const fail = (verb: string) => (cause: unknown) => {
    throw new SheetplanError('store_failed', `Cannot ${verb} ${file}: ${messageOf(cause)}`, { cause })
  }
  return {
    load: () => withFile(load).catch(fail('read')),
    version: () => withFile(version).catch(fail('read')),
    save: (bytes, expected) => save(bytes, expected).catch(fail('save')),
  }
}

function versionOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex').slice(0, 32)
}

/** Changes whenever the file does. Undefined for a file so new that another write could still get the same times. */
async function stampOf(handle: FileHandle): Promise<string | undefined> {
  const { dev, ino, size, mtimeMs, ctimeMs } = await handle.stat()
  return Date.now() - ctimeMs < TIME_STEP_MS ? undefined : [dev, ino, size, mtimeMs, ctimeMs].join()
}
