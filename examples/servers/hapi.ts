import type { Server } from '@hapi/hapi'
import { getRequestListener } from '@hono/node-server'
import type { WorkbookHandler } from 'sheetplan/http'

export function mount(server: Server, handler: WorkbookHandler): void {
  const listener = getRequestListener(handler, { overrideGlobalObjects: false })
  server.route({
    method: '*',
    path: '/api/loan/{rest*}',
    // The handler reads the body, and limits its size, itself.
    options: { payload: { parse: false, output: 'stream', maxBytes: Number.MAX_SAFE_INTEGER } },
    handler: (request, h) => listener(request.raw.req, request.raw.res).then(() => h.abandon),
  })
}
