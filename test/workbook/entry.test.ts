import { createWorkbook } from 'sheetplan/workbook'
import { describe, expect, it } from 'vitest'
import { runOps } from './edit.js'

const small = () => createWorkbook({ sheets: { S: [[1], [2]] } })

describe('what Excel would have to repair', () => {
  it.each(['0.0"', '[Red0', '0;0;0;@;0', '0'.repeat(256)])('is refused in the number format %#', async (format) => {
    const result = await runOps(await small(), [{ kind: 'setCellFormat', sheetName: 'S', address: 'A1', format }])
    expect(result).toMatchObject({ status: 'failed', errors: [{ code: 'edit_refused' }] })
  })

  it('is refused in a name', async () => {
    await expect(createWorkbook({ sheets: { S: [[1]] }, names: { Rounded: 'ROUND(S!A1)' } })).rejects.toMatchObject({
      code: 'invalid_formula',
      message: expect.stringContaining('Rounded calls ROUND with 1 argument'),
    })
  })
})
