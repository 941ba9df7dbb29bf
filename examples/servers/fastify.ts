import { getRequestListener } from '@hono/node-server'
import type { FastifyInstance } from 'fastify'
import type { WorkbookHandler } from 'sheetplan/http'

export async function mount(app: FastifyInstance, handler: WorkbookHandler): Promise<void> {
  const listener = getRequestListener(handler, { overrideGlobalObjects: false })
  await app.register((scope, _options, done) => {
    // The handler reads the body itself. Routes outside this scope keep their parsers.
    scope.removeAllContentTypeParsers()
    scope.addContentTypeParser('*', (_request, _body, parsed) => parsed(null))
    scope.all('/api/loan/*', (request, reply) => listener(request.raw, reply.hijack().raw))
    done()
  })
}
