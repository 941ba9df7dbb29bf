import fc from 'fast-check'
import type { WorkbookRunAdapter } from 'sheetplan'
import { evaluate, goalSeek, sweep } from 'sheetplan/analysis'
import { describe, expect, it } from 'vitest'
import { runEdit } from '../../src/run/edit.js'
import { calculating, embedded, f, stateOf } from '../adapter/helpers.js'

const loan = {
  sheets: {
    S: [
      ['Rate', 0.04],
      ['Years', 30],
      ['Payment', f('-PMT(B1/12,B2*12,320000)')],
      ['Ratio', f('1/B1')],
    ],
  },
}

describe.each(calculating)('on %s', (_, open) => {
  it('1,000 overlapping evaluations each give their own answer, and change nothing', async () => {
    const adapter = await open(loan)
    const before = await stateOf(adapter)
    const rates = Array.from({ length: 1000 }, (_, i) => i + 1)
    const answers = await Promise.all(rates.map((Rate) => evaluate(adapter, { set: { Rate }, get: ['Rate', 'Ratio'] })))
    expect(answers).toEqual(rates.map((Rate) => ({ Rate, Ratio: expect.closeTo(1 / Rate, 9) })))
    expect(await stateOf(adapter)).toEqual(before)
  })

  it('an error comes as its value, and a slip is thrown', async () => {
    const adapter = await open(loan)
    expect(await evaluate(adapter, { set: { Rate: 0 }, get: ['Ratio'] })).toEqual({ Ratio: { error: '#DIV/0!' } })
    await expect(evaluate(adapter, { set: { Rate: '5%' }, get: ['Ratio'] })).rejects.toMatchObject({
      code: 'type_mismatch',
    })
    await expect(evaluate(adapter, { sets: {}, get: [] } as never)).rejects.toThrow(/Did you mean "set"/)
  })

  it('a sweep changes its last key fastest, within one turn', async () => {
    const adapter = await open(loan)
    const pending = sweep(adapter, { vary: { Rate: [1, 2], 'S!D1': [7, 8] }, get: ['Years', 'Ratio'] })

    await runEdit(adapter, (workbook) => workbook.writeValue('Years', 1))
    expect(
      (await pending).map(({ inputs, outputs }) => [...Object.values(inputs), outputs.Years, outputs.Ratio]),
    ).toEqual([
      [1, 7, 30, 1],
      [1, 8, 30, 1],
      [2, 7, 30, 0.5],
      [2, 8, 30, 0.5],
    ])
  })

  it('goal seek finds a rate', async () => {
    const found = await goalSeek(await open(loan), { change: 'Rate', target: 'Payment', value: 1717.829193638845 })
    expect(found).toMatchObject({ status: 'found', input: expect.closeTo(0.05, 8) })
  })
})

describe('goal seek', () => {
  const seek = async (formula: string, start: number | null, value: number, more = {}) =>
    goalSeek(await embedded({ sheets: { S: [[start, f(formula)]] } }), {
      change: 'S!A1',
      target: 'S!B1',
      value,
      ...more,
    })

  it.each([
    ['ROUND(A1*3.7,2)', 1, 1234.56],
    ['ROUNDUP(A1/12,0)*50', 0, 450],
    ['LN(A1-100)', 0, -3],
    ['SQRT(A1)', -5, 0.01],
    ['1/(A1-3)', 0, 4],
    ['(A1-7)^2', 1000, 0],
    ['MAX(0,A1-50000)*0.2', null, 1500],
    ['EXP(A1)', 500, 2],
    ['A1^3-2*A1+2', 0, 0],
    ['IF(A1>0.0001,1/0,A1*1000000)', 1, 37],
  ])('copes with %s from %s', async (formula, start, value) => {
    const result = await seek(formula, start, value)
    expect(result).toMatchObject({ status: 'found', output: expect.closeTo(value, 5) })
  })

  it('keeps to its bounds, and gives a round answer where one will do', async () => {
    expect(await seek('A1^2', 1, 4, { between: [-10, 0] })).toEqual({ status: 'found', input: -2, output: 4 })
    expect(await seek('A1^2', 1, 4, { between: [3, 9] })).toMatchObject({
      reason: expect.stringContaining('nearest is 9'),
    })
  })

  it('never calls a near miss found', async () => {
    expect(await seek('ROUND(A1,0)', 0, 2.5)).toMatchObject({
      status: 'not_found',
      reason: expect.stringContaining('jumps past'),
    })
    expect(await seek('ROUND(A1,0)', 0, 2.4, { tolerance: 0.5 })).toMatchObject({ status: 'found', output: 2 })
    expect(await seek('A1^2+0.000001', 3, 0)).toMatchObject({ status: 'not_found' })
    expect(await seek('7', 3, 0)).toMatchObject({ reason: expect.stringContaining('is 7 for every') })
    expect(await seek('NA()', 3, 0)).toMatchObject({ reason: expect.stringContaining('#N/A') })
  })

  it('finds any value that a cubic takes', async () => {
    const figure = fc.integer({ min: -50, max: 50 })
    const property = fc.asyncProperty(figure, figure, figure, figure, async (b, c, at, start) => {
      const value = at ** 3 + b * at ** 2 + c * at
      expect((await seek(`A1^3+${b}*A1^2+${c}*A1`, start, value, { tolerance: 1e-6 })).status).toBe('found')
    })
    await fc.assert(property, { seed: 11, numRuns: 40 })
  })
})

it('a hand-written adapter is tried only if it can undo', async () => {
  let held: unknown = 1
  const adapter: WorkbookRunAdapter = {
    apply({ commands }) {
      const id = String(held)
      for (const command of commands) if (command.kind === 'writeValue') held = command.value
      return { status: 'applied', undo: { id } }
    },
    read: (targets) => targets.map((target) => ({ target, value: Number(held) * 2 })),
  }
  const request = { set: { 'S!A1': 4 }, get: ['S!B1'] }
  await expect(evaluate(adapter, request)).rejects.toMatchObject({ code: 'unsupported_adapter' })
  expect(await evaluate({ ...adapter, undo: ({ id }) => void (held = Number(id)) }, request)).toEqual({ 'S!B1': 8 })
  expect(held).toBe(1)
})
