import { once } from 'node:events'
import { readFile } from 'node:fs/promises'
import { createServer, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { AppFactory } from '@adonisjs/application/factories'
import { ServerFactory } from '@adonisjs/http-server/factories'
import Hapi from '@hapi/hapi'
import { getRequestListener } from '@hono/node-server'
import express from 'express'
import Fastify from 'fastify'
import { Hono } from 'hono'
import { createWorkbookHandler, memoryStore, type WorkbookHandler } from 'sheetplan/http'
import { openWorkbook } from 'sheetplan/workbook'
import { expect, it } from 'vitest'
import * as adonisRecipe from '../../examples/servers/adonis.js'
import * as expressRecipe from '../../examples/servers/express.js'
import * as fastifyRecipe from '../../examples/servers/fastify.js'
import * as hapiRecipe from '../../examples/servers/hapi.js'
import * as honoRecipe from '../../examples/servers/hono.js'
import { post, shop, shopBytes } from './shop.js'

const host = '127.0.0.1'
const LIMIT = 2_000_000

async function listening(server: Server) {
  await once(server.listen(0, host), 'listening')
  return server
}

const frameworks: Record<string, (handler: WorkbookHandler) => Promise<Server>> = {
  express(handler) {
    const app = express()
    expressRecipe.mount(app, handler)
    return listening(createServer(app.use(express.json())))
  },
  async fastify(handler) {
    const app = Fastify()
    await fastifyRecipe.mount(app, handler)
    await app.listen({ host, port: 0 })
    return app.server
  },
  hono(handler) {
    const app = new Hono()
    honoRecipe.mount(app, handler)
    return listening(createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false })))
  },
  async hapi(handler) {
    const server = Hapi.server({ host, port: 0 })
    hapiRecipe.mount(server, handler)
    await server.start()
    return server.listener
  },
  async adonis(handler) {
    const app = new AppFactory().create(new URL('.', import.meta.url))
    await app.init()
    const server = new ServerFactory().merge({ app }).create()
    adonisRecipe.mount(server, handler)
    await server.boot()
    return listening(createServer(server.handle.bind(server)))
  },
}

const newHandler = async () =>
  createWorkbookHandler({
    model: shop,
    store: memoryStore(await shopBytes()),
    basePath: '/api/loan',
    maxRequestBytes: LIMIT,
    authorize: ({ headers }) => (headers.has('authorization') ? headers.get('authorization') === 'Bearer good' : 401),
  })

/** Sends every kind of request, and returns the answers with each ETag replaced by its number. */
async function converse(origin: string, send: WorkbookHandler) {
  const answers: { status: number; headers: object; body: unknown }[] = []
  const etags: string[] = []
  const ask = async (path: string, init: RequestInit = {}, token: string | null = 'good') => {
    const headers = { ...(token && { authorization: `Bearer ${token}` }), ...init.headers }
    const response = await send(new Request(`${origin}/api/loan/${path}`, { ...init, headers }))
    const etag = response.headers.get('etag')
    if (etag && !etags.includes(etag)) etags.push(etag)
    const names = ['content-type', 'content-disposition', 'cache-control', 'allow', 'www-authenticate']
    answers.push({
      status: response.status,
      headers: [etag && etags.indexOf(etag), ...names.map((name) => response.headers.get(name))],
      body:
        path === 'workbook'
          ? await (await openWorkbook(await response.arrayBuffer())).read('Orders')
          : (await response.text()).replace(/\w+-\d+(?=\\")/g, 'version'),
    })
  }
  const streamed = (text: string) => ({ ...post(''), body: new Blob([text]).stream(), duplex: 'half' })
  await ask('model')
  await ask('values')
  await ask('values', { method: 'HEAD' })
  await ask('values', { headers: { 'if-none-match': etags[0]! } })
  await ask('actions/setPrice/preview', post({ price: 20 }))
  await ask('actions/setPrice', post({ price: 20 }, { 'if-match': etags[0] }))
  await ask('actions/setPrice', post({ price: 30 }, { 'if-match': etags[0] }))
  await ask('actions/setPrice', post({ price: 500 }))
  await ask('actions/order', streamed('{"id":"=Ünï 😀"}'.padEnd(LIMIT - 100)))
  await ask('actions/order', post('{"id":"b"}'.padEnd(LIMIT)))
  await ask('actions/order', post(' '.repeat(LIMIT + 1)))
  await ask('actions/order', streamed(' '.repeat(2 * LIMIT)))
  await ask('actions/order', post('{'))
  await ask('actions/order', post({ id: 1 }))
  await ask('actions/order', post('id=1', { 'content-type': 'application/x-www-form-urlencoded' }))
  await ask('actions/zero%20%2F%20wipe', { method: 'POST' })
  await ask('actions/other', post({}))
  await ask('nowhere')
  await ask('values', { method: 'DELETE' })
  await ask('values', {}, null)
  await ask('actions/order', post({ id: 'c' }), 'bad')
  await ask('workbook')
  return answers
}

it.each(Object.keys(frameworks))('%s answers as the bare handler does', async (name) => {
  const expected = await converse('http://localhost', await newHandler())
  expect(expected.map(({ status }) => status)).toEqual([
    200, 200, 200, 304, 200, 200, 412, 422, 200, 200, 413, 413, 400, 400, 415, 200, 404, 404, 405, 401, 403, 200,
  ])
  const server = await frameworks[name]!(await newHandler())
  try {
    expect(await converse(`http://${host}:${(server.address() as AddressInfo).port}`, fetch)).toEqual(expected)
  } finally {
    server.close().closeAllConnections()
  }
})

it.each(Object.keys(frameworks))('the manual shows the %s recipe as it is tested', async (name) => {
  const read = (path: string) => readFile(new URL(`../../${path}`, import.meta.url), 'utf8')
  expect(await read('docs/http.md')).toContain(await read(`examples/servers/${name}.ts`))
})
