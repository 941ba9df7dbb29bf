import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate'
import { defineModel, describeModel } from 'sheetplan'
import { createWorkbookHandler, memoryStore } from 'sheetplan/http'
import { openWorkbook } from 'sheetplan/workbook'
import { describe, expect, it, vi } from 'vitest'
import { serveShop } from './client.js'
import { post, shop, shopBytes } from './shop.js'

describe('routes', () => {
  it('describes, reads, runs and downloads', async () => {
    const { call, send } = await serveShop()
    expect((await call('/model')).body).toEqual(describeModel(shop))
    const before = await call('/values')
    expect(before.body).toMatchObject({ price: 10, revenue: 30 })
    const run = await call('/actions/setPrice', post({ price: 20 }))
    expect(run).toMatchObject({ status: 200, body: { status: 'done', checks: [{ status: 'passed' }] } })
    expect(run.etag).toMatch(/^"[^"]+"$/)
    expect(run.etag).not.toBe(before.etag)
    const file = await send('/workbook')
    expect(file.headers.get('etag')).toBe(run.etag)
    expect(file.headers.get('content-disposition')).toBe('attachment; filename="shop.xlsx"')
    expect(await (await openWorkbook(await file.arrayBuffer())).read('Shop!B1:B2')).toEqual([[20], [60]])
  })

  it('changes nothing in a preview or a failed run', async () => {
    const { call, store, price } = await serveShop()
    const save = vi.spyOn(store, 'save')
    const preview = await call('/actions/setPrice/preview', post({ price: 20 }))
    expect(preview).toMatchObject({ status: 200, body: { status: 'ready' } })
    expect(preview.body.cells).toContainEqual({ sheetName: 'Shop', address: 'B2', before: 30, after: 60 })
    expect((await call('/actions/setPrice/preview', post({ price: 500 }))).status).toBe(422)
    expect(await call('/actions/setPrice', post({ price: 500 }))).toMatchObject({
      status: 422,
      body: { rolledBack: true },
    })
    expect(await price()).toBe(10)
    expect(save).not.toHaveBeenCalled()
  })

  it("evaluates with nothing saved, and only the model's refs", async () => {
    const { call, store } = await serveShop()
    const save = vi.spyOn(store, 'save')
    const answers = await Promise.all([1, 2].map((price) => call('/evaluate', post({ set: { price } }))))
    expect(answers.map(({ body }) => body.values.revenue)).toEqual([3, 6])
    expect(Object.keys(answers[0]!.body.values)).toEqual(['price', 'revenue', 'orders'])
    for (const body of [
      { set: { 'Shop!B1': 1 } },
      { get: ['Price'] },
      { set: { price: { formula: 'Log!A2' } } },
      { price: 1 },
    ])
      expect((await call('/evaluate', post(body))).status).toBe(400)
    expect((await call('/evaluate', post({ set: { price: '12' } }))).status).toBe(422)
    expect(save).not.toHaveBeenCalled()
  })

  it('refuses a run whose preview is stale', async () => {
    const { call } = await serveShop()
    const preview = async () => (await call('/actions/setPrice/preview', post({ price: 20 }))).body.fingerprint
    const run = (fingerprint: string) => call(`/actions/setPrice?fingerprint=${fingerprint}`, post({ price: 20 }))
    const stale = await preview()
    await call('/actions/order', post({ id: 'b' }))
    expect(await run(stale)).toMatchObject({ status: 409, code: 'stale_plan' })
    expect((await run(await preview())).status).toBe(200)
  })

  it.each(['/api/v1', 'api/v1/'])('serves under the base path %s alone', async (basePath) => {
    const { call } = await serveShop({ basePath })
    expect((await call('/api/v1/values/')).status).toBe(200)
    for (const path of ['/values', '/api/v1x/values', '/api/v1']) expect((await call(path)).status).toBe(404)
  })

  it('decodes action names, takes an empty body, and applies the guards', async () => {
    const path = `/actions/${encodeURIComponent('zero / wipe')}`
    expect((await (await serveShop()).call(path, { method: 'POST' })).status).toBe(200)
    const guarded = await serveShop({ protectFormulas: true })
    expect(await guarded.call(path, post(''))).toMatchObject({ status: 422, code: 'protected_formula' })
    const limited = await serveShop({ maxCells: 1 })
    expect((await limited.call('/actions/order', post({ id: 'b' }))).code).toBe('limit_exceeded')
  })

  it('answers HEAD with the headers alone, and a wrong method with Allow', async () => {
    const { send, call } = await serveShop()
    const head = await send('/workbook', { method: 'HEAD' })
    expect([head.status, await head.text()]).toEqual([200, ''])
    expect(Number(head.headers.get('content-length'))).toBeGreaterThan(500)
    expect((await call('/values', post({}))).headers.get('allow')).toBe('GET, HEAD')
    const wrong = await call('/actions/setPrice')
    expect([wrong.status, wrong.headers.get('allow')]).toEqual([405, 'POST'])
  })

  it('keeps any model name safe in the header, and calls a macro workbook .xlsm', async () => {
    const parts = unzipSync(await shopBytes())
    const types = strFromU8(parts['[Content_Types].xml']!).replace(
      /[^"]+sheet\.main/,
      'application/vnd.ms-excel.sheet.macroEnabled.main',
    )
    const store = memoryStore(zipSync({ ...parts, '[Content_Types].xml': strToU8(types) }))
    const { send } = await serveShop({ store, model: { ...shop, name: 'Prêt "x"\r\nA: 1/\ud800' } })
    expect((await send('/workbook')).headers.get('content-disposition')).toBe(
      `attachment; filename="Pr_t _x_A_ 1_.xlsm"; filename*=UTF-8''Pr%C3%AAt%20_x_A_%201_.xlsm`,
    )
  })

  it('names a ref that the workbook lacks', async () => {
    const model = defineModel({ name: 'm', find: (w) => w.findByLabel({ label: 'Prise' }), actions: { a() {} } })
    const { status, code, body } = await (await serveShop({ model })).call('/values')
    expect([status, code]).toEqual([422, 'ref_not_found'])
    expect(body.errors[0].message).toContain('Price')
  })
})

describe('bad requests', () => {
  it.each<[string, RequestInit, number, string]>([
    ['/actions/setPrice', post('{"price":'), 400, 'invalid_json'],
    ['/actions/setPrice', { ...post(''), body: new Uint8Array([34, 255, 34]) }, 400, 'invalid_json'],
    ['/actions/setPrice', post({ price: '20' }), 400, 'invalid_action_input'],
    ['/actions/setPrice', post('{"price":1,"__proto__":{}}'), 400, 'invalid_action_input'],
    ['/actions/setPrice', post('{"price":1e999}'), 400, 'invalid_action_input'],
    ['/actions/setPrice', post('['.repeat(50_000) + ']'.repeat(50_000)), 400, 'invalid_action_input'],
    ['/actions/setPrice/preview', post(''), 400, 'invalid_action_input'],
    ['/actions/setprise', post('{'), 404, 'action_not_found'],
    ['/actions/toString', post({}), 404, 'action_not_found'],
    ['/actions/%E0%A4%A', post({}), 404, 'action_not_found'],
    ['/actions/setPrice/other', post({}), 404, 'not_found'],
    ['/actions/setPrice', post({ price: 1 }, { 'content-type': 'text/plain' }), 415, 'unsupported_media_type'],
    ['/actions/setPrice', post({}, { 'content-type': 'application/jsonp' }), 415, 'unsupported_media_type'],
    ['/actions/setPrice', post({}, { 'content-encoding': 'gzip' }), 415, 'unsupported_media_type'],
    ['/actions/setPrice', { method: 'POST', body: strToU8('{"price":1}') }, 415, 'unsupported_media_type'],
    ['/actions/order', { method: 'POST', headers: { origin: 'http://other.test' } }, 415, 'unsupported_media_type'],
  ])('%s, case %#', async (path, init, status, code) => {
    const { call, price } = await serveShop()
    expect(await call(path, init)).toMatchObject({ status, code })
    expect(await price()).toBe(10)
  })

  it('takes a charset, a +json type and a byte order mark', async () => {
    const { call } = await serveShop()
    for (const type of ['Application/JSON; charset=utf-8', 'application/vnd.api+json']) {
      expect((await call('/actions/setPrice', post('\ufeff{"price":1}', { 'content-type': type }))).status).toBe(200)
    }
  })

  it.each([{}, { 'content-length': '10' }])('stops reading a body at the limit, with headers %o', async (headers) => {
    const { call } = await serveShop({ maxRequestBytes: 1000 })
    let pulls = 0
    const body = new ReadableStream({
      pull: (stream) => (++pulls < 1000 ? stream.enqueue(new Uint8Array(100).fill(32)) : stream.close()),
    })
    const answer = await call('/actions/setPrice', { ...post('', headers), body, duplex: 'half' } as RequestInit)
    expect(answer).toMatchObject({ status: 413, code: 'limit_exceeded' })
    expect(pulls).toBeLessThan(15)
    expect((await call('/actions/setPrice', post('{"price":1}'.padEnd(1000)))).status).toBe(200)
  })
})

describe('authorize', () => {
  it('is required', async () => {
    const store = memoryStore(await shopBytes())
    expect(() => createWorkbookHandler({ model: shop, store } as any)).toThrow(/authorize/)
  })

  it.each<[any, number]>([
    [false, 403],
    [401, 401],
    [403, 403],
    [undefined, 403],
    ['yes', 403],
    [Response.json({}, { status: 429 }), 429],
  ])('answers %s with %i before anything is read', async (verdict, status) => {
    const store = { load: vi.fn(), save: vi.fn() }
    const handler = createWorkbookHandler({ model: shop, store, authorize: async () => verdict })
    const request = new Request('http://localhost/actions/setPrice', post({ price: 1 }))
    expect((await handler(request)).status).toBe(status)
    for (const path of ['model', 'workbook', 'nowhere']) {
      expect((await handler(new Request(`http://localhost/${path}`))).status).toBe(status)
    }
    expect(request.bodyUsed).toBe(false)
    expect(store.load).not.toHaveBeenCalled()
  })

  it('keeps what it throws from the client', async () => {
    const { call, logged } = await serveShop({ authorize: () => Promise.reject(new Error('secret')) })
    const { status, body } = await call('/model')
    expect(status).toBe(500)
    expect(JSON.stringify(body)).not.toMatch(/secret|\.ts/)
    expect(String(logged)).toContain('secret')
  })

  it('may read a clone of the body, and is told if it reads the body itself', async () => {
    const cloning = await serveShop({ authorize: async (request) => (await request.clone().json()).price < 50 })
    expect((await cloning.call('/actions/setPrice', post({ price: 1 }))).status).toBe(200)
    const greedy = await serveShop({ authorize: async (request) => (await request.json()).price < 50 })
    expect((await greedy.call('/actions/setPrice', post({ price: 1 }))).status).toBe(500)
    expect(String(greedy.logged)).toContain('request.clone()')
  })
})

describe('conditions', () => {
  it.each<[(etag: string) => string, number]>([
    [(etag) => etag, 200],
    [() => '*', 200],
    [(etag) => `"a,b", W/"c",${etag}`, 200],
    [(etag) => etag.slice(1, -1), 200],
    [(etag) => `W/${etag}`, 412],
    [() => '"old"', 412],
    [() => '"a,*,b"', 412],
    [() => '', 412],
  ])('If-Match %s gives %i', async (header, status) => {
    const { call, price } = await serveShop()
    const { etag } = await call('/values')
    expect((await call('/actions/setPrice', post({ price: 1 }, { 'if-match': header(etag) }))).status).toBe(status)
    expect(await price()).toBe(status === 200 ? 1 : 10)
  })

  it('answers If-None-Match with 304 while the version stands', async () => {
    const { call, send } = await serveShop()
    const headers = { 'if-none-match': `W/${(await call('/values')).etag}` }
    for (const path of ['/values', '/workbook']) expect((await send(path, { headers })).status).toBe(304)
    await call('/actions/setPrice', post({ price: 1 }))
    expect((await send('/values', { headers })).status).toBe(200)
  })

  it('makes an ETag of any version', async () => {
    const bytes = await shopBytes()
    const { call } = await serveShop({ store: { load: () => ({ bytes, version: '"é",\r\n' }), save: () => 'next' } })
    const { etag } = await call('/values')
    expect((await call('/actions/setPrice', post({ price: 1 }, { 'if-match': etag }))).etag).toBe('"next"')
  })
})
