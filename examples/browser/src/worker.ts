// The workbook lives here. Plans reach it through the bridge, and the page calls `tasks` for the rest.
import { parsePlan } from 'sheetplan'
import { exposeAdapter } from 'sheetplan/adapter'
import { inspectWorkbook, reviewPlan } from 'sheetplan/testing'
import { openWorkbook, type Workbook } from 'sheetplan/workbook'

let book: Workbook

const tasks = {
  async open(bytes: ArrayBuffer) {
    book = await openWorkbook(bytes)
    exposeAdapter(book.adapter, self)
  },
  inspect: () => inspectWorkbook(book.adapter, { limit: 500 }),
  audit: () => book.audit(),
  review: (plan: string) => reviewPlan(parsePlan(plan), book.adapter),
  async save() {
    const bytes = await book.save()
    // A save counts only if what it wrote opens again.
    await openWorkbook(bytes)
    return bytes
  },
}

export type Tasks = typeof tasks
export type Reply = { value: unknown } | { error: string }

self.addEventListener('message', ({ data, ports: [port] }: MessageEvent<{ task?: keyof Tasks; argument: never }>) => {
  if (!data.task || !port) return
  const reply = (message: Reply): void => port.postMessage(message)
  tasks[data.task](data.argument).then(
    (value) => reply({ value }),
    (error: unknown) => reply({ error: error instanceof Error ? error.message : String(error) }),
  )
})
