import type { WorkbookOp } from 'sheetplan'
import { openWorkbook } from 'sheetplan/workbook'
import { describe, expect, it } from 'vitest'
import { isUnproven } from '../../../src/grid/values.js'
import { cellOp, f, runOps } from '../edit.js'
import { partsOf, xlsx, zipFiles } from '../fixtures.js'
import { all, edit, insertRows, made, refusal } from './helpers.js'
import { notedWorkbook } from './noted-fixture.js'
import { otherPart, richWorkbook } from './rich-fixture.js'

const copy = (sheetName = 'S', newName = 'C 1', tableNames?: Record<string, string>): WorkbookOp => ({
  kind: 'copySheet',
  sheetName,
  newName,
  ...(tableNames && { tableNames }),
})
const names = (list: Record<string, string>) =>
  `<definedNames>${Object.entries(list)
    .map(([name, formula]) => `<definedName name="${name}">${formula}</definedName>`)
    .join('')}</definedNames>`

describe('copySheet', () => {
  it('copies all that is on a sheet, and points it at the copy', async () => {
    const file = richWorkbook()
    const { book, parts, workbook, values } = await edit(file, copy())
    expect(book.sheetNames).toEqual(['S', 'C 1', 'Other', 'Pivot'])
    expect(await values("'C 1'!A1:C6")).toEqual(await values('S!A1:C6'))
    const [original, twin] = [parts['xl/worksheets/sheet1.xml']!, parts['xl/worksheets/sheet4.xml']!]
    expect(original).toBe(partsOf(file)['xl/worksheets/sheet1.xml'])
    expect(twin.replace(/<dimension[^>]*>/, '')).toBe(
      original.replaceAll('S!', "'C 1'!").replace(/(location=")'C 1'/, `$1${all(twin, /location="([^!]*)/)[0]}`),
    )
    expect(twin).toMatch(/location="('|&apos;)C 1/)
    for (const chart of ['chart2', 'chartEx2']) expect(parts[`xl/charts/${chart}.xml`]).toContain("'C 1'!$B$2:$B$4")
    expect(workbook).toContain(`<definedName name="_xlnm.Print_Titles" localSheetId="1">'C 1'!$1:$1<`)
    expect(workbook).toContain('<definedName name="_xlnm.Print_Area" localSheetId="2">')
    expect(workbook).toContain('activeTab="3"')
  })

  it('gives names that lead to the sheet a twin, so that the copy reads its own inputs', async () => {
    const file = xlsx({
      after: names({ Rate: 'S!$A$1', Twice: 'Rate*2', Far: 'O!$A$1' }),
      sheets: { S: [[1, { formula: 'Twice+Far+S!A1', v: 13 }]], O: [[10, { formula: 'Twice', v: 2 }]] },
    })
    const { bytes, workbook } = await edit(file, copy())
    expect(all(workbook, /name="(\w+)" localSheetId/)).toEqual(['Rate', 'Twice'])
    const { values } = await edit(bytes, cellOp('C 1', 'A1', 5))
    expect([await values("'C 1'!B1"), await values('S!B1'), await values('O!B1')]).toEqual([[25], [13], [2]])
  })

  it('renames tables, and refuses names that are missing or taken', async () => {
    const file = richWorkbook()
    const { parts, formulas } = await edit(file, copy('Other', 'O2', { t: 'U' }))
    expect(parts['xl/tables/table2.xml']).toMatch(/id="2" name="U" displayName="U".*>U\[\[#This Row\],\[Qty\]\]\*S!/)
    expect(await formulas('O2!D3')).toEqual(['SUM(U[Cost])'])
    expect(await refusal(file, copy('Other'))).toMatch(/edit_refused.*"T" needs a name/)
    expect(await refusal(file, copy('Other', 'O2', { T: 'amounts' }))).toMatch(/edit_refused.*has that name/)
    expect(await refusal(file, copy('Other', 'O2', { T: 'Q1' }))).toMatch(/edit_refused.*cell address/)
    expect(await refusal(file, copy('S', 'other'))).toMatch(/edit_refused.*already a sheet/)
  })

  it('recalculates what depends on the place of a sheet', async () => {
    const file = await made({
      sheets: { S: [[3, f('SHEET()'), f('B1*10')]], O: [[4, f('SHEET()')]], Sum: [[f('SUM(S:O!A1)')]] },
    })
    const { values } = await edit(file, copy())
    expect([await values("'C 1'!B1:C1"), await values('O!B1'), await values('Sum!A1')]).toEqual([[2, 20], [3], [10]])
  })

  it('still tests a stored result, and keeps an unproven cell unproven', async () => {
    const book = await openWorkbook(
      xlsx({
        sheets: {
          S: [
            [1, { formula: 'A1*2', v: 99 }],
            [1, { formula: 'A2*3', v: 99 }],
          ],
        },
      }),
    )
    await runOps(book, [cellOp('S', 'A2', 2)])
    await runOps(book, [copy()])
    expect((await book.read("'C 1'!B1:B2")).flat().map(isUnproven)).toEqual([false, true])
    await runOps(book, [cellOp('C 1', 'A1', 2), cellOp('C 1', 'A2', 3)])
    expect((await book.read("'C 1'!B1:B2")).flat().map(isUnproven)).toEqual([true, true])
    expect(await book.read('S!B1')).toEqual([[99]])
  })

  it('copies a sheet that was edited, and a copy, and keeps the points of their charts right', async () => {
    const book = await openWorkbook(richWorkbook())
    const steps = [
      cellOp('S', 'B2', 7),
      insertRows(0),
      cellOp('S', 'H1', f('SEQUENCE(2)')),
      copy(),
      copy('C 1', 'D'),
      cellOp('D', 'B4', 8),
    ]
    for (const op of steps) expect((await runOps(book, [op])).status).toBe('done')
    const bytes = await book.save()
    const points = [1, 2, 3].map((n) => all(partsOf(bytes)[`xl/charts/chart${n}.xml`], /<c:v>(\d+)/).join())
    expect(points).toEqual(['7,2,3', '7,2,3', '7,8,3'])
    const reopened = await openWorkbook(bytes)
    expect([await reopened.read('D!C7'), await reopened.read('D!H1:H2')]).toEqual([[[36]], [[1], [2]]])
  })

  it('copies a pivot on the same cache, which goes out of date with the original', async () => {
    const book = await openWorkbook((await edit(richWorkbook(), copy('S', 'Spare'))).bytes)
    await runOps(book, [copy('Pivot')])
    expect(await book.read("'C 1'!A2")).toEqual([[6]])
    await runOps(book, [cellOp('S', 'B2', 7)])
    expect(isUnproven((await book.read("'C 1'!A2"))[0]![0])).toBe(true)
  })

  it('keeps rich text, and repeats no id, code name or selection', async () => {
    const { parts } = await edit(notedWorkbook(), copy())
    const twin = parts['xl/worksheets/sheet3.xml']!
    expect(twin).toContain('<c r="A1" t="s"><v>0</v></c>')
    expect(twin).not.toMatch(/codeName|tabSelected/)
    const [thread] = all(parts['xl/threadedComments/thread2.xml'], / id="([^"]*)"/)
    expect(parts['xl/threadedComments/thread1.xml']).not.toContain(thread)
    expect(parts['xl/comments2.xml']).toContain(`<author>tc=${thread}</author>`)
    expect(all(parts['xl/drawings/vmlDrawing2.vml'], /(?:data="|_s)(\d+)/)).toEqual(['2', '2049'])
  })

  it('gives new lists of relationships a content type in a file that has no default for them', async () => {
    const files = partsOf(notedWorkbook())
    const overrides = Object.keys(files)
      .filter((name) => name.endsWith('.rels'))
      .map(
        (name) =>
          `<Override PartName="/${name}" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>`,
      )
    const types = files['[Content_Types].xml']!.replace(/<Default Extension="rels"[^>]*>/, overrides.join(''))
    const { parts } = await edit(zipFiles({ ...files, '[Content_Types].xml': types }), copy())
    expect(parts['[Content_Types].xml']).toContain('"/xl/worksheets/_rels/sheet3.xml.rels"')
  })

  it('refuses a sheet with a part that cannot be copied', async () => {
    const file = xlsx({ sheets: { S: { parts: [otherPart('xl/slicers/slicer1.xml', 'slicer', '<slicers/>')] } } })
    expect(await refusal(file, copy())).toMatch(/edit_refused.*it has a slicer/)
  })
})
