import { existsSync } from 'node:fs'
import { createWorkbook, openWorkbook } from 'sheetplan/workbook'
import { describe, expect, it } from 'vitest'
import { orders } from '../csv/fixtures.js'
import { makeSandbox } from './sandbox.js'

const { run, json, read, write, path } = await makeSandbox()
const open = async (name: string) => openWorkbook(await read(name))
const odd = await createWorkbook({
  sheets: {
    Odd: [
      ['Paid (1=yes)', 0],
      ['Tax', 1],
      ['Tax=VAT', 2],
      ['Note', 'a\x1b[31m\tb'],
      ['Macro', { formula: 'MYMACRO(1)' }],
    ],
    List: [
      ['Item', 'Value'],
      ['a', { formula: 'MYMACRO(1)' }],
    ],
  },
})
await write('odd.xlsx', await odd.save())
await write('orders.xlsx', await (await orders()).save())

describe('get', () => {
  it('prints one value alone, several after their targets, and a block as rows', async () => {
    expect(await run('get loan.xlsx Principal')).toEqual({ code: 0, stdout: '320000\n', stderr: '' })
    const { stdout } = await run('get orders.xlsx Sheet!C2 Sheet!A1:B2')
    expect(stdout).toBe('Sheet!C2\t2024-01-01\nSheet!A1:B2\nCode\tCustomer\n001\tAcme\n')
  })

  it('answers under other inputs, and leaves the file alone', async () => {
    const before = await read('loan.xlsx')
    const { stdout } = await run(['get', 'loan.xlsx', 'Monthly payment', '--set', 'Interest rate=5%', '--json'])
    expect(JSON.parse(stdout)).toEqual({ values: { 'Monthly payment': expect.closeTo(1717.83) } })
    expect(await read('loan.xlsx')).toEqual(before)
  })

  it('keeps errors off stdout, escapes control characters and fails on an unproven value', async () => {
    expect(await run('get loan.xlsx Principl')).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining('Principal'),
    })
    expect((await run('get odd.xlsx Note')).stdout).toBe('a\\u001b[31m\\tb\n')
    expect(await run('get odd.xlsx Macro')).toMatchObject({ code: 1, stdout: '#UNPROVEN!\n' })
  })
})

describe('set', () => {
  it('writes values as they are typed', async () => {
    const typed = ['Interest rate=5%', 'Principal=1,200', 'Loan!F1=2024-01-15', 'Loan!F2==IF(B3=1200,2,3)']
    const { code } = await run(['set', 'loan.xlsx', ...typed, "Loan!H1='007", 'Loan!H2=TRUE', '-o', 'set.xlsx'])
    expect(code).toBe(0)
    const book = await open('set.xlsx')
    expect(await book.read('Loan!B3:B4')).toEqual([[1200], [0.05]])
    expect((await book.read('Loan!F1:H2')).flat()).toEqual([45_306, null, '007', 2, null, true])
  })

  it('splits where the left side names a cell, and refuses if two splits do', async () => {
    await run(['set', 'odd.xlsx', 'Paid (1=yes)=1', 'Note=a=b', '-o', 'split.xlsx'])
    expect((await (await open('split.xlsx')).read('Odd!B1:B4')).flat()).toEqual([1, 1, 2, 'a=b'])
    expect(await json('set odd.xlsx Tax=VAT=3 --in-place')).toMatchObject({
      code: 1,
      errors: [{ code: 'ambiguous_ref' }],
    })
  })

  it.each([
    ['Loan!B4=5', 1, 'ambiguous_number'],
    ['Loan!F1=03/04/2024', 1, 'ambiguous_date'],
    ['Loan!B7=1', 1, 'formula_replaced'],
    ['Loan!B7=1 --accept formula_replaced --protect-formulas', 1, 'protected_formula'],
    ['Nowhere=1', 1, 'ref_not_found'],
    ['Principal', 2, 'bad_usage'],
    ['Principal=1 Principal=2', 2, 'bad_usage'],
    ['Principal=1 --in-place', 2, 'bad_usage'],
  ])('refuses %s, and writes nothing', async (args, exit, code) => {
    expect(await json(`set loan.xlsx ${args} -o no.xlsx`)).toMatchObject({ code: exit, errors: [{ code }] })
    expect(existsSync(path('no.xlsx'))).toBe(false)
  })

  it('lets accepted doubts pass, in place', async () => {
    await write('mine.xlsx', await read('loan.xlsx'))
    expect((await run('set mine.xlsx Loan!B7=1 --in-place')).stderr).toContain('add --accept formula_replaced.')
    const result = await json('set mine.xlsx Loan!B7=1 --in-place --accept formula_replaced --accept no_rows')
    expect(result).toMatchObject({ code: 0, status: 'done', output: 'mine.xlsx' })
    expect(await (await open('mine.xlsx')).readFormulas('Loan!B7')).toEqual([[null]])
  })
})

describe('import and export', () => {
  const header = 'Code,Customer,Order date,Qty,Unit price,Discount,Paid,Amount\n'

  it('names the flags that settle a file, and reads it with them', async () => {
    await write('in.csv', Buffer.from('CODE;Customer;Order date;Qty\r\n007;Wroc\xb3aw;03/04/2024;1.234\r\n', 'latin1'))
    let command = 'import in.csv orders.xlsx --table Data --replace -o imported.xlsx'
    for (const flag of ['--encoding windows-1250', '--date-order dmy', '--decimal ,']) {
      expect(await run(command)).toMatchObject({ code: 1, stderr: expect.stringContaining(flag.split(' ')[0]!) })
      expect(existsSync(path('imported.xlsx'))).toBe(false)
      command += ` ${flag}`
    }
    expect(await run(command)).toMatchObject({ code: 0, stdout: expect.stringContaining('Saved imported.xlsx') })
    expect((await run('export imported.xlsx Data')).stdout).toBe(`${header}"007",Wrocław,2024-04-03,1234,,,,0\n`)
  })

  it('updates by a key of two columns, and exports records as JSON', async () => {
    await write('keys.csv', 'Code\tCustomer\tQty\n001\tAcme\t4\n001\t=1+1\t5\n')
    await write('keyed.xlsx', await read('orders.xlsx'))
    const result = await json(
      'import keys.csv keyed.xlsx --table Data --key Code --key Customer --separator tab --in-place',
    )
    expect(result).toMatchObject({ code: 0, status: 'done', records: 2 })
    expect(JSON.parse((await run('export keyed.xlsx Data --json')).stdout)).toMatchObject([
      { Customer: 'Acme', Qty: 4, 'Order date': { date: '2024-01-01' } },
      { Customer: '=1+1', Qty: 5 },
    ])
  })

  it.each([
    ['import one.csv orders.xlsx --table Data --key Code --replace -o no.xlsx', 2, 'bad_usage'],
    ['import one.csv orders.xlsx --table Data -o one.csv', 2, 'bad_usage'],
    ['import none.csv orders.xlsx --table Data -o no.xlsx', 2, 'unreadable_file'],
    ['import one.csv orders.xlsx --table Data --encoding klingon -o no.xlsx', 2, 'invalid_option'],
    ['import one.csv orders.xlsx --table Dta -o no.xlsx', 1, 'ref_not_found'],
    ['export odd.xlsx List', 1, 'unproven_value'],
  ])('refuses %s', async (args, exit, code) => {
    await write('one.csv', 'Code\na\n')
    expect(await json(args)).toMatchObject({ code: exit, errors: [{ code }] })
    expect(existsSync(path('no.xlsx'))).toBe(false)
  })
})
