import fc from 'fast-check'
import type { WorkbookOp } from 'sheetplan'
import { createWorkbook, openWorkbook } from 'sheetplan/workbook'
import { describe, expect, it } from 'vitest'
import { formulaAfterSort } from '../../../src/formula/copying.js'
import { copyWrapping } from '../../../src/workbook/edits/references/relative.js'
import { isUnproven } from '../../../src/grid/values.js'
import { cellOp, f, runOps } from '../edit.js'
import { xlsx } from '../fixtures.js'
import { all, edit, insertRows, made, range, refusal } from './helpers.js'
import { notedWorkbook } from './noted-fixture.js'
import { richWorkbook } from './rich-fixture.js'

const sort = (area: string, order: number[], fixedColumns: number[] = [], sheetName = 'S'): WorkbookOp => ({
  kind: 'sortCells',
  range: range(area, sheetName),
  order,
  fixedColumns,
})

describe('sortCells', () => {
  it('moves each record with all that belongs to it', async () => {
    const { sheet, parts, values } = await edit(notedWorkbook(), sort('A1:D3', [1, 2, 0]))
    expect(await values('S!B1:B3')).toEqual([2, 3, 1])
    expect(all(sheet, /r="A\d" t="s"><v>(\d)/)).toEqual(['1', '2', '0'])
    expect(sheet).toMatch(/<row r="1" hidden="1">.*<row r="2">.*<row r="3" ht="30" customHeight="1">.*<c r="B3" s="1">/)
    expect(all(sheet, /<(?:mergeCell|hyperlink) ref="([^"]*)"/)).toEqual(['C3:D3', 'A3'])
    expect(all(sheet, /sqref="([^"]*)"/)).toEqual(['B3', 'B1:B3', 'A1 A3'])
    expect(all(sheet, /<formula1?>([^<]*)/)).toEqual(['B3&gt;H1', 'B1&gt;0'])
    expect(parts['xl/comments1.xml']).toContain('ref="B3"')
    expect(parts['xl/threadedComments/thread1.xml']).toContain('ref="B3"')
    expect(parts['xl/drawings/vmlDrawing1.vml']).toContain('2, 15, 2, 10, 4, 15, 6, 4</x:Anchor><x:Row>2<')
    expect(all(parts['xl/drawings/drawing1.xml'], /<row>(\d)/)).toEqual(['2', '2'])
  })

  it('finds rich text again after other edits, and after a second sort', async () => {
    const { sheet } = await edit(notedWorkbook(), [sort('A1:D3', [1, 2, 0]), insertRows(0), sort('A2:D4', [0, 2, 1])])
    expect(all(sheet, /r="A\d" t="s"><v>(\d)/)).toEqual(['1', '0', '2'])
  })

  it('leaves fixed columns and references from outside, and recalculates them', async () => {
    const rows = [
      [1, f('SUM(A$1:A1)'), null, f('A1')],
      [2, f('SUM(A$1:A2)')],
      [3, f('SUM(A$1:A3)')],
    ]
    const { values, formulas } = await edit(await made({ sheets: { S: rows } }), sort('A1:B3', [2, 1, 0], [1]))
    expect(await formulas('S!B1:B3')).toEqual(['SUM(A$1:A1)', 'SUM(A$1:A2)', 'SUM(A$1:A3)'])
    expect([await values('S!B1:B3'), await values('S!D1')]).toEqual([[3, 5, 6], [3]])
  })

  it('changes formulas just as formulaAfterSort does', async () => {
    const term = fc.constantFrom(
      'A2',
      '$A2',
      'A$2',
      'A1',
      'F2',
      'S!B2',
      'O!A2',
      'SUM(A2:B2)',
      'SUM(A$2:A2)',
      'SUM(A:A)',
    )
    const orders = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 })
    const property = fc.asyncProperty(term, term, orders, async (a, b, order) => {
      const texts = order.map((_, i) => copyWrapping(`${a}+${b}`, i, 0))
      const book = await createWorkbook({ sheets: { S: [[0], ...texts.map((text, i) => [i, 1, f(text)])], O: [[]] } })
      await runOps(book, [sort('A2:C5', order)])
      const list = { sheetName: 'S', top: 1, left: 0, bottom: 4, right: 2 }
      const expected = order.map((from) => formulaAfterSort(texts[from]!, list, (row) => order.indexOf(row - 1) + 1))
      const reopened = await openWorkbook(await book.save())
      expect((await reopened.readFormulas('S!C2:C5')).flat()).toEqual(expected)
      expect((await reopened.audit()).mismatches).toEqual([])
    })
    await fc.assert(property, { seed: 4, numRuns: 60 })
  })

  it('keeps the trust and the kind of a formula', async () => {
    const rows = [
      [1, { formula: 'A1*2', v: 99 }],
      [2, { formula: 'A2*3', v: 6, f: 't="array" ref="B2"' }],
    ]
    const { sheet, values } = await edit(xlsx({ sheets: { S: rows } }), sort('A1:B2', [1, 0]))
    expect((await values('S!B1:B2')).map((value) => (isUnproven(value) ? 'unproven' : value))).toEqual([6, 'unproven'])
    expect(sheet).toContain('<f t="array" ref="B1">A1*3</f>')
  })

  it('moves a spill that lies within its record', async () => {
    const file = await made({
      sheets: {
        S: [
          [1, f('SEQUENCE(1,2,A1)')],
          [5, 'x', 'y'],
        ],
      },
    })
    const { values } = await edit(file, sort('A1:C2', [1, 0]))
    expect(await values('S!A1:C2')).toEqual([5, 'x', 'y', 1, 1, 2])
  })

  it('tells charts and pivots, and keeps a calculated column', async () => {
    const { parts, warnings } = await edit(richWorkbook(), [
      sort('A2:C4', [2, 1, 0]),
      sort('A2:B3', [1, 0], [], 'Other'),
    ])
    expect(all(parts['xl/charts/chart1.xml'], /<c:v>(\d)/)).toEqual(['3', '2', '1'])
    expect(warnings).toEqual(expect.arrayContaining(['chart_refreshed', 'pivot_needs_refresh']))
    expect(parts['xl/tables/table1.xml']).toContain('<calculatedColumnFormula>T[[#This Row],[Qty]]*S!$B$3<')
  })

  it('doubts hidden rows that move past cells beside the range', async () => {
    const { warnings } = await edit(notedWorkbook(), sort('A1:A3', [1, 0, 2]))
    expect(warnings).toContain('cells_shifted')
  })

  it('refuses what it cannot keep whole', async () => {
    const file = richWorkbook()
    expect(await refusal(file, sort('A2:C4', [0, 0, 1]))).toMatch(/^edit_refused.*once/)
    expect(await refusal(file, sort('A2:C4', [0, 1]))).toMatch(/^edit_refused.*3 rows/)
    expect(await refusal(file, sort('A2:C3', [1, 0], [3]))).toMatch(/^edit_refused.*3 columns/)
    expect(await refusal(file, sort('B5:C6', [1, 0]))).toMatch(/^edit_refused.*merge A6:B6/)
    expect(await refusal(file, sort('A1:B2', [1, 0], [], 'Other'))).toMatch(/^edit_refused.*not records/)
    expect(await refusal(file, sort('A1:A2', [1, 0], [], 'Pivot'))).toMatch(/^edit_refused.*pivot/)
    const spilled = await made({ sheets: { S: [[f('SEQUENCE(2)')]] } })
    expect(await refusal(spilled, sort('A1:A2', [1, 0]))).toMatch(/^edit_refused.*spill/)
    const hiding = [cellOp('S', 'D3', 'x'), sort('A1:D3', [2, 1, 0], [3])]
    expect(await refusal(notedWorkbook(), hiding)).toMatch(/^edit_refused.*hide the content of D3/)
    const locked = xlsx({ sheets: { S: { rows: [[1], [2]], after: '<sheetProtection sheet="1" sort="0"/>' } } })
    expect(await refusal(locked, sort('A1:A2', [1, 0]))).toMatch(/^protected_cell/)
  })
})
