import {
  defineModel,
  findRows,
  parsePlan,
  planEdit,
  runWorkbookAction,
  runWorkbookPlan,
  serializePlan,
} from 'sheetplan'
import { createWorkbook, openWorkbook } from 'sheetplan/workbook'
import { describe, expect, it } from 'vitest'
import { f } from './edit.js'

const open = (names: Record<string, string> = {}) =>
  createWorkbook({
    sheets: {
      Loan: [['Rate', 0.04], ['Principal', 1000], ['Interest', f('B1*B2')], ['Start'], ['Price (USD)', 7]],
      'Q1 Plan': [
        ['Line', 2024, 2025],
        ['Sales', 10, 20],
      ],
      Orders: [
        ['Orders of the week'],
        [],
        ['Id', 'Day', 'Qty', 'Cost'],
        [1, null, 2, f('C4*1.5')],
        [2, null, 3, f('C5*1.5')],
        ['Total', null, f('SUM(C4:C5)')],
      ],
    },
    names,
  })

describe('a target given as text', () => {
  it('is an address, a name, or a label as refs print it', async () => {
    const book = await open({ Debt: 'Loan!B2', Interest: '#REF!' })
    const targets = [
      'Loan!B1:B2',
      "'Q1 Plan'!B2",
      'Q1 Plan!C2',
      'debt',
      'Interest',
      'Q1 Plan!Sales (2025)',
      'Price (USD)',
    ]
    expect(Object.values(await book.get(targets))).toEqual([[[0.04], [1000]], 10, 20, 1000, 40, 20, 7])
    expect(await book.get('Rate')).toBe(0.04)
  })

  it('is refused where a name and a label mean different cells', async () => {
    expect(await (await open({ Rate: 'Loan!B1' })).get('Rate')).toBe(0.04)
    await expect((await open({ Rate: 'Loan!B2' })).set({ Rate: 1 })).rejects.toMatchObject({
      code: 'ambiguous_ref',
      message: expect.stringMatching(/Loan!B2.*Loan!B1/),
    })
  })

  it('names the way out when nothing is found', async () => {
    const book = await open()
    await expect(book.get('Intrest')).rejects.toThrow(/No name, table or label "Intrest".*"Interest"/)
    await expect(book.get('B2')).rejects.toThrow(/Loan!B2/)
  })

  it('finds a list by its sheet, a header or its address', async () => {
    const book = await open()
    for (const table of ['Orders', 'Qty', 'Orders!Cost', 'Orders!A3:D5'])
      expect(await book.records(table)).toEqual([
        { Id: 1, Day: null, Qty: 2, Cost: 3 },
        { Id: 2, Day: null, Qty: 3, Cost: 4.5 },
      ])
  })
})

describe('set and edit', () => {
  it('write values, formulas, blocks and dates', async () => {
    const book = await open()
    await book.set({
      Rate: 0.05,
      'Loan!C1': f('B1*2'),
      Start: { date: '2024-01-15' },
      'Orders!B4:B5': [[{ date: '2024-02-29' }], [{ date: '2024-03-01T09:30:00' }]],
    })
    expect(await book.get(['Interest', 'Loan!C1', 'Start'])).toEqual({ Interest: 50, 'Loan!C1': 0.1, Start: 45306 })
    const reopened = await openWorkbook(await book.save())
    expect((await reopened.records('Orders')).map(({ Day }) => Day)).toEqual([
      { date: '2024-02-29' },
      { date: '2024-03-01T09:30:00' },
    ])
    expect((await reopened.records('Orders', { as: 'text' }))[0]).toEqual({
      Id: '1',
      Day: '2024-02-29',
      Qty: '2',
      Cost: '3',
    })
  })

  it('are strict, and throw with the failed result', async () => {
    const book = await open()
    await expect(book.set({ Rate: 1, Interest: 5 })).rejects.toMatchObject({
      code: 'formula_replaced',
      result: { status: 'failed', rolledBack: true },
    })
    expect(await book.get('Rate')).toBe(0.04)
    expect(await book.set({ Interest: 5 }, { strict: false })).toMatchObject({
      warnings: [{ code: 'formula_replaced' }],
    })
    await expect(book.set({ Start: new Date() as never })).rejects.toThrow(/time zone.*date:/)
  })

  it('prove checks on dates, and show what was read', async () => {
    const book = await open()
    const { checks } = await book.edit((workbook) => {
      workbook.appendRows('Orders', [{ Id: 3, Day: { date: '2024-01-15' }, Qty: 4 }])
      workbook.writeValue('Start', { date: '2024-01-15' })
      workbook.check.valueEquals('Start', { date: '2024-01-15' })
      workbook.check.compare(workbook.findColumn({ table: 'Orders', name: 'Qty' }), 'gt', 1)
      workbook.check.rowCount('Orders', 3)
      workbook.check.noFormulaErrors('Interest')
    })
    expect(checks.map(({ proof }) => proof)).toEqual([45306, [[2], [3], [4]], 3, 40])
  })

  it('select rows by several conditions', async () => {
    const book = await open()
    const where = [
      { column: 'Qty', op: 'gt', value: 1 },
      { column: 'Id', op: 'neq', value: 1 },
    ] as const
    await book.edit((workbook) => workbook.deleteRows(findRows({ table: 'Orders', where })))
    expect((await book.records('Orders')).map(({ Id }) => Id)).toEqual([1])
  })

  it('leave the file as it was when they only read', async () => {
    const bytes = await (await open()).save()
    const book = await openWorkbook(bytes)
    await Promise.all([
      book.get('Rate'),
      book.records('Orders'),
      book.evaluate({ set: { Rate: 1 }, get: ['Interest'] }),
    ])
    expect(await book.save()).toEqual(bytes)
  })
})

describe('the option read', () => {
  const model = defineModel({
    name: 'loan',
    find: (workbook) => ({
      rate: workbook.findByLabel({ label: 'Rate' }),
      interest: workbook.findByLabel({ label: 'Interest' }),
    }),
    actions: { reprice: ({ refs, workbook, input }) => workbook.writeValue(refs.rate, input as number) },
  })

  it('gives 1,000 overlapping runs each their own answer', async () => {
    const book = await open()
    const rates = Array.from({ length: 1000 }, (_, i) => i)
    const results = await Promise.all(
      rates.map((rate) => runWorkbookAction(model, 'reprice', book.adapter, rate, { read: true })),
    )
    expect(results.map((result) => result.status === 'done' && result.values)).toEqual(
      rates.map((rate) => ({ rate, interest: rate * 1000 })),
    )
  })

  it('fails the run, which changes nothing, if a target is not there', async () => {
    const book = await open()
    await expect(book.set({ Rate: 1 }, { read: { x: 'Nowhere' } })).rejects.toMatchObject({ code: 'ref_not_found' })
    expect((await book.set({ Principal: 50 }, { read: { x: 'Interest' } })).values).toEqual({ x: 2 })
  })
})

it('a plan with no model is version 1 unless it uses something new, and runs from its JSON', async () => {
  const versionOf = (edit: Parameters<typeof planEdit>[0]) => JSON.parse(serializePlan(planEdit(edit))).version
  expect(versionOf((workbook) => workbook.writeValue('Loan!B1', { date: '2024-01-15' }))).toBe(1)
  expect(versionOf((workbook) => workbook.writeValues('Loan!B1', [[{ date: '2024-01-15' }]]))).toBe(2)
  expect(versionOf((workbook) => workbook.check.exists('Rate'))).toBe(2)
  const book = await open()
  const plan = planEdit((workbook) => {
    workbook.writeValue('Rate', 0.1)
    workbook.sortRows('Orders', [{ column: 'Id' }])
    workbook.copyRange('Rate', 'Loan!D1', { what: 'values' })
  })
  expect(await runWorkbookPlan(parsePlan(serializePlan(plan)), book.adapter)).toMatchObject({ status: 'done' })
  expect(await book.get('Loan!D1')).toBe(0.1)
})
