import { describe, expect, it } from 'vitest'
import { differingParts, xlsx, type FixturePart } from '../fixtures.js'
import { all, deleteColumns, deleteRows, edit, insertColumns, insertRows, moveRows, refusal } from './helpers.js'
import { extension, richWorkbook } from './rich-fixture.js'

const rich = richWorkbook()
const corners = (markup: string | undefined) => all(markup, /<(?:col|row)>(\d+)</).join()

describe('all that points at cells', () => {
  it('follows a row and a column inserted above and left', async () => {
    const { sheet, parts, workbook, formulas } = await edit(rich, [insertRows(0), insertColumns(0)])
    for (const markup of [
      'ySplit="2" topLeftCell="A3"',
      'activeCell="C4" sqref="C4"',
      '<col min="3" max="4" width="20"',
      '<protectedRange sqref="C3:C5"',
      '<autoFilter ref="B2:D5"><filterColumn colId="1">',
      '<sortState ref="B3:D5"><sortCondition ref="C3:C5"/>',
      '<mergeCell ref="B7:C7"/>',
      'sqref="C3:C5"><cfRule type="expression" priority="1"><formula>C3&gt;$D$7<',
      'sqref="B3"><formula1>$B$4:$B$5<',
      '<hyperlink ref="B4" location="S!D7"/>',
      '<brk id="4"',
      '<ignoredError sqref="D4"',
      '<xm:f>S!C3:C5</xm:f><xm:sqref>E4<',
    ]) {
      expect(sheet).toContain(markup)
    }
    expect(corners(sheet)).toBe('5,7,6,8')
    expect(corners(parts['xl/drawings/drawing1.xml'])).toBe('7,2,13,15')
    expect(parts['xl/drawings/vmlDrawing1.vml']).toMatch(
      /3, 15, 2, 10, 5, 15, 6, 4.*Row>3<.*Column>2<.*5, 5, 7, 5, 6, 5, 8, 5.*\$C\$5/,
    )
    for (const [part, markup] of Object.entries({
      comments1: 'ref="C4"',
      'threadedComments/thread1': 'ref="C4"',
      'ctrlProps/ctrlProp1': 'fmlaLink="$C$5"',
      'charts/chart1': 'S!$C$3:$C$5',
      'charts/chartEx1': 'S!$C$3:$C$5',
      'pivotCache/pivotCacheDefinition1': 'ref="C2:C5" sheet="S"',
      'tables/table1': '*S!$C$4<',
      'worksheets/sheet2': '<xm:f>S!$B$3:$B$5</xm:f></x14:formula1><xm:sqref>F1:F5<',
    })) {
      expect(parts[`xl/${part}.xml`]).toContain(markup)
    }
    expect(all(workbook, /<definedName .*?>(.*?)</)).toEqual(['S!$C$3:$C$5', 'S!$2:$2', 'Other!$A$1:$B$4'])
    expect(await formulas('Other!D2')).toEqual(['S!C5'])
  })

  it('goes with a deleted row, and so do parts that are left empty', async () => {
    const { sheet, parts } = await edit(rich, deleteRows(2))
    expect(sheet).not.toMatch(/hyperlink|ignoredError|sparkline|extLst/)
    expect(Object.keys(parts).filter((name) => /comment/i.test(name))).toEqual([])
    expect(all(parts['xl/drawings/vmlDrawing1.vml'], /ObjectType="(\w+)"/)).toEqual(['Checkbox'])
    expect(corners(parts['xl/drawings/drawing1.xml'])).toBe('6,1,12,13')
    expect(all(parts['xl/charts/chart1.xml'], /<c:[fv]>(.*?)</)).toEqual(['S!$B$2:$B$3', '1', '3'])
    expect(parts['xl/tables/table1.xml']).toContain('*S!#REF!<')
  })

  it('is left byte for byte by an edit past it', async () => {
    const { bytes } = await edit(rich, [insertRows(100), deleteColumns(30)])
    expect(differingParts(rich, bytes)).toEqual([])
  })

  it('drops the filter and the freeze with the header row', async () => {
    const { sheet } = await edit(rich, deleteRows(0))
    expect(sheet).not.toMatch(/autoFilter|pane/)
  })

  it("keeps a filter's criteria on their column", async () => {
    expect((await edit(rich, insertColumns(1))).sheet).toContain('<autoFilter ref="A1:D4"><filterColumn colId="2">')
  })
})

describe('pivots', () => {
  it('move whole, and go with their caches when all of their rows do', async () => {
    expect((await edit(rich, insertRows(0, 2, 'Pivot'))).parts['xl/pivotTables/pivotTable1.xml']).toContain(
      'ref="A3:A4"',
    )
    const { parts, workbook } = await edit(rich, deleteRows(0, 2, 'Pivot'))
    expect([...Object.keys(parts), workbook].filter((text) => /pivot(Cache|Table)/.test(text))).toEqual([])
  })

  it('are not cut, and do not lose all of their source', async () => {
    expect(await refusal(rich, insertRows(1, 1, 'Pivot'))).toContain('part of the pivot table "Totals" at A1:A2')
    expect(await refusal(rich, deleteColumns(1))).toContain('S!B1:B4: it is the source of a pivot table')
  })
})

describe('conditional formats and validations', () => {
  const rule = (formula: string, priority = 1) =>
    `<cfRule type="expression" priority="${priority}"><formula>${formula}</formula></cfRule>`
  const withRules = (sqref: string, rules: string) =>
    xlsx({ sheets: { S: { after: `<conditionalFormatting sqref="${sqref}">${rules}</conditionalFormatting>` } } })
  const rulesIn = (sheet: string) =>
    all(sheet, /<conditionalFormatting (.*?)<\/conditionalFormatting>/).map((text) =>
      all(text, /(?:sqref="|<formula>|priority=")([^"<]*)/).join(' | '),
    )

  it('cover A3 and not A2 once a row is inserted above', async () => {
    const validation =
      '<dataValidations count="1"><dataValidation type="list" sqref="A2"><formula1>"a,b"</formula1></dataValidation></dataValidations>'
    const after = `<conditionalFormatting sqref="A2">${rule('A2=1')}</conditionalFormatting>${validation}`
    const { sheet } = await edit(xlsx({ sheets: { S: { after } } }), insertRows(0))
    expect(all(sheet, /sqref="(.*?)"/)).toEqual(['A3', 'A3'])
    expect(sheet).toContain('<formula>A3=1<')
  })

  it.each([
    ['a new corner', 'B2:B9', '$A2=1', deleteRows(0, 3), ['B1:B6 | 1 | $A1=1']],
    ['a row inserted just below', 'B2:B9', 'B2=1', insertRows(9), ['B2:B10 | 1 | B2=1']],
    ['a row moved out', 'B2:B4', 'B2=1', moveRows(1, 1, 9), ['B2:B3 B10 | 1 | B2=1']],
    ['a whole column', 'B1:B1048576', 'B1=1', insertRows(0), ['B1:B1048576 | 1 | B1=1']],
    ['a deleted column that they read', 'B2:B9', 'A2=1', deleteColumns(0), ['A2:A9 | 1 | #REF!=1']],
    [
      'a cut between a cell and the one it reads',
      'A2:A5',
      'A2=A1',
      insertRows(3),
      ['A2:A4 A6 | 1 | A2=A1', 'A5 | 2 | A5=A3'],
    ],
  ])('follow %s', async (_, sqref, formula, op, expected) => {
    expect(rulesIn((await edit(withRules(sqref, rule(formula)), op)).sheet)).toEqual(expected)
  })

  it('keep a ranking whole while a rule beside it comes apart', async () => {
    const { sheet } = await edit(
      withRules('A2:A5', `${rule('A2=A1')}<cfRule type="top10" rank="1" priority="2"/>`),
      insertRows(3),
    )
    expect(rulesIn(sheet)).toEqual(['A2:A4 A6 | 1 | A2=A1', 'A5 | 2 | A5=A3', 'A2:A6 | 3'])
  })

  it('follow in their extended form, and go with their cells', async () => {
    const format =
      '<x14:conditionalFormatting><x14:cfRule type="expression" priority="1"><xm:f>O!A2=B2</xm:f></x14:cfRule><xm:sqref>B2:B3</xm:sqref></x14:conditionalFormatting>'
    const after = `<extLst>${extension(`<x14:conditionalFormattings>${format}</x14:conditionalFormattings>`)}</extLst>`
    const file = xlsx({ sheets: { S: { after }, O: [] } })
    expect((await edit(file, [insertRows(0), insertColumns(0, 1, 'O')])).sheet).toContain(
      'O!B2=B3</xm:f></x14:cfRule><xm:sqref>B3:B4<',
    )
    expect((await edit(file, deleteColumns(1))).sheet).not.toContain('extLst')
  })
})

describe('other parts', () => {
  const part = (name: string, kind: string, content: string): FixturePart => ({
    name,
    kind,
    contentType: 'application/x',
    content,
  })

  it('reads a VML drawing that is not well-formed', async () => {
    const content =
      '<xml><shape><div>a<br>b</div><ClientData ObjectType="Button"><Anchor>0, 0, 0, 0, 1, 0, 1, 0</Anchor></ClientData></shape></xml>'
    const file = xlsx({
      sheets: {
        S: { after: '<legacyDrawing r:id="rId1"/>', parts: [part('xl/drawings/v.vml', 'vmlDrawing', content)] },
      },
    })
    expect((await edit(file, insertRows(0))).parts['xl/drawings/v.vml']).toContain('0, 0, 1, 0, 1, 0, 2, 0')
  })

  it('finds the VML drawing of a strict file, which is among alternatives', async () => {
    const content =
      '<xml><shape><ClientData ObjectType="Note"><Row>0</Row><Column>0</Column></ClientData></shape></xml>'
    const after =
      '<mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" xmlns:v="urn:schemas-microsoft-com:vml">' +
      '<mc:Choice Requires="v"><legacyDrawing r:id="rId1"/></mc:Choice></mc:AlternateContent>'
    const file = xlsx({ sheets: { S: { after, parts: [part('xl/drawings/v.vml', 'vmlDrawing', content)] } } })
    expect((await edit(file, insertRows(0))).parts['xl/drawings/v.vml']).toContain('<Row>1</Row>')
  })

  it('warns that macros do not follow', async () => {
    const file = xlsx({ sheets: { S: [[1]] }, parts: [part('xl/vbaProject.bin', 'vbaProject', 'code')] })
    expect((await edit(file, [insertRows(0), insertRows(0)])).warnings).toEqual(['macros_not_updated'])
  })

  it('refuses a workbook with tracked changes', async () => {
    const file = xlsx({
      sheets: { S: [[1]] },
      parts: [part('xl/revisions/headers.xml', 'revisionHeaders', '<headers/>')],
    })
    expect(await refusal(file, insertRows(0))).toContain('tracked changes')
  })
})
