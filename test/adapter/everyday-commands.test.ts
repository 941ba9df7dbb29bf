import { planEdit, previewWorkbookPlan, undoWorkbookRun, type CellContent, type WorkbookEdit } from 'sheetplan'
import { inspectWorkbook } from 'sheetplan/testing'
import { describe, expect, it } from 'vitest'
import { runEdit } from '../../src/run/edit.js'
import { calculating, embedded, f, formulas, stateOf, values, type BookData, type Open } from './helpers.js'

/** Runs an edit strictly, and proves on the way that a preview changes nothing and that an undo restores all. */
async function edited(open: Open, data: BookData | CellContent[][], edit: WorkbookEdit) {
  const adapter = await open(Array.isArray(data) ? { sheets: { S: data } } : data)
  const before = await stateOf(adapter)
  const { fingerprint } = await previewWorkbookPlan(planEdit(edit), adapter)
  expect(await stateOf(adapter)).toEqual(before)
  expect(await undoWorkbookRun(await runEdit(adapter, edit), adapter)).toMatchObject({ status: 'done' })
  expect(await stateOf(adapter)).toEqual(before)
  await runEdit(adapter, edit, { fingerprint })
  return { values: (range: string) => values(adapter, range), formulas: (range: string) => formulas(adapter, range) }
}

const ledger = [
  ['Item', 'Qty', 'Cost', 'Balance'],
  ['b', 2, f('B2*10'), f('C2')],
  ['c', 3, f('B3*10'), f('D2+C3')],
  ['a', 1, f('B4*10'), f('D3+C4')],
  ['Total', null, f('SUM(C2:C4)')],
]

describe.each(calculating)('on %s', (_, open) => {
  it('copyRange shifts relative references, and fills a larger target', async () => {
    const rows = [[1, f('A1*$A$1+A$2')], [2], [3, 'old', 'old']]
    const book = await edited(open, rows, (workbook) => workbook.copyRange('S!B1:C1', 'S!B2:C3'))
    expect(await book.formulas('B2:B3')).toEqual(['A2*$A$1+A$2', 'A3*$A$1+A$2'])
    expect(await book.values('C3')).toEqual([[null]])
    await expect(edited(open, rows, (workbook) => workbook.copyRange('S!A1:A2', 'S!D1:D3'))).rejects.toThrow(/evenly/)
  })

  it('copyRange takes the values that the plan has led to so far', async () => {
    const book = await edited(open, [[1, f('A1*2')]], (workbook) => {
      workbook.writeValue('S!A1', 5)
      workbook.copyRange('S!B1', 'S!B1', { what: 'values' })
      workbook.writeValue('S!A1', 7)
    })
    expect(await book.values('A1:B1')).toEqual([[7, 10]])
  })

  it('copySheet gives a sheet that the same plan can fill', async () => {
    const data = {
      sheets: {
        S: [['Customer', 'none'], [], ...ledger.slice(0, 1), ['x', 1, f('S!B4*10')], ['Total', null, f('SUM(C4:C4)')]],
        Z: [[1]],
      },
    }
    const book = await edited(open, data, (workbook) => {
      for (const [i, name] of ['Acme', 'Bolt Ltd'].entries()) {
        workbook.copySheet('S', name)
        workbook.writeValue(`${name}!Customer`, name)
        workbook.appendRows(name, [{ Item: 'y', Qty: i + 2 }])
      }
    })
    expect(await book.values('Bolt Ltd!B1')).toEqual([['Bolt Ltd']])
    expect([await book.values('Acme!C6'), await book.values('Bolt Ltd!C6'), await book.values('C5')]).toEqual([
      [[30]],
      [[40]],
      [[10]],
    ])
  })

  it.each([0, 1, 3, 5])('replaceRows leaves exactly %i records, and the totals cover them', async (count) => {
    const records = Array.from({ length: count }, (_, i) => ({ Item: `n${i}`, Qty: 7 }))
    const book = await edited(open, ledger, (workbook) => {
      workbook.replaceRows('S', records)
      workbook.check.rowCount('S', count)
    })
    const rows = await book.values('A2:D8')
    expect(rows.filter(([, qty]) => qty !== null)).toEqual(records.map(({ Item }, i) => [Item, 7, 70, 70 * (i + 1)]))
    expect(rows.find(([item]) => item === 'Total')![2]).toBe(70 * count)
  })

  it('upsertRows updates by key and appends the rest', async () => {
    const upsert = (...records: object[]) =>
      edited(open, ledger, (workbook) => workbook.upsertRows('S', records as never, { key: 'Item' }))
    const book = await upsert({ Item: 'd', Qty: 4 }, { Item: 'b', Qty: 5 })
    expect((await book.values('C2:C6')).flat()).toEqual([50, 30, 10, 40, 130])
    await expect(upsert({ Item: 'x' }, { Item: 'x' })).rejects.toThrow(/Records 1 and 2 have the same key/)
    await expect(upsert({ Item: 'B ', Qty: 1 })).rejects.toMatchObject({ code: 'filter_near_miss' })
    await expect(upsert({ Qty: 1 })).rejects.toThrow(/no value for the key/)
  })

  it('sortRows moves records by new results, and leaves a running balance in place', async () => {
    const book = await edited(open, ledger, (workbook) => {
      workbook.appendRows('S', [{ Item: 'd', Qty: 2.5 }])
      workbook.sortRows('S', [{ column: 'Cost', direction: 'desc' }])
    })
    expect(await book.values('A2:D6')).toEqual([
      ['c', 3, 30, 30],
      ['d', 2.5, 25, 55],
      ['b', 2, 20, 75],
      ['a', 1, 10, 85],
      ['Total', null, 85, null],
    ])
  })

  it.each<[string, WorkbookEdit]>([
    ['a sort', (workbook) => workbook.sortRows('S', [{ column: 'Item' }])],
    [
      'new records',
      (workbook) =>
        workbook.replaceRows(
          'S',
          ['a', 'b', 'c'].map((Item, i) => ({ Item, Qty: i + 1 })),
        ),
    ],
  ])('labels and filters find their record after %s', async (_, rearrange) => {
    const book = await edited(open, ledger, (workbook) => {
      rearrange(workbook)
      workbook.writeValue('b', 20)
      workbook.writeValue(
        workbook.findRows({ table: 'S', where: { column: 'Item', op: 'eq', value: 'c' } }).column('Qty'),
        30,
      )
    })
    expect(await book.values('A2:B4')).toEqual([
      ['a', 1],
      ['b', 20],
      ['c', 30],
    ])
  })

  it('appendColumn doubts a formula that comes to read the totals of another sheet', async () => {
    const Z = [
      ['Line', 'One', 'Two', 'Total'],
      ['Sales', 1, 2, f('SUM(B2:C2)')],
    ]
    const S = [
      ['Item', 'One', 'Two'],
      ['Sales', f('Z!B2'), f('Z!C2')],
    ]
    const adding = edited(open, { sheets: { S, Z } }, (workbook) => workbook.appendColumn('Item', 'Three'))
    await expect(adding).rejects.toMatchObject({ code: 'period_unclear' })
  })

  it("sortRows has Excel's order, and is stable", async () => {
    const keys = [null, 'b', true, 10, 'B', 'co-op', 9, 'coop', 'cop', false, 'Ä']
    const sorted = async (direction: 'asc' | 'desc') => {
      const book = await edited(open, [['Id', 'Key'], ...keys.map((key, i) => [`r${i}`, key])], (workbook) =>
        workbook.sortRows('Key', [{ column: 'Key', direction }]),
      )
      return (await book.values('B2:B12')).flat()
    }
    expect(await sorted('asc')).toEqual([9, 10, 'Ä', 'b', 'B', 'coop', 'co-op', 'cop', false, true, null])
    expect(await sorted('desc')).toEqual([true, false, 'cop', 'co-op', 'coop', 'b', 'B', 'Ä', 10, 9, null])
  })

  it('appendColumn goes before the totals, which take it in', async () => {
    const S = [
      ['Line', 'Jan', 'Feb', 'Total'],
      ['Sales', 10, 20, f('SUM(B2:C2)')],
      ['To date', f('SUM($B2:B2)'), f('SUM($B2:C2)')],
      [],
      ['Tax', f('B2/10'), f('C2/10'), f('SUM(B5:C5)')],
    ]
    const book = await edited(open, { sheets: { S, R: [[f('SUM(S!B2:C2)'), f('SUM(S!C2:C3)')]] } }, (workbook) => {
      workbook.appendColumn('Line', 'Mar')
      workbook.writeValue('Sales (Mar)', 40)
    })
    expect(await book.values('C1:E5')).toEqual([
      ['Feb', 'Mar', 'Total'],
      [20, 40, 70],
      [30, 70, null],
      [null, null, null],
      [2, 4, 7],
    ])
    expect(await book.values('R!A1:B1')).toEqual([[70, 50]])
  })

  it('appendColumn widens the total of a first period, and doubts one that adds single cells', async () => {
    const add: WorkbookEdit = (workbook) => workbook.appendColumn('Line', 'Next')
    const book = await edited(
      open,
      [
        ['Line', 'Jan', 'Total'],
        ['Sales', 10, f('SUM(B2:B2)')],
      ],
      add,
    )
    expect(await book.formulas('D2')).toEqual(['SUM(B2:C2)'])
    const added = [
      ['Line', 'Jan', 'Feb', 'Both'],
      ['Sales', 10, 20, f('B2+C2')],
    ]
    await expect(edited(open, added, add)).rejects.toMatchObject({ code: 'total_not_updated' })
  })
})

it('a description that runs on over blank columns does not cut its list in two', async () => {
  const S = [
    ['Id', 'Description', null, 'Qty'],
    [1, 'Pen', null, 2],
    [2, 'Ink', null, { date: '2024-01-15' }],
  ]
  const adapter = await embedded({ sheets: { S } } as BookData)
  await runEdit(adapter, (workbook) => workbook.format('S!A1:D1', { style: { fill: { backgroundColor: '#dddddd' } } }))
  await runEdit(adapter, (workbook) => workbook.sortRows('Qty', [{ column: 'Qty', direction: 'desc' }]))
  expect(await values(adapter, 'A2:D2')).toEqual([[2, 'Ink', null, 45306]])
  expect((await inspectWorkbook(adapter)).tables).toMatchObject([{ range: 'A1:D3' }])
})

it('sortRows leaves spilled line numbers in place', async () => {
  const S = [
    ['No', 'Item'],
    [f('SEQUENCE(2)'), 'b'],
    [null, 'a'],
  ]
  const book = await edited(embedded, S, (workbook) => workbook.sortRows('Item', [{ column: 'Item' }]))
  expect(await book.values('A2:B3')).toEqual([
    [1, 'a'],
    [2, 'b'],
  ])
})

it('appendColumn follows the structured references of a declared table', async () => {
  const S = [
    ['Line', 'Jan', 'Feb', 'Total'],
    ['Sales', 10, f('T[[#This Row],[Jan]]*2'), f('SUM(T[[#This Row],[Jan]:[Feb]])')],
  ]
  const book = await edited(
    embedded,
    { sheets: { S }, tables: [{ name: 'T', sheetName: 'S', range: 'A1:D2' }] },
    (workbook) => workbook.appendColumn('T', 'Mar'),
  )
  expect(await book.values('B1:E2')).toEqual([
    ['Jan', 'Feb', 'Mar', 'Total'],
    [10, 20, 40, 70],
  ])
})
