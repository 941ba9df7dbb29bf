import { getRequestListener } from '@hono/node-server'
import type { Express } from 'express'
import type { WorkbookHandler } from 'sheetplan/http'

/** Call this before `app.use(express.json())`: the handler reads the body itself. */
export function mount(app: Express, handler: WorkbookHandler): void {
  app.all('/api/loan/{*rest}', getRequestListener(handler, { overrideGlobalObjects: false }))
}
