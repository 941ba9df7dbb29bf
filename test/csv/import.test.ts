import { undoWorkbookRun } from 'sheetplan'
import { exportCsv, importCsv, type ImportCsvOptions } from 'sheetplan/csv'
import { createWorkbook } from 'sheetplan/workbook'
import { describe, expect, it } from 'vitest'
import { orders, tableOf } from './fixtures.js'

const table = 'Data'

describe('importing', () => {
  it('appends to a plain list, whose formulas and total follow, and can be undone', async () => {
    const rows = [
      ['Item', 'Qty', 'Double'],
      ['Pen', 1, { formula: 'B2*2' }],
      ['Ink', 2, { formula: 'B3*2' }],
      ['Total', null, { formula: 'SUM(C2:C3)' }],
    ]
    const book = await createWorkbook({ sheets: { Stock: rows } })
    const result = await importCsv(book.adapter, 'Item,Qty,Double\nPad,4,999', { table: 'Stock' })
    expect(await book.read('Stock!C4:C5')).toEqual([[8], [14]])
    await undoWorkbookRun(result, book.adapter)
    expect(await book.read('Stock!C4:C5')).toEqual([[6], [null]])
  })

  it('updates by key, clears for an empty field and keeps the columns that the file lacks', async () => {
    const book = await orders()
    await importCsv(book.adapter, 'code,qty,paid\n001,4,\n1,5,no', { table, key: 'code' })
    expect(await book.records(table)).toMatchObject([
      { Code: '001', Customer: 'Acme', Qty: 4, Paid: null, Amount: 12.6 },
      { Code: '1', Customer: null, Qty: 5, Paid: false },
    ])
  })

  it('changes nothing for a file with no records, unless it replaces', async () => {
    const book = await orders()
    await importCsv(book.adapter, 'Code,Qty\n', { table })
    expect(await book.records(table)).toHaveLength(1)
    await importCsv(book.adapter, 'Code,Qty\n', { table, replace: true })
    expect(await book.records(table)).toEqual([])
  })

  it('types an empty table by its formats, and then by what is unambiguous', async () => {
    const book = await tableOf([['Text', 'Day', 'Zip', 'Qty', 'When', 'Flag']], ['@', 'd mmm yy'])
    const csv = 'Text,Day,Zip,Qty,When,Flag\n12,20240115,90210,1.5,2024-01-15,true\n13,,02134,n/a,,no'
    await importCsv(book.adapter, csv, { table })
    const date = { date: '2024-01-15' }
    expect((await book.records(table)).map(Object.values)).toEqual([
      ['12', date, '90210', 1.5, date, true],
      ['13', null, '02134', 'n/a', null, 'no'],
    ])
  })

  it('writes the values of a column whose formulas are typed sums', async () => {
    const sum = { formula: '10+5' }
    const book = await tableOf([
      ['Item', 'Cost'],
      ['a', sum],
      ['b', sum],
    ])
    await importCsv(book.adapter, 'Item,Cost\nc,7', { table })
    expect(await book.read('Sheet!B4')).toEqual([[7]])
  })

  it('writes the values of a column whose formulas are quoted text', async () => {
    const unit = { formula: '"Metre"' }
    const book = await tableOf([
      ['Item', 'Unit'],
      ['a', unit],
      ['b', unit],
    ])
    await importCsv(book.adapter, 'Item,Unit\nc,Piece', { table })
    expect(await book.read('Sheet!B4')).toEqual([['Piece']])
  })

  it('reads a time in a column of several kinds that has times', async () => {
    const book = await tableOf([
      ['Setting', 'Value'],
      ['Rate', 2],
      ['Opens', 0.25],
    ])
    await book.edit((workbook) => workbook.format('Sheet!B3', { numberFormat: 'h:mm' }))
    await importCsv(book.adapter, 'Setting,Value\nOpens,12:00', { table, key: 'Setting' })
    expect(await book.read('Sheet!B3')).toEqual([[0.5]])
  })

  it('refuses a list in which two columns have one header', async () => {
    const book = await createWorkbook({
      sheets: {
        List: [
          ['Item', 'Qty', 'Qty'],
          ['a', 1, 2],
        ],
      },
    })
    await expect(importCsv(book.adapter, 'Item,Qty\nb,3', { table: 'List' })).rejects.toThrow('header "Qty"')
  })

  it('takes evidence from a calculated column, and none from a column of text', async () => {
    const book = await orders()
    await expect(importCsv(book.adapter, 'Code;Qty\n1,5;1.234', { table })).rejects.toThrow('--decimal')
    await importCsv(book.adapter, 'Amount;Qty\n1,5;1.234', { table })
    expect(await book.read('Sheet!D3')).toEqual([[1234]])
  })

  it('passes over a repeated header and a separator that ends every row', async () => {
    const book = await orders()
    await importCsv(book.adapter, 'Code,Qty\n="007",1,\nCode,Qty\nTotal,2,', { table, replace: true })
    expect(await book.records(table)).toMatchObject([{ Code: '007' }, { Code: 'Total' }])
  })

  it.each<[string, string, string, Partial<ImportCsvOptions>?]>([
    ['', 'invalid_csv', 'empty'],
    ['Code,Qty\na,1\n"b,2\nc,3', 'invalid_csv', 'Line 3 opens a quote'],
    ['Code,Qty\na,1\nb', 'invalid_csv', 'Line 3 has 1 field,'],
    ['Code,Qty,Paid\na,1,\nb,1,200,', 'invalid_csv', 'Line 3 has 4 fields'],
    ['Code,Qty,qty\na,1,2', 'invalid_csv', 'twice'],
    ['a,1\nCode,Qty\nb,2', 'invalid_csv', 'Line 1 looks like a record'],
    ['Code,Qty\na,1\nb,2\nTotal,3', 'invalid_csv', 'Line 4 is a total'],
    ['Code,Custmer\na,b', 'unknown_column', 'Did you mean "Customer"?'],
    ['Code,,Qty\na,x,1', 'unknown_column', 'Line 2: field 2'],
    ['Code:Qty\na:1', 'unknown_column', '--separator'],
    ['Code,Qty\n"a\nb",1\nc,many', 'invalid_field', 'Line 4, column "Qty": "many"'],
    ['Qty\n=1+1', 'invalid_field', 'holds numbers'],
    ['Qty\n12345678901234567', 'invalid_field', '15 digits'],
    ['Code\n#N/A', 'invalid_field', 'error'],
    ['Paid\nmaybe', 'invalid_field', 'TRUE or FALSE'],
    ['Order date\n2023-02-29', 'invalid_field', 'holds dates'],
    ['Order date\n13/01/2024\n01/13/2024', 'invalid_field', '"13/01/2024" (line 2'],
    ['Code;Qty\na;1.5\nb;1,5', 'invalid_field', 'another decimal mark'],
    ['Qty\n1.5', 'invalid_field', '--decimal', { decimal: ',' }],
    ['Unit price\n$5\n€5', 'invalid_field', 'another currency'],
    ['Qty\n1.234', 'ambiguous_number', '"." for 1.234, or "," for 1234'],
    ['Discount\n5', 'ambiguous_number', '5%'],
    ['Qty\n5%', 'ambiguous_number', 'without %'],
    ['Order date\n03/04/2024', 'ambiguous_date', '"dmy" for 2024-04-03, or "mdy" for 2024-03-04'],
    ['Order date\n24-01-15', 'ambiguous_date', '"ymd" for 2024-01-15'],
    ['Order date\n15/01/45', 'ambiguous_date', 'four digits'],
    ['Order date\n2024-01-15T09:00:00+02:00', 'ambiguous_date', 'time zone'],
    ['Qty\n1', 'unknown_column', 'key', { key: 'Code' }],
    ['Qty\n1', 'invalid_option', 'not both', { key: 'Qty', replace: true }],
    ['Qty\n1', 'invalid_option', 'dateOrder', { dateOrder: 'DD/MM' as never }],
    ['Qty\n1', 'invalid_option', 'Did you mean "replace"?', { replce: true } as never],
    ['Qty\n1\n2', 'limit_exceeded', 'maxCells', { maxCells: 1 }],
  ])('refuses %j with %s, and writes nothing', async (csv, code, cause, options) => {
    const book = await orders()
    const before = await book.read('Sheet!A1:H5')
    await expect(importCsv(book.adapter, csv, { table, ...options })).rejects.toMatchObject({
      code,
      message: expect.stringContaining(cause),
    })
    expect(await book.read('Sheet!A1:H5')).toEqual(before)
  })
})

describe('exporting', () => {
  it('writes ISO dates, full numbers and results, and disarms formulas', async () => {
    const rows = [
      ['Text', 'Day', 'Value'],
      ['007', 45_306, { formula: '1/3' }],
      ['=1+1', 45_306.5, -5],
      ['a;=b', null, { formula: '1/0' }],
    ]
    const book = await tableOf(rows, [null, 'd/m/yy', '0.0'])
    expect(await exportCsv(book.adapter, table)).toBe(
      `Text,Day,Value\n"007",2024-01-15,0.3333333333333333\n'=1+1,2024-01-15T12:00:00,-5\n"a;=b",,#DIV/0!\n`,
    )
  })

  it('fails on an unproven cell', async () => {
    const book = await tableOf([
      ['Item', 'Value'],
      ['a', { formula: 'MYMACRO(1)' }],
    ])
    await expect(exportCsv(book.adapter, table)).rejects.toMatchObject({
      code: 'unproven_value',
      message: expect.stringContaining('Sheet!B2'),
    })
  })
})
