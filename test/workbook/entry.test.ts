import { createWorkbook } from 'sheetplan/workbook'
import { describe, expect, it } from 'vitest'
import { f, runOps, setCells } from './edit.js'

const small = () => createWorkbook({ sheets: { S: [[1], [2]] } })

describe('what Excel would have to repair', () => {
  it.each(['0.0"', '[Red0', '0;0;0;@;0', '0'.repeat(256)])('is refused in the number format %#', async (format) => {
    const result = await runOps(await small(), [{ kind: 'setCellFormat', sheetName: 'S', address: 'A1', format }])
    expect(result).toMatchObject({ status: 'failed', errors: [{ code: 'edit_refused' }] })
  })

  it.each([
    ['IF(TRUE,1,ROUND(A1))', 'calls ROUND with 1 argument'],
    ['SUMIFS(A1:A2,YEAR(A1:A2),2024)', 'gives SUMIFS values as argument 2'],
    ['COUNTIF(A1:A2*2,2)', 'gives COUNTIF values as argument 1'],
    ['SUBTOTAL(9,{1,2})', 'gives SUBTOTAL values as argument 2'],
    [`"${'x'.repeat(256)}"`, 'more than 255 characters'],
    [`${'ABS('.repeat(66)}1${')'.repeat(66)}`, 'nests more than'],
    ['{1,2;3}', 'uneven rows'],
    ['1E999', 'too large'],
    ['[@Qty]', 'is in no table'],
    ['TABLE(A1,)', 'what-if table'],
  ])('is refused in formula %#, and nothing is written', async (formula, reason) => {
    const book = await small()
    expect(await setCells(book, { A1: 5, C1: f(formula) })).toMatchObject({
      status: 'failed',
      errors: [{ code: 'invalid_formula', message: expect.stringContaining(reason) }],
    })
    expect(await book.read('A1:C1')).toEqual([[1, null, null]])
    await expect(createWorkbook({ sheets: { S: [[], [], [f(formula)]] } })).rejects.toThrow(reason)
  })

  it.each(['COUNTIF(INDEX(A1:B2,0,1),1)', 'COUNTIF(IF(TRUE,A1:A2),1)', 'ROW(TAKE(A1:A2,1))', 'N(TRUE)'])(
    'is not seen in %s',
    async (formula) => {
      expect((await setCells(await small(), { C1: f(formula) })).status).toBe('done')
    },
  )

  it('is refused in a name', async () => {
    await expect(createWorkbook({ sheets: { S: [[1]] }, names: { Rounded: 'ROUND(S!A1)' } })).rejects.toMatchObject({
      code: 'invalid_formula',
      message: expect.stringContaining('Rounded calls ROUND with 1 argument'),
    })
  })
})
