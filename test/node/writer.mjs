// One of the processes that share a file. It runs the built package, and prints each edit that was acknowledged.
import { writeSync } from 'node:fs'
import process from 'node:process'
import { defineModel } from 'sheetplan'
import { createWorkbookHandler } from 'sheetplan/http'
import { fileStore } from 'sheetplan/node'

const { Request } = globalThis
const [file, name, count] = process.argv.slice(2)
const model = defineModel({
  name: 'log',
  find: (workbook) => workbook.findTable({ name: 'Orders' }),
  actions: { add: ({ refs, workbook, input }) => workbook.appendRows(refs, [{ Id: input, Quantity: 1 }]) },
})
const handler = createWorkbookHandler({ model, store: fileStore(file), authorize: () => true })
const send = (path, id) =>
  handler(
    new Request(`http://localhost/actions/${path}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(id),
    }),
  )

await send('add/preview', 'warm')
process.send('ready')
process.once('message', async () => {
  const ids = Array.from({ length: Number(count) }, (_, i) => `${name}${i}`)
  await Promise.all(ids.map(async (id) => writeSync(1, `${(await send('add', id)).status} ${id}\n`)))
  process.disconnect()
})
