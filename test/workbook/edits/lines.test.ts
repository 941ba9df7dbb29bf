import { openWorkbook } from 'sheetplan/workbook'
import { describe, expect, it } from 'vitest'
import { cellOp, f } from '../edit.js'
import { PLAIN_STYLES, xlsx } from '../fixtures.js'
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
  refusal,
} from './helpers.js'

describe('formulas', () => {
  it('keeps shared formulas right when a column is inserted before them', async () => {
    const shared = (v: number) => ({
      formula: v === 2 ? 'A1*2' : '',
      v,
      f: `t="shared" si="0"${v === 2 ? ' ref="B1:B3"' : ''}`,
    })
    const { formulas, values } = await edit(
      xlsx({ sheets: { S: [1, 2, 3].map((n) => [n, shared(n * 2)]) } }),
      insertColumns(0),
    )
    expect(await formulas('S!C1:C3')).toEqual(['B1*2', 'B2*2', 'B3*2'])
    expect(await values('S!A1:C3')).toEqual([null, 1, 2, null, 2, 4, null, 3, 6])
  })

  it('shrinks ranges around deleted rows, and turns references to them into #REF!', async () => {
    const file = await made({
      sheets: { S: [[1], [2], [4], [8]], O: [[f('SUM(S!A1:A4)'), f('S!A2'), f('S!$A$4'), f('A2')]] },
    })
    const { formulas, values } = await edit(file, [deleteRows(2), deleteRows(1)])
    expect(await formulas('O!A1:D1')).toEqual(['SUM(S!A1:A2)', 'S!#REF!', 'S!$A$2', 'A2'])
    expect(await values('O!A1:C1')).toEqual([9, { error: '#REF!' }, 8])
  })

  it('follows moved rows and columns', async () => {
    const file = await made({
      sheets: {
        S: [
          [1, 10],
          [2, 20],
          [3, 30],
          [f('A1&B3'), f('SUM(A1:A3)')],
        ],
      },
    })
    const { formulas, values } = await edit(file, [moveRows(0, 1, 2), moveColumns(1, 1, 0)])
    expect(await values('S!A1:B4')).toEqual([20, 2, 30, 3, 10, 1, 6, '130'])
    expect(await formulas('S!A4:B4')).toEqual(['SUM(B1:B3)', 'B3&A2'])
  })

  it('recalculates what depends on position', async () => {
    const { values } = await edit(await made({ sheets: { S: [[f('ROW()'), f('A1*10')]] } }), insertRows(0, 2))
    expect(await values('S!A3:B3')).toEqual([3, 30])
  })

  it('recalculates the users of a name that is relative to their cell', async () => {
    const after = '<definedNames><definedName name="Above">S!A1048576</definedName></definedNames>'
    const file = xlsx({ sheets: { S: [[5], [{ formula: 'Above+1', v: 6 }]] }, after })
    expect(await (await edit(file, insertRows(1))).values('S!A3')).toEqual([1])
  })

  it.each([
    'SUM(A1:INDEX(A4:A5,1))',
    'SUM(First:Last)',
    'SUMIF(O!A1:A4,">0",A1)',
    'SUM(OFFSET(A1,0,0,3))',
    'INDEX(A:A,3)',
    'FORMULATEXT(B9)',
    'SUM(S:O!A3)',
  ])('leaves no stale result of %s', async (formula) => {
    const rows = [[1, f(formula)], [2], [4], [8], [16], [], [], [], [null, f('A4')]]
    const file = await made({ sheets: { S: rows, O: [[1], [1], [1], [1]] }, names: { First: 'S!A1', Last: 'S!A4' } })
    const [before] = (await (await openWorkbook(file)).read('S!B1')).flat()
    // `edit` compares every result with a full recalculation.
    expect(await (await edit(file, deleteRows(1))).values('S!B1')).not.toEqual([before])
  })

  it('moves only the fixed edges of a name', async () => {
    const names =
      '<definedName name="Left">S!XFD1</definedName><definedName name="Rate">S!$B1</definedName><definedName name="Gone">S!$A$1</definedName>'
    const { workbook } = await edit(xlsx({ sheets: { S: [[1, 2]] }, after: `<definedNames>${names}</definedNames>` }), [
      deleteColumns(0),
      insertRows(0),
    ])
    expect(all(workbook, /<definedName .*?>(.*?)</)).toEqual(['S!XFD1', 'S!$A1', 'S!#REF!'])
  })
})

describe('arrays', () => {
  const array = xlsx({
    sheets: {
      S: [
        [1, { formula: 'A1:A2*2', v: 2, f: 't="array" ref="B1:B2"' }],
        [2, 4],
      ],
    },
  })

  it('moves an array formula whole, or deletes it whole', async () => {
    expect((await edit(array, insertRows(0))).sheet).toMatch(/ref="B2:B3"[^>]*>A2:A3\*2</)
    expect((await edit(array, deleteColumns(1))).sheet).not.toContain('array')
  })

  it.each([insertRows(1), deleteRows(0), moveRows(1, 1, 4), moveRows(4, 1, 1)])(
    'refuses to cut one: %j',
    async (op) => {
      expect(await refusal(array, op)).toMatch(/^edit_refused: .*part of the array formula B1:B2/)
    },
  )

  it('spills again after a cut, and leaves nothing of a spill whose formula is deleted', async () => {
    const file = await made({ sheets: { S: [[f('SEQUENCE(3)')]] } })
    expect(await (await edit(file, insertRows(1))).values('S!A1:A4')).toEqual([1, 2, 3, null])
    expect(await (await edit(file, deleteRows(1))).values('S!A1:A4')).toEqual([1, 2, 3, null])
    expect(await (await edit(file, deleteRows(0))).values('S!A1:A3')).toEqual([null, null, null])
  })

  it('moves a what-if table with its input, and does not part it from its edges', async () => {
    const table = { formula: '', v: 4, f: 't="dataTable" ref="B3:B4" dt2D="0" dtr="0" r1="A1"' }
    const file = xlsx({ sheets: { S: [[1], [null, { formula: 'A1*2', v: 2 }], [2, table], [3, 6]] } })
    expect(await refusal(file, insertRows(2))).toContain('what-if table B3:B4')
    const { sheet } = await edit(file, insertRows(0))
    expect(sheet).toMatch(/ref="B4:B5".*r1="A2"/)
  })
})

describe('merges', () => {
  const file = xlsx({
    sheets: { S: { rows: [[], ['Title']], after: '<mergeCells count="1"><mergeCell ref="A2:B2"/></mergeCells>' } },
  })

  it('moves a merge with its value', async () => {
    const { sheet, values } = await edit(file, insertRows(0))
    expect(all(sheet, /mergeCell ref="(.*?)"/)).toEqual(['A3:B3'])
    expect(await values('S!A2:B3')).toEqual([null, null, 'Title', null])
  })

  it('stretches one, drops one that shrinks to a cell, and refuses to move half of one', async () => {
    expect((await edit(file, insertColumns(1))).sheet).toContain('"A2:C2"/>')
    expect((await edit(file, deleteColumns(1))).sheet).not.toContain('mergeCell')
    expect(await refusal(file, moveColumns(1, 1, 3))).toContain('part of the merge A2:B2')
  })
})

describe('new lines', () => {
  const styles = PLAIN_STYLES.replace('<cellXfs count="1">', '<cellXfs count="2">').replace(
    '</cellXfs>',
    '<xf numFmtId="10"/></cellXfs>',
  )
  const file = xlsx({
    styles,
    sheets: {
      S: {
        before: '<cols><col min="1" max="1" width="30" customWidth="1" hidden="1"/></cols>',
        data: '<row r="1" ht="30" customHeight="1" hidden="1"><c r="A1" s="1"><v>1</v></c></row>',
      },
    },
  })

  it('take the formats of the line before, but are not hidden', async () => {
    const { sheet } = await edit(file, [insertRows(1), insertColumns(1)])
    expect(all(sheet, /<c r="(\w+)" s="1"/)).toEqual(['A1', 'B1', 'A2', 'B2'])
    expect(all(sheet, /<row r="2"(.*?)>/)).toEqual([' ht="30" customHeight="1"'])
    expect(all(sheet, /<col min="2"(.*?)\/>/)).toEqual([' max="2" width="30" customWidth="1"'])
  })

  it('take the sizes that the op gives', async () => {
    const { sheet } = await edit(file, {
      ...insertRows(0, 2),
      entries: [{ id: 'a', index: 1, size: 60, hidden: true }],
    })
    expect(all(sheet, /<row r="2"(.*?)\/?>/)).toEqual([' ht="45" customHeight="1" hidden="1"'])
  })

  it('can be written in the same run', async () => {
    const { values } = await edit(await made({ sheets: { S: [[1], [2], [f('SUM(A1:A2)')]] } }), [
      insertRows(1),
      cellOp('S', 'A2', 10),
    ])
    expect(await values('S!A1:A4')).toEqual([1, 10, 2, 13])
  })
})

describe('refusals', () => {
  it('names content that would be pushed off the grid', async () => {
    const file = xlsx({ sheets: { S: { data: '<row r="1048576"><c r="B1048576"><v>1</v></c></row>' } } })
    expect(await refusal(file, insertRows(0))).toContain('push the content of B1048576 off the sheet')
  })

  it('names a formula whose cells would be pushed off the grid', async () => {
    const file = await made({ sheets: { S: [[f('XFD1+1')]] } })
    expect(await refusal(file, insertColumns(0))).toContain('cells that S!A1 reads off the sheet')
  })

  it('honours what a protected sheet permits', async () => {
    const file = xlsx({
      sheets: { S: { rows: [[1]], after: '<sheetProtection sheet="1" insertRows="0" deleteRows="0"/>' } },
    })
    expect(await refusal(file, insertColumns(0))).toMatch(/^protected_cell: .*"S" is protected/)
    expect(await refusal(file, deleteRows(0))).toMatch(/^protected_cell: S!A1 is locked/)
    expect(await (await edit(file, insertRows(0))).values('S!A2')).toEqual([1])
    expect(await (await edit(file, insertColumns(0), { ignoreProtection: true })).values('S!B1')).toEqual([1])
  })

  it('leaves nothing of the ops before the one that is refused', async () => {
    const file = await made({ sheets: { S: [[1]] } })
    expect(await refusal(file, [insertRows(0), insertColumns(0, 16_383), insertColumns(0)])).toMatch(/^edit_refused/)
  })
})
