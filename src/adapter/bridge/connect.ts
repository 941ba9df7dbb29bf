import { messageOf, SheetplanError } from '../../grid/errors.js'
import type { WorkbookCapabilities } from '../../plan/capabilities.js'
import { serializePlan } from '../../plan/json/plan-json.js'
import type { WorkbookActionPlan, WorkbookPlanLimits } from '../../plan/types.js'
import { unlessAborted } from '../../run/failure.js'
import type { RunEnding } from '../../run/session.js'
import type { InspectableRuntime } from '../access.js'
import { adapterOver, type WorkbookAdapter } from '../adapter-over.js'
import { decodeThrown, messageIn, methods, newId, send, type Argument, type Method } from './messages.js'
import { listen, type WorkbookPort } from './port.js'

/** An adapter whose workbook is at the other end of a port. */
export interface WorkbookRemoteAdapter extends WorkbookAdapter {
  /** Stops using the port, and leaves it open. A run that is under way fails, and the other side rolls it back. */
  readonly close: () => void
}

/** Options of `connectAdapter`. */
export interface ConnectAdapterOptions {
  /** Stops waiting for the other side, as `AbortSignal.timeout(10_000)` does. */
  readonly signal?: AbortSignal
}

interface Pending<T> {
  resolve(value: T): void
  reject(error: Error): void
}

/**
 * Waits for `exposeAdapter` at the other end of a port, and gives an adapter that works like the one exposed.
 *
 * @example
 * ```ts no-run
 * import { connectAdapter } from 'sheetplan/adapter'
 * import { evaluate } from 'sheetplan/analysis'
 *
 * const adapter = await connectAdapter(new Worker('worker.js', { type: 'module' }))
 * console.log(await evaluate(adapter, { set: { Rate: 0.05 }, get: ['Payment'] }))
 * ```
 */
export async function connectAdapter(
  port: WorkbookPort,
  { signal }: ConnectAdapterOptions = {},
): Promise<WorkbookRemoteAdapter> {
  const connection = new Connection(port)
  const close = (): void => connection.close('The adapter was closed.')
  try {
    const capabilities = await unlessAborted(connection.opening, signal)
    return { ...adapterOver(runtimeOver(connection), capabilities), close }
  } catch (thrown) {
    close()
    throw thrown
  }
}

class Connection {
  readonly opening: Promise<WorkbookCapabilities>
  readonly #port: WorkbookPort
  readonly #client = newId()
  readonly #calls = new Map<number, Pending<unknown>>()
  readonly #stopListening: () => void
  #opener: Pending<WorkbookCapabilities> | undefined
  #host = ''
  #count = 0
  #closure: SheetplanError | undefined

  constructor(port: WorkbookPort) {
    this.#port = port
    this.opening = new Promise((resolve, reject) => (this.#opener = { resolve, reject }))
    this.#stopListening = listen(port, {
      message: (data) => this.#receive(data),
      close: () => this.close('The port was closed.'),
      exit: () => this.close('The worker has ended.'),
      // A browser's worker lives on after an error, unless it never started.
      error: (event) => {
        if (!this.#host) this.close(`The worker failed to start: ${(event as Partial<Error>).message ?? 'no script'}`)
      },
    })
    send(port, { kind: 'hello' })
  }

  call(method: Method, values: readonly unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.#closure) throw this.#closure
      const limits = method === 'begin' ? (values[1] as WorkbookPlanLimits) : undefined
      const args = values.map((value): Argument => (isPlan(value) ? { plan: serializePlan(value, limits) } : { value }))
      const id = ++this.#count
      send(this.#port, { kind: 'call', host: this.#host, client: this.#client, id, method, args })
      this.#calls.set(id, { resolve, reject })
    })
  }

  close(reason: string): void {
    if (this.#closure) return
    const closure = (this.#closure = new SheetplanError('port_closed', reason))
    this.#stopListening()
    this.#opener?.reject(closure)
    for (const call of this.#calls.values()) call.reject(closure)
    this.#calls.clear()
    send(this.#port, { kind: 'leave', client: this.#client })
  }

  #receive(data: unknown): void {
    const message = messageIn(data)
    if (message?.kind === 'ready' && !this.#host) {
      this.#host = message.host
      this.#opener?.resolve(message.capabilities)
    } else if (message?.kind === 'closed' && message.host === this.#host) {
      this.close('The other side has withdrawn its adapter.')
    } else if (message?.kind === 'reply' && message.client === this.#client) {
      const call = this.#calls.get(message.id)
      this.#calls.delete(message.id)
      if (message.thrown) call?.reject(decodeThrown(message.thrown))
      else call?.resolve(message.value)
    }
  }
}

function runtimeOver(connection: Connection): InspectableRuntime {
  const forwarded = methods.map((method) => [method, (...values: unknown[]) => connection.call(method, values)])
  const runtime = Object.fromEntries(forwarded) as InspectableRuntime
  // A run must end in a result. With the other side gone, nothing can be said about its workbook.
  const lost = (thrown: unknown): RunEnding => ({
    rolledBack: false,
    errors: [{ code: 'rollback_failed', message: `The end of the run was not confirmed. ${messageOf(thrown)}` }],
  })
  return { ...runtime, end: (run, keep) => runtime.end(run, keep).catch(lost) }
}

function isPlan(value: unknown): value is WorkbookActionPlan {
  return typeof value === 'object' && value !== null && 'commands' in value
}
