import { findByLabel, findRows, findTable, previewWorkbookPlan, type WorkbookRunResult } from 'sheetplan'
import { describe, expect, it } from 'vitest'
import { at, calculating, done, embedded, f, failed, planOf, run, salesRows, values, type Act } from './helpers.js'

const codesOf = ({ warnings = [] }: WorkbookRunResult) => warnings.map(({ code }) => code)
const table = findTable({ headers: ['Id', 'Status'] })
const where = (column: string, op: any, value: any) => findRows({ table, where: { column, op, value } })
const cells = ['A1', 'B1', 'C1', 'D1'].map(at)

describe.each(calculating)('doubts on %s', (_, open) => {
  const model = { sheets: { S: [[4, f('12/A1'), f('B1+1'), 'note']] } }
  const onModel = async (act: Act) => done(run(await open(model), cells, act))
  const onSales = async (act: Act, rows = salesRows) => done(run(await open({ sheets: { S: rows } }), table, act))

  it('are not raised by an ordinary edit', async () => {
    expect(codesOf(await onModel((workbook) => workbook.writeValue(at('A1'), 6)))).toEqual([])
    expect(codesOf(await onModel((workbook) => workbook.writeValue(at('D1'), '12')))).toEqual([])
    expect(codesOf(await onSales((workbook) => workbook.appendRows(table, [{ Id: 4, Amount: 9 }])))).toEqual([])
    expect(codesOf(await onSales((workbook) => workbook.deleteRows(where('Id', 'eq', 1))))).toEqual([])
  })

  it('name the cell where a new error starts', async () => {
    expect((await onModel((workbook) => workbook.writeValue(at('A1'), 0))).warnings).toMatchObject([
      { code: 'new_errors', severity: 'doubt', sheetName: 'S', address: 'B1' },
    ])
  })

  it('tell of a figure written as text, and of a formula that was replaced', async () => {
    expect(codesOf(await onModel((workbook) => workbook.writeValue(at('A1'), '6')))).toEqual(['type_mismatch'])
    expect(codesOf(await onModel((workbook) => workbook.writeValue(at('B1'), 6)))).toEqual(['formula_replaced'])
    expect(codesOf(await onSales((workbook) => workbook.appendRows(table, [{ Id: '4' }])))).toEqual(['type_mismatch'])
  })

  it('tell of rows that a check did not cover', async () => {
    const none = where('Status', 'eq', 'Late')
    const check: Act = (workbook) => workbook.check.noFormulaErrors(none.column('Qty'))
    expect(codesOf(await onSales(check))).toEqual(['rows_not_checked'])
    const opened = await onSales((workbook) => {
      workbook.appendRows(table, [{ Id: 4, Status: 'Open', Qty: -1 }])
      workbook.check.compare(where('Status', 'eq', 'Open').column('Qty'), 'gt', 0)
    })
    expect(codesOf(opened)).toEqual(['rows_not_checked'])
    expect(codesOf(await onSales((workbook) => workbook.check.rowCount(none, 0)))).toEqual([])
  })

  it.each([
    ['filter_near_miss', [[4, 'open ', 1, 1, 1]]],
    ['rows_past_blank', [[], [4, 'Open', 1, 1, 1]]],
    [undefined, [[], ['Open items are chased weekly']]],
  ])('tell of what a filter passed over: %s', async (code, more) => {
    const write: Act = (workbook) => workbook.writeValue(where('Status', 'eq', 'Open').column('Qty'), 1)
    expect(codesOf(await onSales(write, [...salesRows, ...more]))).toEqual(code ? [code] : [])
  })

  it('fail a strict run, which is rolled back, unless they are accepted', async () => {
    const adapter = await open(model, { strict: true })
    const replace: Act = (workbook) => workbook.writeValue(at('B1'), 6)
    expect((await previewWorkbookPlan(planOf(cells, replace), adapter)).status).toBe('failed')
    await failed(run(adapter, cells, replace), 'formula_replaced', /S!B1.*accept/)
    const broken = run(adapter, cells, (workbook) => workbook.writeValue(at('A1'), 0), { accept: ['formula_replaced'] })
    expect(await failed(broken, 'new_errors')).toMatchObject({ rolledBack: true })
    expect(await values(adapter, 'A1:C1')).toEqual([[4, 3, 4]])
    expect(codesOf(await done(run(adapter, cells, replace, { accept: ['formula_replaced'] })))).toEqual([
      'formula_replaced',
    ])
  })
})

describe('on the embedded workbook', () => {
  it('a note does not fail a strict run', async () => {
    const adapter = await embedded({ sheets: { S: [[1, f('A1+RAND()')]] } }, { strict: true })
    const result = await done(run(adapter, cells, (workbook) => workbook.writeValue(at('A1'), 2)))
    expect(result.warnings).toMatchObject([{ code: 'volatile', severity: 'note' }])
  })

  it('a value that breaks its validation is a doubt', async () => {
    const adapter = await embedded({ sheets: { S: [['Size', 'S']] } })
    const validation = { range: at('B1').range, rule: { kind: 'list', values: ['S', 'M'] } } as const
    await done(run(adapter, {}, (workbook) => workbook.addOp({ kind: 'setDataValidation', validation })))
    const size = findByLabel({ label: 'Size' })
    const write = async (value: string) =>
      codesOf(await done(run(adapter, size, (workbook) => workbook.writeValue(size, value))))
    expect([await write('M'), await write('XL')]).toEqual([[], ['validation_broken']])
  })

  it('a filter takes a date, and an ISO date on a column of dates', async () => {
    const days = [45306, 45307.5, 45308]
    const adapter = await embedded({ sheets: { S: [['Id', 'Status'], ...days.map((day, i) => [i + 1, day])] } })
    await done(run(adapter, table, (workbook) => workbook.format(table.column('Status'), { numberFormat: 'd mmm yy' })))
    const ids = async (op: string, value: unknown) =>
      (await adapter.read([where('Status', op, value).column('Id')]))[0]!.values!.flat()
    expect(await ids('gte', { date: '2024-01-16' })).toEqual([2, 3])
    expect(await ids('lt', '2024-01-16')).toEqual([1])
    expect(await ids('eq', { date: '2024-01-16T12:00:00' })).toEqual([2])
    expect(() => where('Status', 'eq', new Date())).toThrow(/time zone/)
  })
})
