import { find, findTable, formula, readWorkbook, undoWorkbookRun, type CellContent } from 'sheetplan'
import { describe, expect, it } from 'vitest'
import { at, calculating, done, embedded, f, hyperformula, refused, run, salesRows, values } from './helpers.js'

const label = (text: string, column?: string | number) => find.byLabel({ label: text, column })
const sheet = (...S: CellContent[][]) => ({ sheets: { S } })
const codesOf = (result: { warnings?: readonly { code: string }[] }) => result.warnings?.map(({ code }) => code) ?? []

describe('labels', () => {
  const upper = [['Item', 2023, 2024], ['Sales', 1, 2], []]

  it.each<[string, CellContent[][]]>([
    ['falling years', [['Item', 2024, 2023]]],
    ['years with a spacer column', [['Item', 2024, null, 2025]]],
  ])('go by the nearest row of %s', async (_, headers) => {
    const adapter = await embedded(sheet(...upper, ...headers, ['Tax', 11, 12]))
    expect(await readWorkbook(label('Tax', 2024), adapter)).toBe(11)
  })

  it('do not choose between a lone year that opens a block and a series further up', async () => {
    const adapter = await embedded(sheet(...upper, ['Item', 2024], ['Tax', 11, 12]))
    await expect(readWorkbook(label('Tax', 2024), adapter)).rejects.toMatchObject({
      code: 'ambiguous_ref',
      message: expect.stringContaining('S!B4, S!C1'),
    })
  })

  it('find a header that is a date', async () => {
    const adapter = await embedded(sheet(['Month', 45292, f('EDATE(B1,1)')], ['Sales', 1, 2]))
    expect(await readWorkbook([label('Sales', '2024-01-01'), label('Sales', '2024-02-01')], adapter)).toEqual([1, 2])
  })

  it('pass over the cells that a merged label covers', async () => {
    const adapter = await embedded(sheet(['Rate']))
    await done(run(adapter, {}, (workbook) => workbook.addOp({ kind: 'mergeCells', range: at('A1:B1').range })))
    await done(run(adapter, label('Rate'), (workbook) => workbook.writeValue(label('Rate'), 4)))
    expect(await values(adapter, 'A1:C1')).toEqual([['Rate', null, 4]])
  })

  it('pass over a unit, keep a figure from landing on other text before a number, and tell when it replaces other text', async () => {
    const adapter = await embedded(
      sheet(['Price', 'USD', 10], ['Cost', '$000', 3], ['Rate', null, 'tbd'], ['Qty', '12', 5], ['Name', 'Ann', 1]),
    )
    const write = (text: string, value: string | number) =>
      run(adapter, label(text), (workbook) => workbook.writeValue(label(text), value))
    await done(write('Price', 12))
    await done(write('Cost', 13))
    expect(await values(adapter, 'B1:C2')).toEqual([
      ['USD', 12],
      ['$000', 13],
    ])
    await refused(write('Name', 12), 'invalid_target', /"Ann" in S!B5.*S!C5/)
    expect(codesOf(await done(write('Rate', 1)))).toEqual(['label_unclear', 'text_replaced'])
    expect(codesOf(await done(write('Qty', 1)))).toEqual([])
    expect(codesOf(await done(write('Name', 'Bo')))).toEqual([])
  })
})

describe.each(calculating)('tables of plain cells on %s', (_, open) => {
  const table = findTable({ headers: ['Item', 'Cost'] })
  const cost = table.column('Cost')
  const all = find.rows({ table, where: { column: 'Cost', op: 'gt', value: 0 } })
  const header = ['Item', 'Cost']
  const [a, b] = [
    ['a', 1],
    ['b', 2],
  ]
  const append = (adapter: any) =>
    done(run(adapter, table, (workbook) => workbook.appendRows(table, [{ Item: 'c', Cost: 4 }])))

  it.each<[string, CellContent[][]]>([
    ['notes', [['Source: the ledger'], ['* estimated']]],
    ['a typed total and a note', [['Total', 3], ['Note 1: rounded']]],
  ])('end above %s', async (_, below) => {
    const adapter = await open(sheet(header, a, b, ...below))
    await append(adapter)
    expect((await values(adapter, 'A4:A5')).flat()).toEqual(['c', below[0]![0]])
    expect(await readWorkbook(cost, adapter)).toEqual([[1], [2], [4]])
  })

  it('take a typed total with a longer label for one only if it adds up', async () => {
    const lengthWith = async (total: number) =>
      (await readWorkbook(cost, await open(sheet(header, a, b, ['c', 4], ['Total for May', total])))).length
    expect([await lengthWith(7), await lengthWith(8)]).toEqual([3, 4])
  })

  it('tell of totals that do not follow their rows', async () => {
    for (const [total, codes] of [
      [3, ['total_not_updated']],
      [f('B2+B3'), ['total_not_updated']],
      [f('SUM(B2:B3)'), []],
    ] as const) {
      expect(codesOf(await append(await open(sheet(header, a, b, ['Total', total]))))).toEqual(codes)
    }
    const typed = await open(sheet(header, a, b, ['Total', 3]))
    expect(codesOf(await done(run(typed, table, (workbook) => workbook.deleteRows(all))))).toEqual([
      'total_not_updated',
    ])
  })

  it('reach past a blank row under the headers', async () => {
    const adapter = await open({ sheets: { S: [header, [], a, b], Out: [[f('SUM(S!B3:B4)')]] } })
    const appended = await append(adapter)
    expect(await readWorkbook([cost, at('Out!A1')], adapter)).toEqual([[[1], [2], [4]], 7])
    await done(undoWorkbookRun(appended, adapter))
    await done(run(adapter, table, (workbook) => workbook.deleteRows(all)))
    await append(adapter)
    expect(await readWorkbook([cost, at('Out!A1')], adapter)).toEqual([[[4]], 4])
  })

  it('keep the blank row that stays out of the rows that were deleted', async () => {
    const adapter = await open(sheet(header, a, b))
    await done(
      run(adapter, table, (workbook) => {
        workbook.deleteRows(all)
        workbook.appendRows(table, [{ Item: 'c', Cost: 4 }])
        workbook.writeValue(all.column('Cost'), 9)
        workbook.deleteRows(all)
      }),
    )
    expect(await values(adapter, 'A2:B3')).toEqual([
      ['c', 4],
      [null, null],
    ])
  })

  it('are summed as they grow from a bare header', async () => {
    const adapter = await open(sheet(header))
    await done(run(adapter, [table, at('E1')], (workbook) => workbook.writeFormula(at('E1'), formula.sum(cost))))
    await append(adapter)
    await append(adapter)
    expect(await values(adapter, 'E1')).toEqual([[8]])
  })

  it('count the records under a row that the run cleared, and tell of the split', async () => {
    const first = find.rows({ table, where: { column: 'Item', op: 'eq', value: 'a' } })
    const adapter = await open(sheet(header, ['c', 4], a, b))
    const result = run(adapter, table, (workbook) => [workbook.clear(first), workbook.check.rowCount(all, 2)])
    expect(codesOf(await done(result))).toEqual(['table_split'])
  })

  it('are filtered alike whatever the last bits of a fraction', async () => {
    const adapter = await open(sheet(header, ['a', f('0.1+0.2')], ['b', 0.3], ['c', 0.31]))
    const items = find.rows({ table, where: { column: 'Cost', op: 'eq', value: 0.3 } }).column('Item')
    expect(await readWorkbook(items, adapter)).toEqual([['a'], ['b']])
  })

  it('do not take a labelled figure under an empty table for its data', async () => {
    expect(await readWorkbook(cost, await open(sheet(header, [], ['Tax rate', 0.2])))).toEqual([])
  })
})

it.each([
  ['its only row', salesRows.slice(0, 2)],
  ['rows with cells beside them', salesRows.map((row) => [...row, null, 'beside'])],
])('fills the calculated column of a declared table after deleting %s', async (_, S) => {
  const adapter = await embedded({ sheets: { S }, tables: [{ name: 'T', sheetName: 'S', range: `A1:E${S.length}` }] })
  const table = findTable({ name: 'T' })
  const all = find.rows({ table, where: { column: 'Id', op: 'gt', value: 0 } })
  await done(run(adapter, table, (workbook) => [workbook.deleteRows(all), workbook.check.rowCount(table, 0)]))
  await done(run(adapter, table, (workbook) => workbook.appendRows(table, [{ Id: 9, Qty: 2, Price: 4 }])))
  expect(await readWorkbook(table.column('Amount'), adapter)).toEqual([[8]])
})

it('keeps long identifiers apart in a filter', async () => {
  const adapter = await embedded(sheet(['Id'], [2 ** 52], [2 ** 52 + 1]))
  const rows = find.rows({ sheetName: 'S', where: { column: 'Id', op: 'eq', value: 2 ** 52 } })
  expect(await readWorkbook(rows, adapter)).toEqual([[2 ** 52]])
})

describe('slips that would pass unseen', () => {
  const table = findTable({ headers: ['Qty', 'Amount'] })
  const [qty, amount] = [table.column('Qty'), table.column('Amount')]

  it('include a column that is read whole beside other arguments', async () => {
    const adapter = await embedded(sheet(...salesRows))
    const write = async (source: any) =>
      codesOf(await done(run(adapter, table, (workbook) => workbook.writeFormula(amount, source))))
    expect(await write(formula.expr`MAX(${qty},3)`)).toEqual(['column_read_whole'])
    expect(await write(formula.expr`MAX(${formula.wholeColumn(qty)},3)`)).toEqual([])
    expect(await write(formula.expr`${qty}/MAX(${qty})`)).toEqual([])
  })

  it('include a misspelt guard', async () => {
    const fault = { code: 'invalid_option', message: expect.stringContaining('"protectFormulas"') }
    const options: any = { protectFormula: true }
    await expect(run(await embedded(sheet([1])), {}, () => {}, options)).rejects.toMatchObject(fault)
    await expect(embedded(sheet([1]), options)).rejects.toMatchObject(fault)
  })

  it('do not show placeholders in a message', async () => {
    const adapter = await hyperformula(sheet(...salesRows))
    const result = run(adapter, table, (workbook) => workbook.writeFormula(amount, formula.call('NOSUCH', [qty])))
    await refused(result, 'unsupported_function', '=NOSUCH({Qty})')
  })
})
