import { createHash, randomBytes } from 'node:crypto'
import { chmod, mkdir, readdir, rename, rm, rmdir, stat } from 'node:fs/promises'
import { hostname } from 'node:os'
import { basename, dirname, join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { publishDraft, writeDraft } from './atomic-write.js'
import { codeOf, unless } from './system-errors.js'

/** How renaming a folder onto an occupied one fails. */
const OCCUPIED = ['ENOTEMPTY', 'EEXIST', ...(process.platform === 'win32' ? ['EPERM'] : [])]
const ABANDONED_AFTER_MS = 60 * 60 * 1000
const MOST_TIMEOUTS = 6

/**
 * Lets one process at a time replace a file. The lock is a folder beside it that holds the writer's draft. A folder
 * can be renamed only onto an empty one, which takes the lock; renaming the draft over the file gives it back.
 *
 * To break a lock is to delete its draft. A holder that was only slow then has nothing left to publish, so two writers
 * never both win, however wrong the guess that it was dead. Locks that rest on file times cannot promise that.
 */
export class DraftLock {
  readonly #folder: string
  #isSwept = false

  constructor(
    readonly target: string,
    private readonly timeout: number,
  ) {
    this.#folder = join(dirname(target), `.sheetplan-${shortHash(basename(target).toLowerCase())}.lock`)
  }

  /** Replaces the file if `isCurrent` holds under the lock. False if it does not, or if the lock was broken. */
  async replaceIf(bytes: Uint8Array, isCurrent: () => Promise<boolean>): Promise<boolean> {
    const writer = [shortHash(hostname()), process.pid, randomBytes(8).toString('hex')].join('-')
    const waitingRoom = `${this.#folder}.${writer}`
    const draft = join(this.#folder, writer)
    if (!this.#isSwept) await this.#sweep()
    await mkdir(waitingRoom)
    try {
      // Whoever may replace the file must be able to break its lock.
      await unless(chmod(waitingRoom, (await stat(dirname(this.target))).mode), 'EPERM', 'ENOTSUP')
      await writeDraft(join(waitingRoom, writer), this.target, bytes)
      await this.#take(waitingRoom)
      if (!(await isCurrent())) return false
      await publishDraft(draft, this.target)
      return true
    } catch (thrown) {
      if (codeOf(thrown) === 'ENOENT') return false
      throw thrown
    } finally {
      // What cannot be tidied now is tidied by a later writer, and must not make a finished save look failed.
      await Promise.allSettled([rm(waitingRoom, { recursive: true, force: true }), rm(draft, { force: true })])
      await this.#removeIfEmpty()
    }
  }

  async #take(waitingRoom: string): Promise<void> {
    const start = performance.now()
    let watched = { holder: '', since: start }
    for (;;) {
      try {
        await rename(waitingRoom, this.#folder)
        return
      } catch (thrown) {
        if (!OCCUPIED.includes(codeOf(thrown))) throw thrown
      }
      const [holder] = (await unless(readdir(this.#folder), 'ENOENT')) ?? []
      const now = performance.now()
      if (now - start > MOST_TIMEOUTS * this.timeout) throw new Error(`the lock ${this.#folder} stayed taken.`)
      if (holder === undefined) await this.#removeIfEmpty()
      else if (isDead(holder) || (holder === watched.holder && now - watched.since > this.timeout)) {
        await rm(join(this.#folder, holder), { recursive: true, force: true })
        this.#isSwept = false
      } else if (holder !== watched.holder) watched = { holder, since: now }
      await pause(1 + Math.random() * 4)
    }
  }

  /** Windows cannot rename onto an empty folder either. */
  async #removeIfEmpty(): Promise<void> {
    await rmdir(this.#folder).catch(() => undefined)
  }

  /** Removes the drafts of writers that were killed before they had the lock. */
  async #sweep(): Promise<void> {
    this.#isSwept = true
    const [parent, prefix] = [dirname(this.#folder), `${basename(this.#folder)}.`]
    const names = (await unless(readdir(parent), 'EACCES')) ?? []
    await Promise.allSettled(
      names
        .filter((name) => name.startsWith(prefix))
        .map(async (name) => {
          const path = join(parent, name)
          if (isDead(name.slice(prefix.length)) || Date.now() - (await stat(path)).mtimeMs > ABANDONED_AFTER_MS) {
            await rm(path, { recursive: true, force: true })
          }
        }),
    )
  }
}

function shortHash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 12)
}

/** Known only for a process of this machine. */
function isDead(writer: string): boolean {
  const [host, pid] = writer.split('-')
  if (host !== shortHash(hostname())) return false
  try {
    // Signal 0 only asks whether the process exists.
    process.kill(Number(pid), 0)
    return false
  } catch (thrown) {
    return codeOf(thrown) === 'ESRCH'
  }
}
