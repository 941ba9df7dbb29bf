import { createWorkbookHandler, memoryStore, type WorkbookHandlerOptions } from 'sheetplan/http'
import { shop, shopBytes } from './shop.js'

/** A handler over the shop, called with no server between. */
export async function serveShop(options: Partial<WorkbookHandlerOptions> = {}) {
  const store = options.store ?? memoryStore(await shopBytes())
  const logged: unknown[] = []
  const onError = (error: unknown) => logged.push(error)
  const handler = createWorkbookHandler({ model: shop, authorize: () => true, onError, ...options, store })
  const send = (path: string, init?: RequestInit) => handler(new Request(`http://localhost${path}`, init))
  const call = async (path: string, init?: RequestInit) => {
    const response = await send(path, init)
    const body = await response.json()
    const { status, headers } = response
    return { status, headers, body, code: body.errors?.[0]?.code, etag: headers.get('etag')! }
  }
  return { store, send, call, logged, price: async () => (await call('/values')).body.price }
}
