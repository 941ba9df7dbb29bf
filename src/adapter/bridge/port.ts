import { SheetplanError } from '../../grid/errors.js'

/** A `MessagePort`, a `Worker` or a worker's own scope, in a browser or in Node. */
export interface WorkbookPort {
  /** Sends a message to the other side. */
  postMessage(message: unknown): void
}

type Listener = (event: unknown) => void
type Subscribe = (type: string, listener: Listener) => unknown

/** Browsers have the first pair of methods, and Node's `Worker` only the second. */
type Listenable = Partial<Record<'addEventListener' | 'removeEventListener' | 'on' | 'off', Subscribe>> & {
  start?(): void
}

/** Listens for events, with a message's data unwrapped. The function that comes back stops that. */
export function listen(port: WorkbookPort, listeners: Readonly<Record<string, Listener>>): () => void {
  const source = port as Listenable | undefined
  const [add, remove] = source?.on ? (['on', 'off'] as const) : (['addEventListener', 'removeEventListener'] as const)
  if (!source?.[add]) {
    throw new SheetplanError('invalid_argument', 'Expected a MessagePort, a Worker or the scope of a worker.')
  }
  const entries = Object.entries(listeners).map(([type, listener]): [string, Listener] => [
    type,
    type === 'message' && add !== 'on' ? (event) => listener((event as MessageEvent).data) : listener,
  ])
  for (const [type, listener] of entries) source[add](type, listener)
  source.start?.()
  return () => entries.forEach(([type, listener]) => source[remove]?.(type, listener))
}
