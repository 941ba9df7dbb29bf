import ExcelJS from 'exceljs'
import { describe, expect, it } from 'vitest'
import { cellKey, parseArea } from '../../../src/grid/address.js'
import { cellError, UNPROVEN } from '../../../src/grid/values.js'
import { Flag } from '../../../src/workbook/store/flags.js'
import { Sheet } from '../../../src/workbook/store/sheet.js'
import { XlsxDocument } from '../../../src/workbook/xlsx/document.js'
import { readZip } from '../../../src/workbook/xlsx/zip/directory.js'
import { chartDrawing, differingParts, partsOf, seriesValues, sheetPart, xlsx, zipFiles } from '../fixtures.js'
import { cellsOf, firstSheet, put, rowsIn, saveChecked, setResult, SHEET, withRows } from './helpers.js'

describe('saving', () => {
  const bytes = xlsx({ sheets: { Sheet1: [[1, 'a', { formula: 'A1*2', v: 2 }]], Other: [[5]] } })

  it('gives the original bytes after edits that come to nothing', () => {
    const document = XlsxDocument.read(bytes)
    put(document, 'A1', 1)
    put(document, 'B1', 'a')
    put(document, 'C1', 2, 'A1*2')
    put(document, 'F9', null)
    document.sheetXml(firstSheet(document)).add('mergeCells').remove()
    expect(document.changedParts()).toEqual([])
    expect(document.save()).toBe(bytes)
  })

  it('copies the other entries without compressing them again', () => {
    const stored = zipFiles(partsOf(bytes), 0)
    const document = XlsxDocument.read(stored)
    put(document, 'A1', 2)
    const others = (file: Uint8Array) => readZip(file).filter(({ name }) => name !== SHEET)
    expect(others(document.save())).toEqual(others(stored))
  })

  it('is repeatable, and leaves an open checkpoint able to roll back', () => {
    const document = XlsxDocument.read(bytes)
    const rollBack = document.book.journal.checkpoint()
    put(document, 'D4', 'new')
    put(document, 'E4', UNPROVEN, 'SEQUENCE(2)', 'dynamic')
    const saved = saveChecked(document)
    expect(document.changedParts()).toEqual(differingParts(bytes, saved))
    expect(document.save()).toEqual(saved)
    put(document, 'A1', 9)
    expect(cellsOf(document.save())).toMatchObject({ A1: 9, D4: 'new' })
    rollBack()
    expect(document.save()).toBe(bytes)
  })

  it('makes a whole file of a blank document', async () => {
    const document = XlsxDocument.blank('1904')
    const sheets = ['P&L', 'First'].map((name) => new Sheet(document.book.journal, name))
    for (const sheet of sheets) document.addSheetPart(sheet, 0)
    document.book.changeLayout({ sheets: sheets.reverse() })
    put(document, 'B2', ' padded\n')
    const other = await new ExcelJS.Workbook().xlsx.load(saveChecked(document) as any)
    expect(other.worksheets.map(({ name }) => name)).toEqual(['First', 'P&L'])
    expect([other.properties.date1904, other.worksheets[0]!.getCell('B2').value]).toEqual([true, ' padded\n'])
  })

  it('removes with a sheet the parts that only it led to, and brings them back on a rollback', () => {
    const charted = { after: '<drawing r:id="rId1"/>', parts: [chartDrawing(seriesValues('B!$A$1', [1]))] }
    const original = xlsx({ sheets: { A: charted, B: [[1]] } })
    const document = XlsxDocument.read(original)
    const rollBack = document.book.journal.checkpoint()
    document.removeSheetPart(firstSheet(document))
    document.book.changeLayout({ sheets: document.book.layout.sheets.slice(1) })
    expect(JSON.stringify(partsOf(saveChecked(document)))).not.toMatch(/chart|drawing|sheet1/)
    rollBack()
    expect(document.save()).toBe(original)
  })
})

describe('saved cells', () => {
  it('keep what is not understood until their content is replaced', () => {
    const extension = '<extLst><ext uri="u"/></extLst>'
    const rich = '<is><r><rPr><b/></rPr><t>a</t></r></is>'
    const cell = (address: string) => `<c r="${address}" t="inlineStr" ph="1">${rich}${extension}</c>`
    const document = XlsxDocument.read(withRows(`<row r="1" thickBot="1">${cell('A1')}${cell('B1')}${extension}</row>`))
    const column = firstSheet(document).column(0)
    column.setStyle(0, document.styles.withNumberFormat(0, '@'))
    column.setFlags(0, Flag.Restyled)
    put(document, 'B1', 2)
    expect(rowsIn(saveChecked(document))).toBe(
      `<row r="1" thickBot="1">${cell('A1').replace(' t=', ' s="1" t=')}<c r="B1"><v>2</v></c>${extension}</row>`,
    )
  })

  it('widen the spans of their row and the dimension', () => {
    const document = XlsxDocument.read(
      withRows('<row r="2" spans="2:2"><c r="B2"><v>1</v></c></row>', { before: '<dimension ref="B2"/>' }),
    )
    put(document, 'D2', true)
    put(document, 'A1', cellError('#N/A'))
    const saved = saveChecked(document)
    expect(partsOf(saved)[SHEET]).toContain('<dimension ref="A1:D2"/>')
    expect(rowsIn(saved)).toBe(
      '<row r="1"><c r="A1" t="e"><v>#N/A</v></c></row><row r="2" spans="2:4"><c r="B2"><v>1</v></c><c r="D2" t="b"><v>1</v></c></row>',
    )
  })

  it('share the plain strings of the file, but not its rich ones', () => {
    const strings = ['<r><rPr><b/></rPr><t>rich</t></r>', '<t>plain</t>']
    const original = withRows(
      '<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="s"><v>1</v></c></row>',
      {},
      { strings },
    )
    const document = XlsxDocument.read(original)
    put(document, 'A2', 'plain')
    expect(document.changedParts()).toEqual([SHEET])
    for (const address of ['B2', 'C2']) put(document, address, 'rich')
    const saved = saveChecked(document)
    expect(rowsIn(saved)!.match(/(?<=<v>)\d/g)).toEqual(['0', '1', '1', '2', '2'])
    expect(partsOf(saved)['xl/sharedStrings.xml']).toMatch(
      /count="5" uniqueCount="3"><si><r>.*<si><t>rich<\/t><\/si><\/sst>/,
    )
  })

  it('carry awkward text, across the pieces in which a large part is written', () => {
    const document = XlsxDocument.read(withRows(''))
    const texts = ['_x0041_', 'a\r\nb\0', ' <&> ', '', '\ud83d', '😀'.repeat(16_000)]
    for (let row = 1; row <= 24; row++) {
      put(document, `A${row}`, texts[row % 6]! + 'x'.repeat(row >> 3))
      put(document, `B${row}`, texts[row % 6]!, `A${row}&"${texts[row % 5]}"`)
    }
    expect(cellsOf(saveChecked(document))).toEqual(cellsOf(document))
  })

  it('give edited rows their size and visibility', () => {
    const document = XlsxDocument.read(withRows('<row r="1" ht="30"/><row r="2" ht="40" customHeight="1" hidden="1"/>'))
    const lines = firstSheet(document).rowLines
    lines.set(0, { hidden: true, edited: true }).set(1, { edited: true }).set(3, { size: 9, edited: true })
    expect(rowsIn(saveChecked(document))).toBe(
      '<row r="1" ht="30" hidden="1"/><row r="2"/><row r="4" ht="9" customHeight="1"/>',
    )
  })
})

describe('saved formulas', () => {
  const member = (v: number) => ({ formula: '', f: 't="shared" si="0"', v })
  const chain = sheetPart('xl/calcChain.xml', 'calcChain', 'calcChain', '<c r="B1" i="1"/><c r="B2"/><c r="B3"/>')
  const shared = xlsx({
    parts: [chain],
    sheets: {
      Sheet1: [
        [1, { formula: 'A1*2', f: 't="shared" ref="B1:B3" si="0"', v: 2 }],
        [2, member(4)],
        [3, member(6)],
      ],
    },
  })
  const formulasIn = (bytes: Uint8Array) => rowsIn(bytes)!.match(/<f.*?<\/f>/g)

  it('stay shared, and keep the calculation chain, when results or one member change', () => {
    const document = XlsxDocument.read(shared)
    setResult(document, 'B1', 'text')
    put(document, 'B2', 9, 'A2+7')
    const saved = saveChecked(document)
    expect(formulasIn(saved)).toEqual([
      '<f t="shared" ref="B1:B3" si="0">A1*2</f>',
      '<f>A2+7</f>',
      '<f t="shared" si="0"></f>',
    ])
    expect(differingParts(shared, saved)).toEqual([SHEET])
  })

  it('are written in full once their master has another formula', () => {
    const document = XlsxDocument.read(shared)
    put(document, 'B1', 3, 'A1*3')
    expect(formulasIn(saveChecked(document))).toEqual(['<f>A1*3</f>', '<f>A2*2</f>', '<f>A3*2</f>'])
  })

  it.each([
    ['added', (document: XlsxDocument) => put(document, 'C1', 1, '1')],
    ['removed', (document: XlsxDocument) => put(document, 'B3', null)],
  ])('drop the calculation chain when one is %s', (_, edit) => {
    const document = XlsxDocument.read(shared)
    edit(document)
    expect(JSON.stringify(partsOf(saveChecked(document)))).not.toContain('calcChain')
  })

  it('add their metadata beside that of a picture in a cell', () => {
    const metadata = sheetPart(
      'xl/metadata.xml',
      'sheetMetadata',
      'metadata',
      '<metadataTypes count="1"><metadataType name="XLRICHVALUE" minSupportedVersion="120000"/></metadataTypes>' +
        '<futureMetadata name="XLRICHVALUE" count="1"><bk/></futureMetadata>' +
        '<valueMetadata count="1"><bk><rc t="1" v="0"/></bk></valueMetadata>',
    )
    const picture = '<c r="A1" t="e" vm="1"><v>#VALUE!</v></c>'
    const document = XlsxDocument.read(withRows(`<row r="1">${picture}</row>`, {}, { parts: [metadata] }))
    put(document, 'B1', 1, 'SEQUENCE(2)', 'dynamic')
    setResult(document, 'B2', 2, Flag.Spilled)
    firstSheet(document).arrays.set(cellKey(0, 1), parseArea('B1:B2')!)
    put(document, 'C1', cellError('#CALC!'), 'FILTER(B1#,0)', 'dynamic')
    const saved = saveChecked(document)
    expect(rowsIn(saved)).toContain(`${picture}<c r="B1" cm="1"><f t="array" ref="B1:B2">`)
    expect(rowsIn(saved)).toMatch(/<c r="C1" t="e" cm="1" vm="2">.*<v>#VALUE!<\/v>/)
    expect(partsOf(saved)['xl/metadata.xml']).toMatch(
      /"XLDAPR" count="1">.*<cellMetadata count="1"><bk><rc t="2" v="0"\/><\/bk><\/cellMetadata><valueMetadata count="2">/,
    )
    const reopened = XlsxDocument.read(saved)
    expect(cellsOf(reopened)).toEqual(cellsOf(document))
    put(reopened, 'D1', cellError('#CALC!'), 'FILTER(B1#,0)', 'dynamic')
    expect(reopened.changedParts()).toEqual([SHEET])
  })

  it('follow the inputs of a what-if table', () => {
    const table = '<f t="dataTable" ref="B1" dt2D="1" dtr="1" r1="A1" r2="A2" ca="1"/>'
    const document = XlsxDocument.read(withRows(`<row r="1"><c r="B1">${table}<v>1</v></c></row>`))
    put(document, 'B1', 1, 'TABLE(C5,#REF!)', 'dataTable')
    firstSheet(document).column(1).setFlags(0, Flag.Reworded)
    const saved = saveChecked(document)
    expect(rowsIn(saved)).toContain('<f t="dataTable" ref="B1" dt2D="1" dtr="1" r1="C5" r2="A1" ca="1" del2="1"/>')
    expect(cellsOf(saved)).toEqual({ B1: ['TABLE(C5,#REF!)', 1] })
  })
})

describe('unproven cells', () => {
  const rows = [
    [1, { formula: 'MACRO(A1)', f: 't="array" ref="B1:B2"', v: 'x' }, { formula: 'A1*2', v: 2 }],
    [null, 5],
  ]
  function savedUnproven() {
    const document = XlsxDocument.read(xlsx({ sheets: { Sheet1: rows } }))
    for (const address of ['B1', 'B2']) setResult(document, address, UNPROVEN)
    return saveChecked(document)
  }

  it('are saved with no result, and come back unproven', () => {
    const saved = savedUnproven()
    expect(rowsIn(saved)).toMatch(/MACRO\(A1\)<\/f><\/c>.*<row r="2"\/>/)
    expect(partsOf(saved)['xl/workbook.xml']).toContain('<calcPr fullCalcOnLoad="1"/>')
    const document = XlsxDocument.read(saved)
    expect(cellsOf(document)).toEqual({ A1: 1, B1: ['MACRO(A1)', UNPROVEN], B2: UNPROVEN, C1: ['A1*2', 2] })
    expect([firstSheet(document).flags(0, 1), document.storedResults]).toEqual([Flag.Distrusted, 'current'])
    expect(document.save()).toBe(saved)
  })

  it('stay unproven through further saves, and leave no trace once they are replaced', () => {
    const document = XlsxDocument.read(savedUnproven())
    put(document, 'D1', 1)
    expect(document.changedParts()).toEqual([SHEET])
    expect(cellsOf(document.save()).B2).toBe(UNPROVEN)
    for (const address of ['B1', 'B2']) put(document, address, 0)
    expect(partsOf(saveChecked(document))['xl/workbook.xml']).not.toMatch(/fullCalcOnLoad|extLst/)
  })

  it('are ordinary again once a program has recalculated, even if it kept the marker', () => {
    const files = partsOf(savedUnproven())
    files['xl/workbook.xml'] = files['xl/workbook.xml']!.replace(' fullCalcOnLoad="1"', '')
    expect(firstSheet(XlsxDocument.read(zipFiles(files))).flags(0, 1)).toBe(Flag.Pending | Flag.Trusted)
  })
})
