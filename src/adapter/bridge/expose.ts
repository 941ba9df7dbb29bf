import { SheetplanError } from '../../grid/errors.js'
import { parsePlan } from '../../plan/json/plan-json.js'
import type { WorkbookActionPlan, WorkbookPlanLimits } from '../../plan/types.js'
import type { RunSettings } from '../../run/options.js'
import { accessOf } from '../access.js'
import type { WorkbookAdapter } from '../adapter-over.js'
import { encodeThrown, messageIn, methods, newId, send, type Call } from './messages.js'
import { listen, type WorkbookPort } from './port.js'

/**
 * Offers an adapter to `connectAdapter` at the other end of a port. Its verifiers stay on this side. The function
 * that comes back withdraws the offer, and rolls back any run that is under way.
 *
 * @example
 * ```ts
 * import { exposeAdapter } from 'sheetplan/adapter'
 * import { createWorkbook } from 'sheetplan/workbook'
 *
 * const book = await createWorkbook({ sheets: { Loan: [['Rate', 0.04]] } })
 * const { port1 } = new MessageChannel() // in a worker, use `self`
 * const withdraw = exposeAdapter(book.adapter, port1)
 * withdraw()
 * port1.close()
 * ```
 */
export function exposeAdapter(adapter: WorkbookAdapter, port: WorkbookPort): () => void {
  const runtime = accessOf(adapter)
  const host = newId()
  /** The client of each run that holds the workbook's turn. */
  const openRuns = new Map<number, string>()
  const departed = new Set<string>()
  let isClosed = false
  let last: { text: string; plan: WorkbookActionPlan } | undefined

  /** The runtime knows a plan that it has just applied by its identity. */
  function planOf(text: string, limits: WorkbookPlanLimits | undefined): WorkbookActionPlan {
    if (last?.text !== text) last = { text, plan: parsePlan(text, limits) }
    return last.plan
  }

  async function perform({ client, method, args }: Call): Promise<unknown> {
    if (!methods.includes(method)) throw new SheetplanError('invalid_argument', `An adapter has no ${method}.`)
    const limits = method === 'begin' ? (args[1] as { value: RunSettings }).value : undefined
    const values = args.map((argument) => ('plan' in argument ? planOf(argument.plan, limits) : argument.value))
    if (method === 'end') openRuns.delete(values[0] as number)
    const result = await (runtime[method] as (...values: unknown[]) => Promise<unknown>)(...values)
    if (method === 'begin') {
      openRuns.set(result as number, client)
      rollBackOrphans()
    }
    return result
  }

  async function reply(call: Call): Promise<void> {
    const { client, id } = call
    try {
      send(port, { kind: 'reply', client, id, value: await perform(call) })
    } catch (thrown) {
      send(port, { kind: 'reply', client, id, thrown: encodeThrown(thrown) })
    }
  }

  /** Nobody will end these runs, and they would hold the workbook for good. */
  function rollBackOrphans(): void {
    for (const [run, client] of openRuns) {
      if ((isClosed || departed.has(client)) && openRuns.delete(run)) void runtime.end(run, false)
    }
  }

  function close(): void {
    if (isClosed) return
    isClosed = true
    stopListening()
    rollBackOrphans()
    send(port, { kind: 'closed', host })
  }

  const announce = (): void => send(port, { kind: 'ready', host, capabilities: adapter.capabilities })
  const stopListening = listen(port, {
    message(data) {
      const message = messageIn(data)
      if (message?.kind === 'hello') announce()
      else if (message?.kind === 'call' && message.host === host) void reply(message)
      else if (message?.kind === 'leave') {
        departed.add(message.client)
        rollBackOrphans()
      }
    },
    close,
    exit: close,
  })
  // The other side may have said hello before anyone was listening.
  announce()
  return close
}
