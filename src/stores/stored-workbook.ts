import { takeTurn } from '../adapter/queue.js'
import { SheetplanError } from '../grid/errors.js'
import type { WorkbookRunAdapter } from '../run/adapter-types.js'
import { throwIfAborted } from '../run/failure.js'
import type { WorkbookRunGuards } from '../run/options.js'
import { openWorkbook, type OpenWorkbookOptions, type Workbook } from '../workbook/index.js'
import type { WorkbookSnapshot, WorkbookStore } from './store.js'

/** Where a served workbook is kept, how it is opened, and the guards of every run on it. */
export interface StoredWorkbookOptions extends WorkbookRunGuards {
  /** Where the workbook is kept. */
  readonly store: WorkbookStore
  /** Options for `openWorkbook`, such as `verifiers` and the limits on a file. */
  readonly workbook?: OpenWorkbookOptions
  /** How often a run is tried when other writers keep coming first; 200 by default. */
  readonly maxAttempts?: number
}

interface Opened {
  readonly book: Workbook
  readonly version: string
}

/** What runs, previews and reads have in common. */
interface Outcome {
  readonly status?: string
  readonly errors?: readonly { readonly code: string }[]
}

type Task<T> = (adapter: WorkbookRunAdapter, version: string) => Promise<T>

const LONGEST_PAUSE_MS = 25

/** The workbook in a store, parsed once for each version. Tasks take turns, so none sees an unsaved change. */
export class StoredWorkbook {
  readonly #store: WorkbookStore
  readonly #openOptions: OpenWorkbookOptions | undefined
  readonly #maxAttempts: number
  #opened: Opened | undefined

  constructor({ store, workbook, maxAttempts = 200 }: StoredWorkbookOptions) {
    const given = store as Partial<WorkbookStore> | undefined
    if (typeof given?.load !== 'function' || typeof given.save !== 'function') {
      throw new SheetplanError('invalid_option', 'store must have load and save, as memoryStore(bytes) does.')
    }
    if (!Number.isInteger(maxAttempts) || maxAttempts < 1) {
      throw new SheetplanError('invalid_option', `maxAttempts must be a whole number from 1, but is ${maxAttempts}.`)
    }
    this.#store = store
    this.#openOptions = workbook
    this.#maxAttempts = maxAttempts
  }

  /** The file as the store has it. */
  async load(): Promise<WorkbookSnapshot> {
    const { bytes, version } = await this.#store.load()
    return { bytes, version: checkedVersion(version, 'load') }
  }

  /** Runs a task that leaves the workbook as it is. */
  read<T extends Outcome>(task: Task<T>): Promise<{ outcome: T; version: string }> {
    return this.#inTurn(async () => {
      const { book, version } = await this.#current()
      const outcome = await task(book.adapter, version)
      if (isDamaged(outcome)) this.#opened = undefined
      return { outcome, version }
    })
  }

  /** Runs a task and saves if it is `done`. If another writer came first, it runs again on their version. */
  change<T extends Outcome>(task: Task<T>, signal?: AbortSignal): Promise<{ outcome: T; version: string }> {
    return this.#inTurn(async () => {
      for (let attempt = 1; attempt <= this.#maxAttempts; attempt++) {
        throwIfAborted(signal)
        const opened = await this.#current()
        const outcome = await task(opened.book.adapter, opened.version)
        if (outcome.status !== 'done') {
          if (isDamaged(outcome)) this.#opened = undefined
          return { outcome, version: opened.version }
        }
        const version = await this.#save(opened)
        if (version !== undefined) return { outcome, version }
        await new Promise((resolve) => setTimeout(resolve, Math.random() * Math.min(2 ** attempt, LONGEST_PAUSE_MS)))
      }
      throw new SheetplanError(
        'store_conflict',
        `Another writer came first ${this.#maxAttempts} times, the limit maxAttempts. Nothing was saved; try again.`,
      )
    })
  }

  async #save({ book, version }: Opened): Promise<string | undefined> {
    // The book is ahead of the store now, and is kept only if the store accepts it.
    this.#opened = undefined
    const saved: unknown = await this.#store.save(await book.save(), version)
    if (saved === undefined || saved === null || saved === false) return undefined
    this.#opened = { book, version: checkedVersion(saved, 'save') }
    return this.#opened.version
  }

  async #current(): Promise<Opened> {
    const opened = this.#opened
    if (opened && this.#store.version && checkedVersion(await this.#store.version(), 'version') === opened.version) {
      return opened
    }
    const { bytes, version } = await this.load()
    if (version === opened?.version) return opened
    this.#opened = undefined
    return (this.#opened = { book: await openWorkbook(bytes, this.#openOptions), version })
  }

  async #inTurn<T>(task: () => Promise<T>): Promise<T> {
    const endTurn = await takeTurn(this)
    try {
      return await task()
    } catch (thrown) {
      // A coded error is a refusal, made before any write. After anything else the workbook's state is unknown.
      if (!(thrown instanceof SheetplanError)) this.#opened = undefined
      throw thrown
    } finally {
      endTurn()
    }
  }
}

function isDamaged({ errors }: Outcome): boolean {
  return errors?.some(({ code }) => code === 'rollback_failed') ?? false
}

/** Databases count versions in numbers, so those pass too, and go back to the store as they came. */
function checkedVersion(version: unknown, method: keyof WorkbookStore): string {
  if (typeof version === 'string' || typeof version === 'number' || typeof version === 'bigint')
    return version as string
  throw new SheetplanError('invalid_store', `The store's ${method} must give a version as text, not ${typeof version}.`)
}
