import { find, findName, findTable, parsePlan, previewWorkbookPlan, runWorkbookPlan, serializePlan } from 'sheetplan'
import { createWorkbook, openWorkbook } from 'sheetplan/workbook'
import { describe, expect, it } from 'vitest'
import { at, calculating, done, embedded, f, planOf, refused, run, salesRows, stateOf } from './helpers.js'

const data = {
  sheets: {
    S: [['Rate', 1, f('B1*Base'), f('C1+E1'), 100], ['Other', 5, f('B2*2')], [f('B1*0')]],
    In: [[10, 7]],
    T: salesRows,
  },
  names: { Base: 'In!$A$1' },
}
const rate = find.byLabel({ label: 'Rate' })
const plan = planOf([rate, at('In!B1')], (workbook) => [
  workbook.writeValue(rate, 2),
  workbook.check.compare(at('In!B1'), 'gt', 0),
])
const write = (adapter: any, range: string, value: any) =>
  done(
    run(adapter, at(range), (workbook) =>
      value.formula ? workbook.writeFormula(at(range), value.formula) : workbook.writeValue(at(range), value),
    ),
  )

describe.each(calculating)('a preview on %s', (_, open) => {
  it('lists the written cells and the results that move, and changes nothing', async () => {
    const adapter = await open(data)
    const before = await stateOf(adapter)
    const preview = await previewWorkbookPlan(plan, adapter)
    expect(preview).toMatchObject({
      status: 'ready',
      errors: [],
      warnings: [],
      checks: [{ status: 'passed' }],
      written: [at('B1').range],
    })
    expect(preview.cells).toEqual([
      { sheetName: 'S', address: 'B1', before: 1, after: 2 },
      { sheetName: 'S', address: 'C1', before: 10, after: 20 },
      { sheetName: 'S', address: 'D1', before: 110, after: 120 },
    ])
    expect(await stateOf(adapter)).toEqual(before)
  })

  it('judges every check of a plan that would fail', async () => {
    const failing = planOf(rate, (workbook) => [
      workbook.writeFormula(rate, '1+2'),
      workbook.check.valueEquals(rate, 0),
      workbook.check.exists(rate),
    ])
    expect(await previewWorkbookPlan(failing, await open(data))).toMatchObject({
      status: 'failed',
      errors: [{ code: 'value_mismatch' }],
      checks: [{ status: 'failed' }, { status: 'passed' }],
      cells: { length: 3 },
      formulas: [{ address: 'B1', before: null, after: '1+2' }],
    })
  })

  it('shows deleted cells, and not those that only move', async () => {
    const rows = find.rows({ table: findTable({ headers: ['Id'] }), where: { column: 'Id', op: 'eq', value: 1 } })
    const book = { sheets: { T: [...salesRows, ['Total', null, f('SUM(C2:C4)')]] } }
    const preview = await previewWorkbookPlan(
      planOf(rows, (workbook) => workbook.deleteRows(rows)),
      await open(book),
    )
    expect(preview.cells).toEqual([{ sheetName: 'T', address: 'C4', before: 10, after: 8 }])
    expect(preview.removed.map(({ address }) => address)).toEqual(['A2', 'B2', 'C2', 'D2', 'E2'])
  })

  it.each<[string, string, unknown]>([
    ['the written cell', 'B1', 9],
    ['a formula that the write reaches', 'D1', f('C1+E1+1')],
    ["that formula's other input", 'E1', 9],
    ['an input behind a name', 'In!A1', 9],
    ['a checked cell', 'In!B1', 9],
    ['a new reader of the written cell', 'H9', f('B1')],
    ['the label', 'A1', 'Gone'],
  ])('is stale once %s has changed', async (_, range, value) => {
    const adapter = await open(data)
    const { fingerprint } = await previewWorkbookPlan(plan, adapter)
    await write(adapter, range, value)
    await refused(runWorkbookPlan(plan, adapter, { fingerprint }), 'stale_plan')
  })

  it('stays fresh when other cells change, and is for its own plan only', async () => {
    const adapter = await open(data)
    const { fingerprint } = await previewWorkbookPlan(plan, adapter)
    for (const range of ['B2', 'T!C2', 'Z99']) await write(adapter, range, 42)
    await refused(
      run(adapter, rate, (workbook) => workbook.writeValue(rate, 3), { fingerprint }),
      'stale_plan',
    )
    await refused(runWorkbookPlan(plan, adapter, { fingerprint: '' }), 'stale_plan')
    await done(runWorkbookPlan(plan, adapter, { fingerprint }))
  })

  it('is stale once a filter would select other rows', async () => {
    const adapter = await open(data)
    const qty = find.rows({ sheetName: 'T', where: { column: 'Status', op: 'eq', value: 'Open' } })
    const clear = planOf(qty, (workbook) => workbook.clear(qty))
    const { fingerprint } = await previewWorkbookPlan(clear, adapter)
    await write(adapter, 'T!B3', 'Open')
    await refused(runWorkbookPlan(clear, adapter, { fingerprint }), 'stale_plan')
  })
})

describe('a fingerprint', () => {
  it('holds for the parsed plan on the reopened file', async () => {
    const book = await createWorkbook(data)
    const { fingerprint } = await previewWorkbookPlan(plan, book.adapter)
    const reopened = await openWorkbook(await book.save())
    await done(runWorkbookPlan(parsePlan(serializePlan(plan)), reopened.adapter, { fingerprint }))
  })

  it('covers constant names and what a new formula reads', async () => {
    const reading = planOf([at('A1'), findName('Vat')], (workbook) => workbook.writeFormula(at('A1'), 'B1*Vat'))
    const fingerprints = new Set()
    for (const [value, Vat] of [
      [1, '0.2'],
      [2, '0.2'],
      [1, '0.3'],
    ] as const) {
      fingerprints.add(
        (await previewWorkbookPlan(reading, await embedded({ sheets: { S: [[null, value]] }, names: { Vat } })))
          .fingerprint,
      )
    }
    expect(fingerprints.size).toBe(3)
  })

  it('is not moved by chance, which the preview does not put down to the plan', async () => {
    const adapter = await embedded({ sheets: { S: [[1, f('A1+1'), f('RAND()'), f('C1*2')]] } })
    const edit = planOf(at('A1'), (workbook) => workbook.writeValue(at('A1'), 2))
    const { cells, fingerprint } = await previewWorkbookPlan(edit, adapter)
    expect(cells.map(({ address }) => address)).toEqual(['A1', 'B1'])
    await done(runWorkbookPlan(edit, adapter, { fingerprint }))
  })
})
