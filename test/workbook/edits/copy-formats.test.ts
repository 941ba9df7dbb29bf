import type { WorkbookOp } from 'sheetplan'
import { describe, expect, it } from 'vitest'
import { OpenDocument } from '../../../src/workbook/open-document.js'
import { XlsxDocument } from '../../../src/workbook/xlsx/document.js'
import { cellOp } from '../edit.js'
import { all, edit, insertRows, range, refusal } from './helpers.js'
import { notedWorkbook } from './noted-fixture.js'
import { richWorkbook } from './rich-fixture.js'

function paste(from: string, to: string, withExtras = false): WorkbookOp {
  const [source, target] = [from, to].map((text) => range(text.split('!')[1]!, text.split('!')[0]))
  return { kind: 'copyFormats', source: source!, range: target!, withExtras }
}
const OTHER = 'xl/worksheets/sheet2.xml'
const strings = (sheet: string | undefined) => all(sheet, /r="A\d" t="s"><v>(\d)/)

describe('copyFormats', () => {
  it('repeats styles, merges and rules on another sheet, and nothing else', async () => {
    const { parts, values } = await edit(notedWorkbook(), paste('S!A1:D1', 'O!A1:D2'))
    const sheet = parts[OTHER]
    expect(await values('O!A1:B2')).toEqual(['rich', 5, null, null])
    expect(all(sheet, /r="(\w+)" s="1"/)).toEqual(['B1', 'B2'])
    expect(all(sheet, /mergeCell ref="([^"]*)"/)).toEqual(['C1:D1', 'C2:D2'])
    expect(all(sheet, /sqref="([^"]*)"/)).toEqual(['B1:B2', 'B1:B2', 'A1:A2'])
    expect(sheet).not.toMatch(/hyperlink|legacyDrawing/)
  })

  it('shifts relative references, and cuts the old rules out', async () => {
    const { sheet } = await edit(notedWorkbook(), [paste('S!A1', 'S!B3'), paste('S!A3', 'S!A1')])
    expect(all(sheet, /sqref="([^"]*)"/)).toEqual(['B1', 'B1:B2', 'A2 B3'])
    expect(sheet).toContain('<formula1>B2&gt;0<')
  })

  it('gives a ranking a rule of its own, so that the source looks as it did', async () => {
    const { sheet } = await edit(notedWorkbook(), paste('S!B1:B3', 'S!F2:F4'))
    expect(all(sheet, /conditionalFormatting sqref="([^"]*)"/)).toEqual(['B1', 'B1:B3', 'F2', 'F2:F4'])
    expect(all(sheet, /priority="(\d)"/)).toEqual(['1', '2', '3', '4'])
    expect(sheet).toContain('F2&gt;L2')
  })

  it('takes a rule of the newer format to a sheet that has none', async () => {
    const { parts } = await edit(richWorkbook(), paste('Other!F1', 'Pivot!C3:C4'))
    expect(parts['xl/worksheets/sheet3.xml']).toMatch(
      /<ext [^>]*xmlns:x14.*count="1".*S!\$A\$2:\$A\$4.*<xm:sqref>C3:C4</,
    )
  })

  it('reads all of the source before it writes over part of it', async () => {
    const { sheet, parts } = await edit(notedWorkbook(), paste('S!A1:D2', 'S!A2:D3', true))
    expect(all(sheet, /r="(\w+)" s="1"/)).toEqual(['B1', 'B2'])
    expect(all(sheet, /hyperlink ref="(\w+)"/)).toEqual(['A1', 'A2'])
    expect(all(parts['xl/comments1.xml'], /ref="(\w+)"/)).toEqual(['B1', 'B2'])
    expect(strings(sheet)).toEqual(['0', '0', '2'])
  })

  it('brings notes, threads, links and rich text to a sheet that has none', async () => {
    const { parts } = await edit(notedWorkbook(), [paste('S!A1:B1', 'O!A1:B2', true), insertRows(0, 1, 'O')])
    expect(parts[OTHER]).toContain('<c r="A2" t="s"><v>0</v></c>')
    expect(all(parts[OTHER], /hyperlink ref="(\w+)"/)).toEqual(['A2', 'A3'])
    expect(parts['xl/worksheets/_rels/sheet2.xml.rels']).toContain(
      'Target="https://example.com/a" TargetMode="External"',
    )
    const threads = all(parts['xl/threadedComments/thread2.xml'], / id="([^"]*)"/)
    expect(new Set(threads).size).toBe(2)
    expect(all(parts['xl/comments2.xml'], /<author>tc=([^<]*)/)).toEqual(threads)
    expect(all(parts['xl/drawings/vmlDrawing2.vml'], /(?:data="|_s)(\d+)/)).toEqual(['2', '2049', '2050'])
  })

  it('takes them away where the source has none', async () => {
    const { sheet, parts } = await edit(notedWorkbook(), paste('O!A1:B1', 'S!A1:B1', true))
    expect(strings(sheet)[0]).not.toBe('0')
    expect(sheet).not.toMatch(/hyperlink|legacyDrawing/)
    expect(Object.keys(parts).filter((name) => /comment|vml/i.test(name))).toEqual([])
  })

  it('passes pasted rich text on, and drops it with the text', async () => {
    const ops = [paste('S!A1', 'O!A1', true), paste('O!A1', 'S!A2', true), cellOp('O', 'A1', 'other')]
    const { sheet, parts } = await edit(notedWorkbook(), ops)
    expect([strings(sheet), strings(parts[OTHER])]).toEqual([['0', '0', '2'], ['2']])
  })

  it('returns ops that bring back the formats and merges', async () => {
    const document = XlsxDocument.read(notedWorkbook())
    const sheet = document.book.layout.sheets[0]!
    const state = () => [sheet.merges.length, document.styles.numberFormat(sheet.shownStyle(0, 1))]
    await new OpenDocument(document, {}).withEditor((editor) => {
      const inverse = editor.apply([paste('S!A3:D3', 'S!A1:D1')])
      expect(state()).toEqual([0, null])
      editor.apply(inverse!)
      expect(state()).toEqual([1, '0.00'])
    })
  })

  it('refuses a merge that would hide content or be cut', async () => {
    const file = notedWorkbook()
    expect(await refusal(file, paste('S!C1:D1', 'S!A3:B3'))).toMatch(/^edit_refused.*hide the content of B3/)
    expect(await refusal(file, paste('S!A1', 'S!D1'))).toMatch(/^edit_refused.*part of the merge C1:D1/)
    expect(await refusal(file, paste('S!C1', 'S!F1'))).toMatch(/^edit_refused.*part of the merge C1:D1/)
    expect(await refusal(file, paste('S!A1:A2', 'S!F1:F3'))).toMatch(/^edit_refused.*whole number/)
  })
})
