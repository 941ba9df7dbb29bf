import { SheetplanError } from '../grid/errors.js'
import type { MaybePromise } from './driver.js'

/** Takes turns on one workbook. The ESM and CJS builds share it. */
interface Queue {
  busy: boolean
  readonly waiting: Set<() => void>
  /** Above 0 while the code that is running was called by the holder of the turn. */
  lent: number
  /** The user's function that the holder of the turn is waiting for. */
  callback?: Callback | undefined
}

interface Callback {
  /** Starts the time limit, once someone waits. */
  startTimer(): void
  stopTimer(): void
}

const registry = globalThis as { [key: symbol]: WeakMap<object, Queue> | undefined }
const queues = (registry[Symbol.for('sheetplan.queues')] ??= new WeakMap())

/** How many promise hops a callback may need to resume after a read of its own. */
const RESUME_HOPS = 24

function queueOf(workbook: object): Queue {
  let queue = queues.get(workbook)
  if (!queue) queues.set(workbook, (queue = { busy: false, waiting: new Set(), lent: 0 }))
  return queue
}

/** Waits until no one else is using `workbook`. The function that comes back ends the turn, and is called once. */
export async function takeTurn(workbook: object): Promise<() => void> {
  const queue = queueOf(workbook)
  if (queue.busy) {
    queue.callback?.startTimer()
    await new Promise<void>((resolve) => queue.waiting.add(resolve))
  }
  queue.busy = true
  return () => {
    // An aborted run leaves its callback behind.
    queue.callback?.stopTimer()
    queue.callback = undefined
    const [next] = queue.waiting
    queue.busy = next !== undefined
    if (next && queue.waiting.delete(next)) next()
  }
}

/**
 * Runs a task that reads `workbook` between runs, never during one. The exception is a verifier or a wrapper that
 * reads the workbook of its own run: it would wait for itself, so it borrows that run's turn.
 */
export async function enqueue<T>(workbook: object, task: () => MaybePromise<T>): Promise<T> {
  const queue = queueOf(workbook)
  const endTurn = queue.lent > 0 ? () => void lendUntilResumed(queue) : await takeTurn(workbook)
  try {
    return await task()
  } finally {
    endTurn()
  }
}

async function lendUntilResumed(queue: Queue): Promise<void> {
  queue.lent++
  for (let hop = 0; hop < RESUME_HOPS && queue.callback; hop++) await Promise.resolve()
  queue.lent--
}

/**
 * Calls a user's function during a turn. Reads that it starts at once, or straight after another such read, borrow
 * the turn. Later ones cannot be told from anyone else's, so a callback that holds others up is given `timeout`.
 */
export async function lendTurn<T>(workbook: object, timeout: number, callback: () => MaybePromise<T>): Promise<T> {
  const queue = queueOf(workbook)
  const outer = queue.callback
  let own: Callback | undefined
  try {
    return await new Promise<T>((resolve, reject) => {
      let timer: ReturnType<typeof setTimeout> | undefined
      queue.callback = own = {
        startTimer() {
          if (timeout < 2 ** 31) timer ??= setTimeout(() => reject(stalled(timeout)), timeout)
        },
        stopTimer: () => clearTimeout(timer),
      }
      if (queue.waiting.size > 0) own.startTimer()
      queue.lent++
      try {
        Promise.resolve(callback()).then(resolve, reject)
      } finally {
        queue.lent--
      }
    })
  } finally {
    own?.stopTimer()
    if (queue.callback === own) queue.callback = outer
  }
}

function stalled(timeout: number): SheetplanError {
  return new SheetplanError(
    'limit_exceeded',
    `A callback held up the workbook past the limit callbackTimeout of ${timeout} ms. ` +
      'If it waits for a read of that workbook, use the read function that a verifier is given.',
  )
}
