import type { Hono } from 'hono'
import type { WorkbookHandler } from 'sheetplan/http'

export function mount(app: Hono, handler: WorkbookHandler): void {
  app.all('/api/loan/*', (context) => handler(context.req.raw))
}
