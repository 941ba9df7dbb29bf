import { Ajv2020 } from 'ajv/dist/2020.js'
import fc from 'fast-check'
import { defineModel } from 'sheetplan'
import { createWorkbookTools, type WorkbookToolOptions } from 'sheetplan/tools'
import { createWorkbook } from 'sheetplan/workbook'
import * as v from 'valibot'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { bound } from '../../src/tools/bound.js'
import { createShop, shop } from '../http/shop.js'

function toolsFor(model: any, adapter: any, options?: WorkbookToolOptions) {
  const tools = createWorkbookTools(model, adapter, options)
  const tool = (name: string) => tools.find((each) => each.name === name)!
  const call = (name: string, args?: unknown): Promise<any> => tool(name).execute(args)
  return { names: tools.map(({ name }) => name), tools, tool, call }
}

const modelWith = (actions: any, find = (w: any): unknown => w.findByLabel({ label: 'Price' })) =>
  defineModel({ name: 'm', find, actions })

describe('the tools of a model', () => {
  it('evaluate, also for a model with no actions', async () => {
    const book = await createShop()
    const { call } = toolsFor(defineModel({ name: 'prices', find: shop.find }), book.adapter)
    expect(await call('evaluate', { set: { price: 7 }, get: ['revenue'] })).toEqual({
      status: 'done',
      values: { revenue: 21 },
    })
    expect(await call('evaluate', { get: ['Log!A1'] })).toMatchObject({ errors: [{ code: 'invalid_argument' }] })
    expect(await book.get('Price')).toBe(10)
  })

  it('describe, read, preview and run', async () => {
    const { names, call } = toolsFor(shop, (await createShop()).adapter)
    expect(names).toEqual([
      'describe_model',
      'read_values',
      ...['order', 'setPrice', 'zero_wipe'].flatMap((stem) => [`preview_${stem}`, `run_${stem}`]),
      'evaluate',
    ])
    const description = await call('describe_model')
    expect(description.values.map(({ name }: any) => name)).toEqual(['price', 'revenue', 'orders'])
    expect(description.actions[2]).toEqual({ name: 'zero / wipe', tools: ['preview_zero_wipe', 'run_zero_wipe'] })

    const outcome = {
      checks: [{ status: 'passed', message: expect.stringContaining('1000') }],
      cells: [
        { name: 'price', sheetName: 'Shop', address: 'B1', before: 10, after: 20 },
        { name: 'revenue', sheetName: 'Shop', address: 'B2', before: 30, after: 60 },
      ],
    }
    expect(await call('preview_setPrice', { price: 20 })).toEqual({ status: 'ready', ...outcome })
    expect((await call('read_values')).values.price).toBe(10)
    expect(await call('run_setPrice', '{"price":20}')).toEqual({ status: 'done', ...outcome })
    expect(await call('read_values', { name: 'revenue' })).toEqual({ status: 'done', values: { revenue: 60 } })
  })

  it('report the values that a run really left, chance included', async () => {
    const book = await createWorkbook({ sheets: { S: [['Price', 1, { formula: 'B1+RAND()' }]] } })
    const { call } = toolsFor(
      modelWith({ set: ({ refs, workbook }: any) => workbook.writeValue(refs, 5) }),
      book.adapter,
    )
    expect([(await call('run_set')).cells.map(({ after }: any) => after)]).toEqual(await book.read('S!B1:C1'))
  })

  it.each<[string, unknown, string, RegExp]>([
    ['run_setPrice', { price: '20' }, 'invalid_action_input', /input\.price.*number.*Correct the arguments/],
    ['run_setPrice', { prise: 20 }, 'invalid_action_input', /price/],
    ['run_setPrice', { price: 500 }, 'check_failed|mismatch', /1500.*Nothing was changed/],
    ['run_setPrice', '{', 'invalid_argument', /not JSON/],
    ['run_setPrice', [20], 'invalid_argument', /one JSON object/],
    ['run_zero_wipe', {}, 'protected_formula', /B2/],
    ['read_values', { name: 'revenu' }, 'invalid_argument', /Did you mean..."?revenue/],
    ['read_values', { offset: -1 }, 'invalid_argument', /offset/],
  ])('say what to correct: %s %j', async (name, args, code, text) => {
    const book = await createShop()
    const result = await toolsFor(shop, book.adapter, { protectFormulas: true }).call(name, args)
    expect(result).toMatchObject({ status: 'failed', errors: [{ code: expect.stringMatching(code) }] })
    expect(JSON.stringify(result)).toMatch(text)
    expect(await book.read('Shop!B1:B2')).toEqual([[10], [30]])
  })

  it('read the other values when one is missing', async () => {
    const find = (w: any) => ({ a: { ['__proto__']: w.findByLabel({ label: 'Price' }) }, gone: w.findName('Gone') })
    const { call } = toolsFor(modelWith({ a() {} }, find), (await createShop()).adapter)
    expect(await call('read_values')).toMatchObject({ errors: [{ path: 'gone' }], values: { 'a.__proto__': 10 } })
    expect((await call('read_values', { name: 'a' })).status).toBe('done')
  })

  it('leave out runs when read-only, and take a prefix', async () => {
    const { tools } = toolsFor(shop, (await createShop()).adapter, { readOnly: true, prefix: 'shop_' })
    expect(tools.map(({ name, readOnly }) => readOnly && /^shop_(describe|read|preview|evaluate)/.test(name))).toEqual(
      Array(6).fill(true),
    )
  })

  it('work on a hand-written adapter, without previews', async () => {
    let price = 1
    const adapter = {
      apply: (plan: any) => ((price = plan.commands[0].value), { status: 'applied' }),
      read: (targets: any[]) => targets.map((target) => ({ target, value: price })),
    }
    const { names, call } = toolsFor(
      modelWith({ set: ({ refs, workbook }: any) => workbook.writeValue(refs, 5) }),
      adapter,
    )
    expect(names).toEqual(['describe_model', 'read_values', 'run_set'])
    expect((await call('run_set')).cells).toMatchObject([{ before: 1, after: 5 }])
  })

  it('have distinct names that agent APIs accept, whatever the actions are called', async () => {
    const { adapter } = await createShop()
    const name = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('a b', 'a_b', 'a.b', 'a_b_2', 'é'))
    const long = fc.tuple(fc.nat(70), name).map(([length, end]) => 'x'.repeat(length % 2 ? length : 0) + end)
    fc.assert(
      fc.property(fc.array(long, { maxLength: 12 }), (given) => {
        const actions = Object.fromEntries(
          ['a', ...given].filter((each) => each.trim()).map((each) => [each, () => {}]),
        )
        const { names } = toolsFor(modelWith(actions), adapter, { prefix: 'p-' })
        expect(new Set(names).size).toBe(3 + 2 * Object.keys(actions).length)
        for (const each of names) expect(each).toMatch(/^[a-zA-Z0-9_-]{1,64}$/)
      }),
      { seed: 6 },
    )
  })
})

describe('input schemas', () => {
  const tree: z.ZodType = z.array(z.union([z.number(), z.lazy(() => tree)]))
  it.each<[string, unknown, object, unknown, object?]>([
    ['a number', { kind: 'number', required: true }, { input: 2 }, 2, {}],
    ['a list', { kind: 'array', items: { kind: 'string' } }, { input: ['a'] }, ['a'], { input: [1] }],
    ['a zod object', z.object({ n: z.number().max(3) }), { n: 2 }, { n: 2 }, { n: 4 }],
    ['a recursive zod list', tree, { input: [1, [2]] }, [1, [2]], { input: [['a']] }],
    ['a valibot object', v.object({ n: v.number() }), { input: { n: 2 } }, { n: 2 }, {}],
    ['nothing declared, left out', undefined, {}, undefined],
    ['nothing declared, as fields', undefined, { n: 2 }, { n: 2 }],
  ])('have an object at the root for %s', async (_, input, args, expected, bad) => {
    let received
    const model = modelWith({
      a: { ...(input ? { input } : {}), run: (context: any) => void (received = context.input) },
    })
    const { tool, call } = toolsFor(model, (await createShop()).adapter)
    const { inputSchema } = tool('run_a')
    const accepts = new Ajv2020().compile(inputSchema)
    expect([inputSchema.type, accepts(args), (await call('run_a', args)).status]).toEqual(['object', true, 'done'])
    expect(received).toEqual(expected)
    if (bad) expect([accepts(bad), (await call('run_a', bad)).status]).toEqual([false, 'failed'])
  })
})

describe('bounded output', () => {
  it('says what was cut, keeps named cells, and can be paged through', async () => {
    const rows = Array.from({ length: 500 }, (_, i) => [`id${i}`, { formula: `Z!$B$1*${i}` }])
    const book = await createWorkbook({ sheets: { A: [['Id', 'Cost'], ...rows], Z: [['Price', 1]] } })
    const find = (w: any) => ({
      table: w.findTable({ headers: ['Id', 'Cost'] }),
      price: w.findByLabel({ label: 'Price' }),
    })
    const model = modelWith({ set: ({ refs, workbook }: any) => workbook.writeValue(refs.price, 2) }, find)
    const { call } = toolsFor(model, book.adapter, { maxOutputChars: 2000 })
    const run = await call('run_set')
    expect(JSON.stringify(run).length).toBeLessThanOrEqual(2000)
    expect(run.truncated).toContain(`cells shows the first ${run.cells.length} of 500 items`)
    expect(run.cells[0]).toMatchObject({ name: 'price', after: 2 })

    const seen: unknown[] = []
    for (let page: any = { truncated: true }; page.truncated && seen.length < 600; seen.push(...page.values.table)) {
      page = await call('read_values', { name: 'table', offset: seen.length })
    }
    expect(seen).toEqual(await book.read('A!A1:B501'))
  })

  it('holds for any result', () => {
    const big = fc.oneof(
      fc.jsonValue(),
      fc.string({ size: 'xlarge' }),
      fc.array(fc.array(fc.integer(), { size: 'medium' }), { size: 'medium' }),
    )
    fc.assert(
      fc.property(fc.dictionary(fc.string(), big), (values) => {
        const result = { status: 'done' as const, values }
        const bounded = bound(result, 1000, 'Ask for less.')
        expect(JSON.stringify(bounded).length).toBeLessThanOrEqual(1000)
        expect(bounded.status).toBe('done')
        expect(bounded.truncated === undefined).toBe(JSON.stringify(result).length <= 1000)
      }),
      { seed: 6, numRuns: 60 },
    )
  })
})
