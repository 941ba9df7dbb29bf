import { memoryStore } from 'sheetplan/http'
import { expect, it, vi } from 'vitest'
import { XlsxDocument } from '../../src/workbook/xlsx/document.js'
import { serveShop } from './client.js'
import { post, shopBytes } from './shop.js'

const ids = (values: any) => values.body.orders.slice(1).map(([id]: string[]) => id)

it('memoryStore saves only on the current version, and shares no bytes', async () => {
  const bytes = Buffer.from([1])
  const store = memoryStore(bytes)
  bytes[0] = 9
  const first = await store.load()
  expect([...first.bytes]).toEqual([1])
  const version = await store.save(new Uint8Array([2]), first.version)
  expect(await store.save(new Uint8Array([3]), first.version)).toBeUndefined()
  ;(await store.load()).bytes.fill(9)
  expect(await store.load()).toEqual({ bytes: new Uint8Array([2]), version })
})

it.each([true, false])('parses once for each version (store has version(): %s)', async (hasVersion) => {
  const [inner, other] = [memoryStore(await shopBytes()), await shopBytes(7)]
  const { call, price } = await serveShop({ store: hasVersion ? inner : { load: inner.load, save: inner.save } })
  const parse = vi.spyOn(XlsxDocument, 'read')
  await Promise.all([price(), price(), call('/actions/setPrice/preview', post({ price: 2 }))])
  for (const price of [2, 500, 3]) await call('/actions/setPrice', post({ price }))
  expect([await price(), parse.mock.calls.length]).toEqual([3, 1])
  await inner.save(other, await inner.version())
  expect([await price(), parse.mock.calls.length]).toEqual([7, 2])
  parse.mockRestore()
})

it.each<[string, () => any, number]>([
  ['throws', () => Promise.reject(new Error('disk full')), 500],
  ['always loses', () => undefined, 409],
  ['says false', () => false, 409],
  ['gives no version', () => true, 500],
])('neither serves nor saves an edit when save %s', async (_, failing, status) => {
  const { call, store } = await serveShop({ maxAttempts: 3 })
  const save = vi.spyOn(store, 'save').mockImplementation(failing)
  expect((await call('/actions/order', post({ id: 'lost' }))).status).toBe(status)
  expect(save).toHaveBeenCalledTimes(status === 409 ? 3 : 1)
  save.mockRestore()
  expect(ids(await call('/values'))).toEqual(['first'])
  await call('/actions/order', post({ id: 'kept' }))
  expect(ids(await (await serveShop({ store })).call('/values'))).toEqual(['first', 'kept'])
})

it('shows no reader an edit whose save is still under way', async () => {
  const { call, store, price } = await serveShop()
  let reading: Promise<number> | undefined
  vi.spyOn(store, 'save').mockImplementation(async () => {
    reading = price()
    await new Promise((resolve) => setTimeout(resolve, 20))
    throw new Error('timed out')
  })
  await call('/actions/setPrice', post({ price: 2 }))
  expect(await reading).toBe(10)
})

it.each([false, true])('after a lost race, runs again unless If-Match was given (%s)', async (isConditional) => {
  const inner = memoryStore(await shopBytes())
  const rival = await serveShop({ store: inner })
  let race: Promise<unknown> | undefined
  const save = async (bytes: Uint8Array, version: string) => {
    await (race ??= rival.call('/actions/order', post({ id: 'rival' })))
    return inner.save(bytes, version)
  }
  const { call } = await serveShop({ store: { ...inner, save } })
  const headers = isConditional ? { 'if-match': (await call('/values')).etag } : {}
  expect((await call('/actions/order', post({ id: 'mine' }, headers))).status).toBe(isConditional ? 412 : 200)
  expect(ids(await call('/values'))).toEqual(isConditional ? ['first', 'rival'] : ['first', 'rival', 'mine'])
})

it('loses no edit among four handlers on one store', async () => {
  const store = memoryStore(await shopBytes())
  const servers = await Promise.all([1, 2, 3, 4].map(() => serveShop({ store })))
  const sent = Array.from({ length: 60 }, (_, i) => `id${i}`)
  const answers = await Promise.all(sent.map((id, i) => servers[i % 4]!.call('/actions/order', post({ id }))))
  expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([200]))
  expect(ids(await servers[0]!.call('/values')).sort()).toEqual(['first', ...sent].sort())
})

it('saves nothing for a request that was given up', async () => {
  const { call, price } = await serveShop()
  expect((await call('/actions/setPrice', { ...post({ price: 2 }), signal: AbortSignal.abort() })).code).toBe('aborted')
  expect(await price()).toBe(10)
})

it('answers 500 while the store holds no workbook, and recovers', async () => {
  const store = memoryStore(new Uint8Array(50))
  const { call, price, logged } = await serveShop({ store })
  expect([(await call('/values')).status, logged.length]).toEqual([500, 1])
  await store.save(await shopBytes(), await store.version())
  expect(await price()).toBe(10)
})
