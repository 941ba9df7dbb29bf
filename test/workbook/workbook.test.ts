import { createWorkbook, openWorkbook } from 'sheetplan/workbook'
import { describe, expect, it } from 'vitest'
import { f, runOps, setCells } from './edit.js'
import { xlsx } from './fixtures.js'

describe('createWorkbook', () => {
  it('takes values, formulas, names and tables', async () => {
    const book = await createWorkbook({
      sheets: {
        'P&L': [['=1+1', '007', f('=Rate*SUM(Sales[Qty])'), { error: '#N/A' }]],
        Data: [['Qty', 'Twice'], [1, f('[@Qty]*2')], [2, f('[@Qty]*2')], [], [0.5]],
      },
      names: { Rate: 'Data!A5' },
      tables: [{ name: 'Sales', sheetName: 'Data', range: 'A1:B3' }],
    })
    for (const each of [book, await openWorkbook(await book.save())]) {
      expect(each.sheetNames).toEqual(['P&L', 'Data'])
      expect(await each.read("'P&L'!A1:E1")).toEqual([['=1+1', '007', 1.5, { error: '#N/A' }, null]])
      expect(await each.readFormulas("'P&L'!B1:C1")).toEqual([[null, 'Rate*SUM(Sales[Qty])']])
      expect(await each.read('Rate')).toEqual([[0.5]])
      expect(await each.read('Data!B:B')).toEqual([['Twice'], [2], [4]])
    }
  })

  it.each([
    [{ sheets: {} }, 'invalid_workbook_data', 'at least one sheet'],
    [{ sheets: { S: [[1, NaN]] } }, 'invalid_workbook_data', 'S!B1'],
    [{ sheets: { S: [[new Date(0)]] } }, 'invalid_workbook_data', 'a Date'],
    [{ sheets: { S: [], s: [] } }, 'invalid_workbook_data', 'case'],
    [{ sheets: { S: [[f('1+')]] } }, 'invalid_formula', 'S!A1'],
    [
      { sheets: { Sales: [['a']] }, tables: [{ name: 'T', sheetName: 'Slaes', range: 'A1:A2' }] },
      'sheet_not_found',
      '"Sales"',
    ],
  ])('refuses %j', async (data, code, named) => {
    await expect(createWorkbook(data as never)).rejects.toMatchObject({ code, message: expect.stringContaining(named) })
  })

  it('holds to maxFilledCells', async () => {
    await expect(createWorkbook({ sheets: { S: [[1, 2, 3]] } }, { maxFilledCells: 2 })).rejects.toThrow(
      'maxFilledCells',
    )
  })
})

describe('openWorkbook', () => {
  const bytes = xlsx({ sheets: { S: [[1]] } })

  it('takes a Buffer, an ArrayBuffer or a Blob, and keeps a copy of its own', async () => {
    const buffer = Buffer.from(bytes)
    const books = await Promise.all(
      [buffer, bytes.slice().buffer, new Blob([buffer])].map((file) => openWorkbook(file)),
    )
    buffer.fill(0)
    for (const book of books) expect(await book.save()).toEqual(bytes)
  })

  it('says what to do with a path', async () => {
    await expect(openWorkbook('loan.xlsx' as never)).rejects.toThrow('Read the file first')
  })
})

describe('writes that Excel would refuse', () => {
  const refusal = (code: string, named: string) => ({
    status: 'failed',
    errors: [{ code, message: expect.stringContaining(named) }],
  })

  it('refuses a locked cell unless protection is ignored', async () => {
    const bytes = xlsx({ sheets: { S: { rows: [[1]], after: '<sheetProtection sheet="1"/>' } } })
    expect(await setCells(await openWorkbook(bytes), { A1: 2 })).toMatchObject(refusal('protected_cell', 'S!A1'))
    expect((await setCells(await openWorkbook(bytes, { ignoreProtection: true }), { A1: 2 })).status).toBe('done')
  })

  it('refuses part of an array formula, but not all of it', async () => {
    const rows = [
      [1, { formula: 'A1:A2*2', v: 2, f: 't="array" ref="B1:B2"' }],
      [2, 4],
    ]
    const book = await openWorkbook(xlsx({ sheets: { S: rows } }))
    expect(await setCells(book, { B2: 0 })).toMatchObject(refusal('edit_refused', 'B1:B2'))
    await setCells(book, { A2: 5 })
    expect(await book.read('B1:B2')).toEqual([[2], [10]])
    await setCells(book, { B1: 7, B2: 8, A1: 0 })
    expect(await (await openWorkbook(await book.save())).read('B1:B2')).toEqual([[7], [8]])
  })

  it('refuses a value that a merge would hide, and text too long for a cell', async () => {
    const book = await createWorkbook({ sheets: { S: [['Title']] } })
    await runOps(book, [{ kind: 'mergeCells', range: { sheetName: 'S', startAddress: 'A1', endAddress: 'B1' } }])
    expect(await setCells(book, { B1: 1 })).toMatchObject(refusal('edit_refused', 'A1:B1'))
    expect(await setCells(book, { A2: 'x'.repeat(32_768) })).toMatchObject(refusal('edit_refused', '32767'))
  })
})
