import { describe, expect, it } from 'vitest'
import { cellOp, f } from '../edit.js'
import { chartDrawing, seriesValues, tablePart, xlsx } from '../fixtures.js'
import {
  all,
  deleteColumns,
  deleteRows,
  edit,
  insertColumns,
  insertRows,
  made,
  moveColumns,
  moveRows,
  range,
  refusal,
  upsertTable,
} from './helpers.js'

const TABLE = 'xl/tables/table1.xml'
const columns = ['Qty', 'Price', 'Total']
const refs = (table: string | undefined) => all(table, / ref="(.*?)"/)
const names = (table: string | undefined) => all(table, /<tableColumn .*?name="(.*?)"/)

/** T is at A1:C3, or with its totals at A1:C4. The sheet O holds `formulas` in its first row. */
function sales(formulas: string[] = [], totalsRow = false) {
  const rows = [columns, [1, 10, f('[@Qty]*[@Price]')], [2, 20, f('[@Qty]*[@Price]')]]
  return made({
    sheets: { S: totalsRow ? [...rows, ['Sum', null, f('SUBTOTAL(109,[Total])')]] : rows, O: [formulas.map(f)] },
    tables: [{ name: 'T', sheetName: 'S', range: totalsRow ? 'A1:C4' : 'A1:C3', totalsRow }],
  })
}

describe('rows of a table', () => {
  it('grows with its filter when a row is appended', async () => {
    const file = await made({
      sheets: { S: [['Qty', 'Note', null, f('SUM(T[Qty])')], [1], [2]] },
      tables: [{ name: 'T', sheetName: 'S', range: 'A1:B3' }],
    })
    const { parts, values } = await edit(file, [upsertTable('T', 'A1:B4', ['Qty', 'Note']), cellOp('S', 'A4', 4)])
    expect(refs(parts[TABLE])).toEqual(['A1:B4', 'A1:B4'])
    expect(await values('S!D1')).toEqual([7])
  })

  it('gives an inserted row the formula of a calculated column', async () => {
    const { formulas, values } = await edit(await sales(['SUM(T[Total])']), [
      insertRows(2),
      cellOp('S', 'A3', 3),
      cellOp('S', 'B3', 5),
    ])
    expect(await formulas('S!C3')).toEqual(await formulas('S!C2'))
    expect([await values('S!C3'), await values('O!A1')]).toEqual([[15], [65]])
  })

  it('calculates an inserted row that also takes formats', async () => {
    const format = { kind: 'setCellFormat', sheetName: 'S', address: 'C2', format: '0.00' } as const
    const { values } = await edit(await sales(['MIN(T[Total])']), [format, insertRows(2)])
    expect(await values('O!A1')).toEqual([0])
  })

  it('keeps its calculated columns while it is empty', async () => {
    const cleared = ['A2', 'B2', 'C2'].map((address) => cellOp('S', address, null))
    const { formulas } = await edit(await sales(), [deleteRows(2), ...cleared, insertRows(1)])
    expect((await edit(await sales(), [deleteRows(2), ...cleared])).parts[TABLE]).toContain('calculatedColumnFormula')
    expect(await formulas('S!C2')).toEqual(['T[@Qty]*T[@Price]'])
  })

  it('fills in the formula that the column has now', async () => {
    const { values } = await edit(await sales(), [
      cellOp('S', 'C2', f('A2+1')),
      cellOp('S', 'C3', f('A3+1')),
      insertRows(1),
    ])
    expect(await values('S!C2:C4')).toEqual([1, 2, 3])
  })

  it('keeps its totals row last', async () => {
    const { values, parts } = await edit(await sales([], true), [
      insertRows(3),
      cellOp('S', 'A4', 4),
      cellOp('S', 'B4', 1),
    ])
    expect(await values('S!C4:C5')).toEqual([4, 54])
    expect(refs(parts[TABLE])).toEqual(['A1:C5', 'A1:C4'])
  })

  it('takes along a chart over all of its data', async () => {
    const parts = [chartDrawing(seriesValues('S!$A$2:$A$3', [1, 2])), tablePart('T', 'A1:A3', ['Qty'])]
    const after = '<drawing r:id="rId1"/><tableParts count="1"><tablePart r:id="rId2"/></tableParts>'
    const file = xlsx({ sheets: { S: { rows: [['Qty'], [1], [2], [3]], parts, after } } })
    const chart = (await edit(file, upsertTable('T', 'A1:A4', ['Qty']))).parts['xl/charts/chart1.xml']
    expect(all(chart, /<c:[fv]>(.*?)</)).toEqual(['S!$A$2:$A$4', '1', '2', '3'])
  })

  it('spreads the validation of its last row to new rows', async () => {
    const validation = { range: range('A2:A3'), rule: { kind: 'list', values: [1, 2] } } as const
    const { sheet } = await edit(await sales(), [
      { kind: 'setDataValidation', validation },
      upsertTable('T', 'A1:C6', columns),
    ])
    expect(all(sheet, /sqref="(.*?)"/)).toEqual(['A2:A6'])
  })

  it('moves with the rows around it, and is not taken apart', async () => {
    const file = await sales([], true)
    expect(refs((await edit(file, moveRows(0, 4, 2))).parts[TABLE])).toEqual(['A3:C6', 'A3:C5'])
    expect(await refusal(file, deleteRows(0))).toContain('take the header row from the table "T" at A1:C4')
    expect(await refusal(file, moveRows(3, 1, 1))).toContain('take the totals row from')
    expect(await refusal(file, deleteRows(1, 2))).toContain('leave no data row in')
  })

  it('loses its totals row, keeps one blank row, or goes altogether', async () => {
    const file = await sales(['SUM(T[Qty])'], true)
    expect((await edit(file, deleteRows(3))).parts[TABLE]).not.toContain('totalsRowCount')
    expect(refs((await edit(file, deleteRows(1, 3))).parts[TABLE])).toEqual(['A1:C2', 'A1:C2'])
    const { parts, formulas } = await edit(file, deleteRows(0, 4))
    expect([parts[TABLE], await formulas('O!A1')]).toEqual([undefined, ['SUM(#REF!)']])
  })
})

describe('columns of a table', () => {
  it('names an inserted column', async () => {
    const { parts, values } = await edit(await sales(), insertColumns(1, 2))
    expect(names(parts[TABLE])).toEqual(['Qty', 'Column1', 'Column2', 'Price', 'Total'])
    expect(await values('S!B1:C1')).toEqual(['Column1', 'Column2'])
  })

  it('turns references to a deleted column into #REF!, and narrows those that span it', async () => {
    const { formulas } = await edit(await sales(['SUM(T[Qty])', 'SUM(T[[Qty]:[Price]])', '"T[Qty]"']), deleteColumns(0))
    expect(await formulas('O!A1:C1')).toEqual(['SUM(#REF!)', 'SUM(T[[Price]:[Price]])', '"T[Qty]"'])
    expect(await formulas('S!B2')).toEqual(['#REF!*T[@Price]'])
  })

  it('reorders its columns, but lets none out', async () => {
    const file = await sales()
    expect(names((await edit(file, moveColumns(0, 1, 2))).parts[TABLE])).toEqual(['Price', 'Total', 'Qty'])
    expect(await refusal(file, moveColumns(0, 1, 5))).toContain('move columns into or out of the table "T"')
  })

  it('renames a column when its header is written, and references follow', async () => {
    const { parts, formulas, values } = await edit(await sales(['SUM(T[qty])', 'SUM(T[Price])']), [
      cellOp('S', 'A1', 'No. #'),
      cellOp('S', 'B1', 2024),
    ])
    expect(names(parts[TABLE])).toEqual(['No. #', '2024', 'Total'])
    expect(parts[TABLE]).toContain("T[[#This Row],[No. '#]]*T[[#This Row],[2024]]")
    expect(await formulas('O!A1:B1')).toEqual(["SUM(T[No. '#])", 'SUM(T[2024])'])
    expect([await values('S!B1'), await values('O!A1:B1')]).toEqual([['2024'], [3, 30]])
  })

  it('swaps two headers in one run', async () => {
    const { formulas } = await edit(await sales(['SUM(T[Qty])']), [
      cellOp('S', 'A1', 'Price'),
      cellOp('S', 'B1', 'Qty'),
    ])
    expect(await formulas('O!A1')).toEqual(['SUM(T[Price])'])
  })

  it.each([
    [null, 'would have no name'],
    ['price', 'two of its columns would be named'],
    [f('1+1'), 'cannot be a formula'],
  ])('refuses the header %j', async (content, reason) => {
    expect(await refusal(await sales(), cellOp('S', 'A1', content))).toContain(reason)
  })

  it('records what is written into the totals row', async () => {
    const ops = [
      cellOp('S', 'A4', 'All'),
      cellOp('S', 'B4', f('SUBTOTAL(101,[Price])')),
      cellOp('S', 'C4', f('MAX([Total])')),
    ]
    const { parts } = await edit(await sales([], true), ops)
    expect(all(parts[TABLE], /totalsRow(?:Label="|Function="|Formula>)([^"<]+)/)).toEqual([
      'All',
      'average',
      'custom',
      'MAX(T[Total])',
    ])
  })
})

describe('creating and deleting tables', () => {
  const plain = xlsx({
    sheets: {
      S: {
        rows: [
          ['Qty', 2024],
          [1, 2],
        ],
        after: '<mergeCells count="1"><mergeCell ref="E1:F1"/></mergeCells>',
      },
    },
  })

  it('writes the headers as text', async () => {
    const { values } = await edit(plain, [
      upsertTable('T', 'A1:C2', ['Qty', '2024', 'Line\nbreak']),
      cellOp('S', 'A9', f('SUM(T[2024])')),
    ])
    expect([await values('S!A1:C1'), await values('S!A9')]).toEqual([['Qty', '2024', 'Line\nbreak'], [2]])
  })

  it.each([
    [upsertTable('T1', 'A1:A2', ['Qty']), 'reads as a cell address'],
    [upsertTable('T', 'A1:B2', ['Qty', 'Other']), 'would replace 2024 in S!B1'],
    [upsertTable('T', 'D1:E2', ['a', 'b']), 'would overlap the merge E1:F1'],
    [[upsertTable('T', 'A1:A2', ['Qty']), upsertTable('U', 'A2:A3', ['1'])], 'would overlap the table "T"'],
  ])('refuses %j', async (ops, reason) => {
    expect(await refusal(plain, ops)).toContain(reason)
  })

  it('turns references to a deleted table into ranges', async () => {
    const file = await sales(
      ['SUM(T[Qty])', 'ROWS(T)', 'COUNTA(T[#All])', 'T[[#Totals],[Total]]', 'LET(T,2,T*2)'],
      true,
    )
    const { formulas, values, sheet } = await edit(file, { kind: 'deleteTable', name: 't' })
    expect(await formulas('O!A1:E1')).toEqual([
      'SUM(S!$A$2:$A$3)',
      'ROWS(S!$A$2:$C$3)',
      'COUNTA(S!$A$1:$C$4)',
      'S!$C$4',
      'LET(T,2,T*2)',
    ])
    expect(await formulas('S!C2:C4')).toEqual(['S!$A2*S!$B2', 'S!$A3*S!$B3', 'SUBTOTAL(109,S!$C$2:$C$3)'])
    expect(await values('O!A1:E1')).toEqual([3, 2, 11, 50, 4])
    expect(sheet).not.toContain('tablePart')
  })
})
