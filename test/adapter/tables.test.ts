import { find, findName, findTable, formula, readWorkbook, undoWorkbookRun } from 'sheetplan'
import { describe, expect, it } from 'vitest'
import { accessOf } from '../../src/adapter/access.js'
import {
  allEngines,
  at,
  done,
  embedded,
  f,
  formulas,
  hyperformula,
  memory,
  refused,
  run,
  stateOf,
  values,
  type Act,
  type BookData,
  type Open,
} from './helpers.js'

const table = findTable({ headers: ['Item', 'Qty'] })
const where = (column: string, op: any, value: any) => find.rows({ table, where: { column, op, value } })
const header = ['Item', 'Qty', 'Twice']
const rows = [header, ['a', 1, f('B2*2')], ['b', 2, f('B3*2')], ['c', 3, f('B4*2')]]
const total = ['Total', f('SUM(B2:B4)'), f('SUM(C2:C4)')]
const declared = [{ name: 'T', sheetName: 'S', range: 'A1:C4' }]
const append: Act = (workbook) =>
  workbook.appendRows(table, [
    { Item: 'd', Qty: 4 },
    { item: 'e', Qty: 5 },
  ])

/** Runs, hands the workbook to `inspect`, and then makes sure that the run can be undone. */
async function change(
  open: Open,
  data: BookData,
  act: Act,
  inspect: (adapter: any, result: any) => Promise<void>,
  refs: unknown = [],
) {
  const adapter = await open(data)
  const before = await stateOf(adapter)
  const result = await done(run(adapter, [table, refs], act))
  await inspect(adapter, result)
  await done(undoWorkbookRun(result, adapter))
  expect(await stateOf(adapter)).toEqual(before)
}

describe.each(allEngines)('appendRows on %s', (_, open) => {
  it.each([
    ['plain', []],
    ['declared', declared],
  ])('grows a %s table and fills its calculated column', (_, tables) =>
    change(
      open,
      { sheets: { S: rows, Sum: [[f('SUM(S!C2:C4)')]] }, names: { Quantities: 'S!$B$2:$B$4' }, tables },
      append,
      async (adapter) => {
        expect(await readWorkbook([table.column('Twice'), at('Sum!A1')], adapter)).toEqual([
          [[2], [4], [6], [8], [10]],
          30,
        ])
        expect(await readWorkbook(findName('Quantities'), adapter)).toHaveLength(5)
      },
    ),
  )

  it('keeps a total last and in step, and overwrites nothing below', () =>
    change(
      open,
      { sheets: { S: [...rows, total, [], ['Note', f('B5*2')]] } },
      (workbook) => [
        append(workbook),
        workbook.check.valueEquals(at('B5'), 15),
        workbook.check.rowCount(table, 5),
        workbook.check.unchanged(at('A7')),
      ],
      async (adapter) =>
        expect(await values(adapter, 'A6:B9')).toEqual([
          ['e', 5],
          ['Total', 15],
          [null, null],
          ['Note', 30],
        ]),
      [at('B5'), at('A7')],
    ))

  it('keeps the blank row above what lies below', () =>
    change(open, { sheets: { S: [...rows, [], [], ['Note']] } }, append, async (adapter) => {
      expect(await readWorkbook(table.column('Item'), adapter)).toHaveLength(5)
      expect(await values(adapter, 'A9')).toEqual([['Note']])
    }))

  it('does not cut a table beside it in two', () => {
    const sheet = [...rows, total, [null, null, null]].map((row, i) => [...row, null, i === 0 ? 'Side' : i])
    return change(open, { sheets: { S: sheet, Sum: [[f('S!B5')]] } }, append, async (adapter, result) => {
      expect((await values(adapter, 'E1:E6')).flat()).toEqual(['Side', 1, 2, 3, 4, 5])
      expect([await values(adapter, 'A7:C7'), await values(adapter, 'Sum!A1')]).toEqual([[['Total', 15, 30]], [[15]]])
      // Only the runtime's own way has anything to own up to.
      const codes = adapter.capabilities.ops.includes('insertCells') ? undefined : ['cells_shifted']
      expect(result.warnings?.map(({ code }) => code)).toEqual(codes)
    })
  })

  it('continues a running total without stretching its last row', () => {
    const sheet = [header, ...[2, 3, 4].map((row) => ['x', 1, f(`SUM(B$2:B${row})`)])]
    return change(open, { sheets: { S: sheet } }, append, async (adapter) =>
      expect((await values(adapter, 'C2:C6')).flat()).toEqual([1, 2, 3, 7, 12]),
    )
  })

  it('is seen by later commands, through any selector', () => {
    const other = findTable({ headers: ['Twice'] })
    const act: Act = (workbook) => {
      append(workbook)
      workbook.writeFormula(other.column('Twice'), formula.sum(table.column('Qty')))
      workbook.appendRows(other, [{ Item: 'f', Qty: 5 }])
    }
    return change(
      open,
      { sheets: { S: rows } },
      act,
      async (adapter) => expect((await values(adapter, 'C2:C7')).flat()).toEqual(Array(6).fill(20)),
      other,
    )
  })

  it('refuses a blank record, which would end a plain table', async () => {
    const adapter = await open({ sheets: { S: [['Item', 'Qty']] } })
    await refused(
      run(adapter, table, (workbook) => workbook.appendRows(table, [{ Item: null }, { Item: 'a' }])),
      'invalid_target',
      'Record 1',
    )
  })

  it('refuses an unknown key with the near match', async () => {
    await refused(
      run(await open({ sheets: { S: rows } }), table, (workbook) => workbook.appendRows(table, [{ Itme: 'x' }])),
      'ref_not_found',
      'Did you mean "Item"',
    )
  })
})

describe.each(Object.entries({ embedded, memory }))('appendRows to a declared table on %s', (_, open) => {
  it('keeps its totals row last and fills formats down', async () => {
    const adapter = await open({ sheets: { S: [...rows, total] } })
    const record = {
      name: 'T',
      sheetName: 'S',
      startAddress: 'A1',
      endAddress: 'C5',
      columnNames: header,
      headerRow: true,
      totalsRow: true,
    }
    await done(
      run(adapter, table, (workbook) => {
        workbook.addOp({ kind: 'upsertTable', table: record })
        workbook.format(table.column('Qty'), { numberFormat: '0.00', style: { font: { bold: true } } })
      }),
    )
    await done(run(adapter, table, append))
    const access = accessOf(adapter)
    expect((await access.describe()).tables).toMatchObject([{ area: { bottom: 6 }, totalsRow: true }])
    expect(await values(adapter, 'A6:C7')).toEqual([
      ['e', 5, 10],
      ['Total', 15, 30],
    ])
    const [formats] = await access.readFormats([{ sheetName: 'S', top: 5, left: 1, bottom: 5, right: 1 }])
    expect(formats).toMatchObject([{ numberFormat: '0.00', style: { font: { bold: true } } }])
  })
})

describe.each(allEngines)('deleteRows on %s', (_, open) => {
  const notB = where('Item', 'neq', 'b')

  it('removes the rows and lets totals follow', () =>
    change(
      open,
      { sheets: { S: [...rows, total] } },
      (workbook) => [workbook.check.exists(notB), workbook.deleteRows(notB), workbook.check.rowCount(notB, 0)],
      async (adapter) =>
        expect(await values(adapter, 'A2:C4')).toEqual([
          ['b', 2, 4],
          ['Total', 2, 4],
          [null, null, null],
        ]),
    ))

  it.each([
    ['plain', []],
    ['declared', declared],
  ])('leaves the cells beside a %s table where they are', (_, tables) => {
    const sheet = rows.map((row, i) => [...row, null, [f('SUM(C2:C4)'), 'keep', f('B3*10'), 'this'][i]!])
    return change(
      open,
      { sheets: { S: sheet }, tables },
      (workbook) => workbook.deleteRows(notB),
      async (adapter) => {
        expect((await values(adapter, 'E1:E4')).flat()).toEqual([4, 'keep', 20, 'this'])
        expect(await readWorkbook(table, adapter)).toEqual([header, ['b', 2, 4]])
      },
    )
  })

  it('refuses when a cell with no header may belong to the row', async () => {
    const adapter = await open({ sheets: { S: [header, [...rows[1]!, 'remark'], rows[2]!] } })
    await refused(
      run(adapter, table, (workbook) => workbook.deleteRows(notB)),
      'edit_refused',
      'S!D2',
    )
  })

  it.each<[string, BookData]>([
    ['plain', { sheets: { S: [...rows, total], Sum: [[f('S!C5')]] } }],
    ['declared', { sheets: { S: rows, Sum: [[f('SUM(S!C2:C4)')]] }, tables: declared }],
  ])('leaves a valid %s table when every row goes', async (_, data) => {
    const adapter = await open(data)
    const all = where('Item', 'neq', 'none')
    await done(
      run(adapter, table, (workbook) => [
        workbook.deleteRows(all),
        workbook.check.rowCount(all, 0),
        workbook.check.rowCount(table, 0),
      ]),
    )
    expect(await values(adapter, 'Sum!A1')).toEqual([[0]])
    await done(run(adapter, table, append))
    expect(await readWorkbook([table.column('Twice'), at('Sum!A1')], adapter)).toEqual([[[8], [10]], 18])
  })

  it('takes the rows of several commands as they were before the run', () =>
    change(
      open,
      { sheets: { S: rows } },
      (workbook) => {
        workbook.deleteRows(where('Item', 'eq', 'a'))
        workbook.deleteRows(where('Qty', 'lte', 2))
        workbook.writeValue(where('Item', 'eq', 'c').column('Qty'), 7)
        workbook.appendRows(table, [{ Item: 'a', Qty: 1 }])
      },
      async (adapter) => expect(await readWorkbook(table, adapter)).toEqual([header, ['c', 7, 14], ['a', 1, 2]]),
    ))
})

describe.each(Object.entries({ embedded, hyperformula }))('deleting hundreds of scattered rows on %s', (_, open) => {
  it('gives what deleting them one by one would', () => {
    const many = Array.from({ length: 600 }, (_, i) => [i % 2 ? 'odd' : 'even', i, f(`B${i + 2}*2`)])
    const sheet = [header, ...many, ['Total', f('SUM(B2:B601)')], [], ['Note']]
    return change(
      open,
      { sheets: { S: sheet } },
      (workbook) => workbook.deleteRows(where('Item', 'eq', 'even')),
      async (adapter) => {
        expect(await values(adapter, 'A301:C304')).toEqual([
          ['odd', 599, 1198],
          ['Total', 90_000, null],
          [null, null, null],
          ['Note', null, null],
        ])
        expect(await formulas(adapter, 'B302')).toEqual(['SUM(B2:B301)'])
      },
    )
  })
})
