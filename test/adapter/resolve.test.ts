import { find, findName, findTable, readWorkbook, undoWorkbookRun } from 'sheetplan'
import { createRunAdapter } from 'sheetplan/adapter'
import { describe, expect, it, vi } from 'vitest'
import { driverOf } from '../../src/adapter/access.js'
import {
  allEngines,
  at,
  done,
  embedded,
  f,
  failed,
  hyperformula,
  refused,
  run,
  salesRows,
  salesTable,
  values,
} from './helpers.js'

const label = (text: string, more = {}) => find.byLabel({ label: text, ...more })
const fails = (reading: Promise<unknown>, code: string, message: string | RegExp) =>
  expect(reading).rejects.toMatchObject({ code, message: expect.stringMatching(message) })

describe.each(allEngines)('refs on %s', (_, open) => {
  it('reads every kind of ref in the shape it was given', async () => {
    const adapter = await open({
      sheets: { S: salesRows, In: [['Rate', null, 0.5]] },
      names: { Rate: 'In!$C$1' },
      tables: [salesTable],
    })
    const table = findTable({ headers: ['Qty', 'Id'] })
    const rows = find.rows({ table, where: { column: 'Status', op: 'eq', value: 'Open' } })
    const refs = {
      name: findName('rate'),
      label: label('Rate'),
      nested: [{ range: at('s!A2:B2') }],
      ids: rows.column('id'),
      rows,
      table,
    }
    expect(await readWorkbook(refs, adapter)).toEqual({
      name: 0.5,
      label: 0.5,
      nested: [{ range: [[1, 'Open']] }],
      ids: [[1], [3]],
      rows: [
        [1, 'Open', 2, 10, 20],
        [3, 'Open', 5, 10, 50],
      ],
      table: [salesRows[0], [1, 'Open', 2, 10, 20], [2, 'Done', 3, 10, 30], [3, 'Open', 5, 10, 50]],
    })
  })

  it('finds a header row under titles, and stops at a totals row or a blank one', async () => {
    const top = [['Report'], [], [null, ' ITEM\u00a0', 'Cost'], [null, 'a', 1], [null, 'b', 2]]
    const cost = findTable({ headers: ['Item', 'Cost'] }).column('Cost')
    for (const below of [
      [
        [null, 'Sum', f('SUM(C4:C5)')],
        [null, 'Tax', f('C6*2')],
      ],
      [[null, 'Total', 3]],
      [[null, 'Total cost', f('C4+C5')]],
      [[], [null, 'Note', 9]],
    ]) {
      expect(await readWorkbook(cost, await open({ sheets: { S: [...top, ...below] } }))).toEqual([[1], [2]])
    }
    expect(await readWorkbook(cost, await open({ sheets: { S: [...top, [null, 'Total Wine', 3]] } }))).toHaveLength(3)
  })

  it('does not take a running total for a totals row', async () => {
    const rows = [['N', 'Run'], ...[2, 3, 4, 5].map((row) => [1, f(row > 2 ? `SUM(A$2:A${row - 1})` : '0')])]
    expect(
      await readWorkbook(findTable({ headers: ['N'] }).column('Run'), await open({ sheets: { S: rows } })),
    ).toHaveLength(4)
  })
})

describe('labels', () => {
  const sheets = {
    S: [
      ['Plan', 2024, 2025, 'Notes'],
      ['Units', 2025, 7],
      ['Price:', ' ', 9],
      ['Empty'],
      ['Cafe\u0301', 1],
      ['rate', 2],
      ['Rate', 3],
    ],
    Other: [['Units', 4]],
  }

  it('match exactly first, then loosely, and take the first filled cell to the right', async () => {
    const refs = ['rate', 'Rate', 'CAFÉ', 'price', 'Empty'].map((text) => label(text))
    expect(await readWorkbook(refs, await embedded({ sheets }))).toEqual([2, 3, 1, 9, null])
  })

  it('find the cell under a header, and do not take a figure for a year', async () => {
    const refs = [
      label('Price', { column: 2025 }),
      label('Units', { column: '2024' }),
      label('Units', { column: 'notes' }),
    ]
    expect(await readWorkbook(refs, await embedded({ sheets }))).toEqual([9, 2025, null])
  })

  it('list both of two matches, and suggest the near one', async () => {
    const adapter = await embedded({ sheets })
    await fails(readWorkbook(label('Units'), adapter), 'ambiguous_ref', /S!A2, Other!A1/)
    await fails(readWorkbook(label('RATE'), adapter), 'ambiguous_ref', /S!A6, S!A7/)
    await fails(readWorkbook(label('Unist'), adapter), 'ref_not_found', 'Did you mean "Units"')
    await fails(readWorkbook(label('Price', { column: 'Note' }), adapter), 'ref_not_found', 'Did you mean "Notes"')
    expect(await readWorkbook(label('Units', { sheetName: 'other' }), adapter)).toBe(4)
  })

  it('are scanned for once, until a run or an undo could have moved them', async () => {
    const driver = driverOf(await embedded({ sheets: { S: [['Rate', 1]] } }))!
    const read = vi.fn(driver.read)
    const adapter = createRunAdapter({ ...driver, read })
    const scans = () => read.mock.calls.filter(([, only]) => only === 'text').length
    const [rate, below] = [label('Rate'), at('A2')]
    await done(run(adapter, rate, (workbook) => workbook.writeValue(rate, 2)))
    await done(undoWorkbookRun(await done(run(adapter, rate, (workbook) => workbook.writeValue(rate, 3))), adapter))
    expect([await readWorkbook(rate, adapter), scans()]).toEqual([2, 1])

    const second = await done(run(adapter, below, (workbook) => workbook.writeValue(below, 'Rate')))
    await fails(readWorkbook(rate, adapter), 'ambiguous_ref', 'S!A2')
    await done(undoWorkbookRun(second, adapter))
    expect(await readWorkbook(rate, adapter)).toBe(2)
    await done(
      run(adapter, {}, (workbook) => workbook.addOp({ kind: 'insertRows', sheetName: 'S', start: 0, count: 1 })),
    )
    expect(await readWorkbook(rate, adapter)).toBe(2)
  })
})

describe('tables and names', () => {
  const data = {
    sheets: {
      S: salesRows,
      T: [
        ['Id', 'Qty'],
        [1, 2],
      ],
      U: [['Id', 'Qty']],
    },
    tables: [salesTable],
    names: { Vat: '0.2', Twice: 'Vat*2', Quantities: 'Sales[Qty]', Alias: 'Quantities', Column: 'T!$B:$B' },
  }

  it('name the cause when they do not resolve', async () => {
    const adapter = await embedded(data)
    const sales = findTable({ name: 'Sales' })
    await fails(
      readWorkbook(sales.column('Amout'), adapter),
      'ref_not_found',
      /^No column "Amout" in table Sales. Did you mean "Amount"\?$/,
    )
    await fails(readWorkbook(findTable({ name: 'Sale' }), adapter), 'ref_not_found', 'Did you mean "Sales"')
    await fails(readWorkbook(findTable({ name: 'Sales', sheetName: 'T' }), adapter), 'ref_not_found', 'is on sheet S')
    await fails(readWorkbook(findTable({ headers: ['Id', 'Prise'] }), adapter), 'ref_not_found', 'Did you mean "Price"')
    await fails(readWorkbook(findName('Vta'), adapter), 'ref_not_found', 'Did you mean "Vat"')
    await fails(readWorkbook(findName('Twice'), adapter), 'invalid_target', /=Vat\*2/)
    await fails(
      readWorkbook(findTable({ headers: ['Id', 'Qty'] }), await embedded({ sheets: data.sheets })),
      'ambiguous_ref',
      /S!A1:E1, T!A1:B1, U!A1:B1/,
    )
  })

  it('may be constants, table columns, other names or whole columns', async () => {
    const adapter = await embedded(data)
    const [vat, alias, column] = [findName('Vat'), findName('Alias'), findName('Column')]
    expect(await readWorkbook([vat, alias, column], adapter)).toEqual([0.2, [[2], [3], [5]], [['Qty'], [2]]])
    await refused(
      run(adapter, vat, (workbook) => workbook.writeValue(vat, 1)),
      'invalid_target',
    )
    await done(run(adapter, vat, ({ check }) => [check.valueEquals(vat, 0.2), check.noFormulaErrors(vat)]))
  })

  it('are found by sheet alone, and by name and headers on an engine with no tables', async () => {
    const rows = find.rows({ sheetName: 'T', where: { column: 'Id', op: 'eq', value: 1 } })
    expect(await readWorkbook([rows, findTable({ sheetName: 'T' }).column('Qty')], await embedded(data))).toEqual([
      [[1, 2]],
      [[2]],
    ])
    const named = findTable({ name: 'Sales', headers: ['Status'] }).column('Id')
    expect(await readWorkbook(named, await hyperformula({ sheets: data.sheets }))).toEqual([[1], [2], [3]])
  })
})

describe('row filters', () => {
  const table = findTable({ headers: ['Key', 'N'] })
  const where = (op: any, value: any) => find.rows({ table, where: { column: 'Key', op, value } }).column('N')
  const book = (...keys: any[]) => embedded({ sheets: { S: [['Key', 'N'], ...keys.map((key, i) => [key, i])] } })

  it.each<[string, unknown, number[]]>([
    ['eq', 'ab', [0]],
    ['eq', null, [4]],
    ['eq', true, [6]],
    ['neq', 'ab', [1, 2, 3, 4, 6]],
    ['contains', 'b', [0, 1]],
    ['startsWith', 'a', [0]],
    ['gt', 5, [3]],
    ['lte', 5, [2]],
    ['lt', 'a', [1]],
  ])('%s %j', async (op, value, expected) => {
    const adapter = await book('ab', 'Ab', 5, 7, null, f('1/0'), true)
    expect((await readWorkbook(where(op, value), adapter)).flat()).toEqual(expected)
  })

  it('do not silently miss numbers stored as text, or the reverse', async () => {
    await fails(
      readWorkbook(where('eq', 7), await book('5', ' 7')),
      'filter_type_mismatch',
      /S!A3 holds the text " 7".*Filter with a string/,
    )
    await fails(readWorkbook(where('gt', 1000), await book('1,200')), 'filter_type_mismatch', 'S!A2')
    await fails(readWorkbook(where('eq', '7'), await book(7)), 'filter_type_mismatch', /S!A2 holds the number 7/)
    await fails(readWorkbook(where('gte', '2024-01-01'), await book(45400)), 'filter_type_mismatch', 'S!A2')
    const some = where('eq', 7)
    const result = await done(run(await book(7, '7'), some, (workbook) => workbook.writeValue(some, 1)))
    expect(result.warnings).toMatchObject([{ code: 'filter_type_mismatch', address: 'A3' }])
  })

  it('that match nothing change nothing, say so, and prove nothing', async () => {
    const [adapter, none] = [await book(1), where('eq', 2)]
    expect((await done(run(adapter, none, (workbook) => workbook.writeValue(none, 9)))).warnings).toMatchObject([
      { code: 'no_rows' },
    ])
    expect(await values(adapter, 'B2')).toEqual([[0]])
    await failed(
      run(adapter, none, ({ check }) => check.exists(none)),
      'check_failed',
    )
    await failed(
      run(adapter, none, ({ check }) => check.valueEquals(none, 9)),
      'value_mismatch',
      'has no cells',
    )
  })
})
