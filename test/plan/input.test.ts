import { runInNewContext } from 'node:vm'
import {
  defineModel,
  inspectModel,
  normalizeWorkbookActionInputDescription as normalize,
  planWorkbookAction,
} from 'sheetplan'
import * as v from 'valibot'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { inputJsonSchema } from '../../src/plan/input/validate.js'
import { errorOf, isDeepFrozen } from './helpers.js'

/** Plans an action that declares `declared`, and reports what its callbacks were given. */
function planWith(declared: any, input?: any, limits?: object) {
  const seen: unknown[] = []
  const model = defineModel({
    name: 'm',
    find: () => void seen.push('find'),
    checks: (context) => (seen.push(context.input), []),
    actions: { go: { input: declared, run: (context: any) => void seen.push(context.input) } },
  })
  const result: any = planWorkbookAction(model, 'go', input, limits)
  return { seen, model, plan: result.plan, error: result.errors?.[0] }
}

const order = {
  kind: 'object',
  fields: {
    id: { kind: 'string', required: true, description: 'The order' },
    lines: { kind: 'array', items: { kind: 'object', fields: { qty: { kind: 'number', required: true } } } },
  },
} as const

describe('descriptions', () => {
  it('trims, sorts and freezes', () => {
    const made = normalize({
      fields: { b: { kind: 'null' }, ' c': { kind: 'json' }, a: order },
      description: ' Hi ',
      kind: 'object',
    })
    expect(Object.keys(made)).toEqual(['kind', 'description', 'fields'])
    expect([made.description, ...Object.keys(made.fields!)]).toEqual(['Hi', 'a', 'b', 'c'])
    expect(isDeepFrozen(made)).toBe(true)
  })

  const cyclic: any = { kind: 'array' }
  cyclic.items = cyclic
  it.each([
    null,
    cyclic,
    { kind: 'integer' },
    { kind: 'number', minimum: 0 },
    { kind: 'number', description: ' ' },
    { kind: 'number', required: 'yes' },
    { kind: 'array', fields: {} },
    { kind: 'object', items: { kind: 'json' } },
    { kind: 'object', fields: { ' ': { kind: 'json' } } },
    { kind: 'object', fields: { a: { kind: 'json' }, 'a ': { kind: 'json' } } },
  ])('refuses malformed description %#', (description) => {
    expect(errorOf(() => normalize(description)).code).toBe('invalid_model')
  })

  it.each([
    [order, undefined, 'input.id'],
    [{ kind: 'json', required: true }, undefined, 'input'],
    [order, [], 'input'],
    [order, { id: null }, 'input.id'],
    [order, { id: 'a', lines: [{ qty: 1 }, { qty: '2' }] }, 'input.lines[1].qty'],
    [order, { id: 'a', 'gift wrap': true }, 'input["gift wrap"]'],
    [{ kind: 'object', fields: { toString: { kind: 'json', required: true } } }, {}, 'input.toString'],
  ])('refuses input %# before any callback', (declared, input, path) => {
    const { seen, error } = planWith(declared, input)
    expect(error).toEqual({ code: 'invalid_action_input', path, message: expect.stringContaining(path) })
    expect(seen).toEqual([])
  })

  it('names the near match of a field', () => {
    expect(planWith(order, { id: 'a', line: [] }).error.message).toBe(
      'input.line is not a known field. Did you mean "lines"?',
    )
  })

  it('accepts what is optional or left open', () => {
    expect(planWith({ kind: 'object', fields: { a: order } }).plan).not.toHaveProperty('input')
    expect(planWith({ kind: 'object' }, { any: 1 }).plan.input).toEqual({ any: 1 })
    expect(planWith({ kind: 'null', required: true }, null).seen).toEqual(['find', null, null])
  })

  it('states itself as JSON Schema', () => {
    expect(inputJsonSchema(order)).toMatchObject({
      type: 'object',
      required: ['id'],
      additionalProperties: false,
      properties: { id: { type: 'string', description: 'The order' }, lines: { items: { required: ['qty'] } } },
    })
  })
})

describe('limits', () => {
  it.each([
    [{ kind: 'number', min: 0, max: 1 }, 1, [-0.1, 2], { minimum: 0, maximum: 1 }],
    [{ kind: 'string', values: ['S', 'M'] }, 'M', ['m'], { enum: ['S', 'M'] }],
    [{ kind: 'string', minLength: 2, maxLength: 2 }, '😀😀', ['😀', 'abc'], { minLength: 2, maxLength: 2 }],
    [{ kind: 'string', pattern: '^A\\d$' }, 'A1', ['A12'], { pattern: '^A\\d$' }],
    [{ kind: 'array', minItems: 1, maxItems: 1 }, [0], [[], [0, 0]], { minItems: 1, maxItems: 1 }],
  ])('%j holds, and reaches the schema', (declared: any, good, bad, schema) => {
    const statusOf = (input: any) =>
      planWorkbookAction(
        defineModel({ name: 'm', find: () => ({}), actions: { go: { input: declared, run: () => undefined } } }),
        'go',
        input,
      ).status
    expect([good, ...bad].map(statusOf)).toEqual(['planned', ...bad.map(() => 'failed')])
    expect(inputJsonSchema(declared)).toMatchObject(schema)
  })

  it.each([
    { kind: 'string', min: 1 },
    { kind: 'number', min: 2, max: 1 },
    { kind: 'string', pattern: '(' },
  ])('%j can never be met, and is refused', (declared) =>
    expect(errorOf(() => normalize(declared))).toMatchObject({ code: 'invalid_model' }),
  )
})

describe('copying', () => {
  it('makes a frozen deep copy with sorted keys', () => {
    const shared = { z: 1, y: -0 }
    const { plan } = planWith(undefined, { b: [shared, shared], a: runInNewContext('({ c: [1] })') })
    expect(JSON.stringify(plan.input)).toBe('{"a":{"c":[1]},"b":[{"y":0,"z":1},{"y":0,"z":1}]}')
    expect([isDeepFrozen(plan.input), Object.isFrozen(shared)]).toEqual([true, false])
  })

  it('keeps __proto__ as a key', () => {
    const text = '{"__proto__":{"admin":true}}'
    const { input } = planWith(undefined, JSON.parse(text)).plan
    expect([JSON.stringify(input), input.admin]).toEqual([text, undefined])
  })

  const cyclic: any = { a: [] }
  cyclic.a.push(cyclic)
  it.each([
    [{ a: undefined }, 'input.a'],
    [{ a: Array(1) }, 'input.a[0]'],
    [cyclic, 'input.a[0]'],
    [{ [Symbol('key')]: 1 }, 'input'],
    [{ a: new Date() }, 'input.a'],
    [[NaN], 'input[0]'],
    [{ a: 1n }, 'input.a'],
    [() => 1, 'input'],
  ])('refuses what is not JSON, %#', (input, path) => {
    expect(planWith(undefined, input).error).toMatchObject({ code: 'invalid_action_input', path })
  })

  it('limits nesting, adjustably', () => {
    const nested = (depth: number) => JSON.parse('['.repeat(depth) + ']'.repeat(depth))
    expect(planWith(undefined, nested(64)).error).toBeUndefined()
    expect(planWith(undefined, nested(100_000)).error.message).toContain('maxInputDepth of 64')
    expect(planWith(undefined, nested(70), { maxInputDepth: 70 }).error).toBeUndefined()
  })
})

describe('Standard Schema', () => {
  const schema = z.object({ months: z.string().transform(Number).describe('Term'), fees: z.array(z.int()).default([]) })

  it('gives callbacks the output and the plan the input', () => {
    const { seen, plan } = planWith(schema, { months: '12' })
    expect(seen).toEqual(['find', { months: 12, fees: [] }, { months: 12, fees: [] }])
    expect(plan.input).toEqual({ months: '12' })
  })

  it('reports the path of an issue', () => {
    expect(planWith(schema, { months: '1', fees: [1, 'x'] }).error).toMatchObject({
      code: 'invalid_action_input',
      path: 'input.fees[1]',
    })
    expect(planWith(v.object({ a: v.array(v.number()) }), { a: ['x'] }).error.path).toBe('input.a[0]')
    expect(planWith(schema).error.path).toBe('input')
  })

  it('refuses one that is async', () => {
    const { error, seen } = planWith(
      z.number().refine(async () => true),
      1,
    )
    expect([error.message, seen]).toEqual([expect.stringContaining('asynchronously'), []])
  })

  it('is described as far as its library allows', () => {
    const described = (declared: unknown) => inspectModel(planWith(declared).model).actionDetails[0]!.input
    expect(described(schema)).toStrictEqual({
      kind: 'object',
      fields: {
        fees: { kind: 'array', items: { kind: 'number' } },
        months: { kind: 'string', description: 'Term', required: true },
      },
    })
    expect(inputJsonSchema(schema)).toMatchObject({ type: 'object', required: ['months'] })
    expect([described(v.number()), described(z.date())]).toEqual([{ kind: 'json' }, { kind: 'json' }])
  })
})
