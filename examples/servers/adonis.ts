import type { HttpContext, Server } from '@adonisjs/http-server'
import { getRequestListener } from '@hono/node-server'
import type { WorkbookHandler } from 'sheetplan/http'

/** Call this in start/kernel.ts. Server middleware comes before the router's body parser. */
export function mount(server: Server, handler: WorkbookHandler): void {
  const listener = getRequestListener(handler, { overrideGlobalObjects: false })
  class WorkbookMiddleware {
    handle({ request, response }: HttpContext, next: () => unknown): unknown {
      return request.url().startsWith('/api/loan/') ? listener(request.request, response.response) : next()
    }
  }
  server.use([() => Promise.resolve({ default: WorkbookMiddleware })])
}
