import { Worker } from 'node:worker_threads'
import {
  buildWorkbookActionPlan,
  defineModel,
  find,
  previewWorkbookPlan,
  readWorkbook,
  runWorkbookAction,
  runWorkbookPlan,
  undoWorkbookRun,
} from 'sheetplan'
import { connectAdapter, exposeAdapter, type WorkbookAdapter } from 'sheetplan/adapter'
import { inspectWorkbook } from 'sheetplan/testing'
import { expect, it, onTestFinished, vi } from 'vitest'
import { buildPackage } from '../build.js'
import { createShop, shop, shopBytes } from '../http/shop.js'

async function bridge(adapter: WorkbookAdapter) {
  const { port1, port2 } = new MessageChannel()
  onTestFinished(() => port1.close())
  const connecting = connectAdapter(port1)
  const withdraw = exposeAdapter(adapter, port2)
  return { remote: await connecting, withdraw, port1, port2 }
}

const price = find.byLabel({ label: 'Price' })
const audited = defineModel({
  name: 'audited',
  find: () => price,
  actions: {
    set({ workbook }) {
      workbook.writeValue(price, 99)
      workbook.check.custom({ kind: 'audit', message: 'Audited' })
    },
  },
})

it('answers as the adapter behind it does', async () => {
  const story = async (adapter: WorkbookAdapter) => {
    const plan = buildWorkbookActionPlan(shop, 'setPrice', { price: 20 })
    const preview = await previewWorkbookPlan(plan, adapter)
    const done = await runWorkbookPlan(plan, adapter, { fingerprint: preview.fingerprint })
    return [
      adapter.capabilities,
      preview,
      done,
      await runWorkbookPlan(plan, adapter, { fingerprint: preview.fingerprint }),
      await runWorkbookAction(shop, 'setPrice', adapter, { price: 500 }),
      await runWorkbookAction(shop, 'zero / wipe', adapter, undefined, { protectFormulas: true }),
      await undoWorkbookRun(done, adapter),
      await Promise.all(['a', 'b'].map((id) => runWorkbookAction(shop, 'order', adapter, { id }))),
      await runWorkbookPlan(plan, { ...adapter, apply: (wrapped) => adapter.apply(wrapped) }),
      await adapter.preview(plan),
      await readWorkbook(plan.refs, adapter),
      await readWorkbook(find.name('Gone'), adapter).catch(({ code, message }) => ({ code, message })),
      await inspectWorkbook(adapter),
    ]
  }
  const expected = await story((await createShop()).adapter)
  expect(
    expected
      .slice(1, 7)
      .map(({ status }: any) => status)
      .join(),
  ).toBe('ready,done,failed,failed,failed,done')
  expect(await story((await bridge((await createShop()).adapter)).remote)).toEqual(expected)
})

it('sends plans as JSON text, and ignores other messages', async () => {
  const { remote, port1, port2 } = await bridge((await createShop()).adapter)
  for (const port of [port1, port2]) for (const other of [null, 'text', { id: 1 }]) port.postMessage(other)
  const sent = vi.spyOn(port1, 'postMessage')
  expect((await runWorkbookAction(shop, 'setPrice', remote, { price: 2 })).status).toBe('done')
  expect(JSON.parse(sent.mock.calls[0]![0].sheetplan.args[0].plan).format).toBe('sheetplan.plan')
})

it.each(['close', 'withdraw', 'port'])('fails a run under way and rolls it back on %s', async (how) => {
  let interrupt = () => {}
  const audit = () => new Promise((resolve) => (interrupt(), setTimeout(resolve, 30, true)))
  const book = await createShop(10, { verifiers: { audit } })
  const { remote, withdraw, port1 } = await bridge(book.adapter)
  interrupt = { close: remote.close, withdraw, port: () => port1.close() }[how]!
  const runs = await Promise.all([1, 2].map(() => runWorkbookAction(audited, 'set', remote)))
  expect(runs.map(({ status }) => status)).toEqual(['failed', 'failed'])
  expect(await book.read('Shop!B1')).toEqual([[10]])
  await expect(readWorkbook(price, remote)).rejects.toMatchObject({ code: 'port_closed' })
})

it('proves custom checks on the far side, and rolls back on an abort', async () => {
  const controller = new AbortController()
  const book = await createShop(10, { verifiers: { audit: () => (controller.abort(), true) } })
  const { remote } = await bridge(book.adapter)
  const aborted = await runWorkbookAction(audited, 'set', remote, undefined, { signal: controller.signal })
  expect(aborted).toMatchObject({ errors: [{ code: 'aborted' }], rolledBack: true })
  expect((await runWorkbookAction(audited, 'set', remote)).status).toBe('done')
})

it('stops waiting for a side that never answers', async () => {
  const { port1 } = new MessageChannel()
  await expect(connectAdapter(port1, { signal: AbortSignal.timeout(5) })).rejects.toMatchObject({ code: 'aborted' })
  port1.close()
})

it('works with a real worker thread, until that ends', async () => {
  await buildPackage()
  const worker = new Worker(new URL('worker.mjs', import.meta.url), { workerData: await shopBytes(), execArgv: [] })
  onTestFinished(async () => void (await worker.terminate()))
  const remote = await connectAdapter(worker)
  expect((await runWorkbookAction(shop, 'setPrice', remote, { price: 2 })).status).toBe('done')
  expect(await readWorkbook(price, remote)).toBe(2)
  await worker.terminate()
  await expect(readWorkbook(price, remote)).rejects.toMatchObject({ code: 'port_closed' })
})
