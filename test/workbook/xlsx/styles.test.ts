import ExcelJS from 'exceljs'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { Flag } from '../../../src/workbook/store/flags.js'
import { XlsxDocument } from '../../../src/workbook/xlsx/document.js'
import { fixtureFiles, partsOf, PLAIN_STYLES, xlsx, zipFiles } from '../fixtures.js'
import { firstSheet, saveChecked, thrownBy } from './helpers.js'

const theme = {
  name: 'xl/theme/theme1.xml',
  kind: 'theme',
  contentType: 'application/vnd.openxmlformats-officedocument.theme+xml',
  content:
    '<a:theme xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main"><a:themeElements><a:clrScheme name="T">' +
    '<a:accent1><a:srgbClr val="4080C0"/></a:accent1></a:clrScheme></a:themeElements></a:theme>',
}
const fancyFont =
  '<font><strike/><u val="double"/><sz val="14"/><color theme="4" tint="-0.5"/><name val="Calibri"/><scheme val="minor"/></font>'
const styles = PLAIN_STYLES.replace('<fonts count="1">', '<fonts count="2">')
  .replace('</fonts>', `${fancyFont}</fonts>`)
  .replace('<borders count="1">', '<borders count="2">')
  .replace(
    '</borders>',
    '<border diagonalUp="1"><left style="hair"><color indexed="10"/></left><diagonal style="thin"/></border></borders>',
  )
  .replace('<cellXfs count="1">', '<cellXfs count="2">')
  .replace(
    '</cellXfs>',
    '<xf numFmtId="30" fontId="1" fillId="1" borderId="1" xfId="0" quotePrefix="1"><protection locked="0"/></xf></cellXfs>',
  )
const bytes = xlsx({ sheets: { Sheet1: [[1]] }, styles, parts: [theme] })
const stylesIn = (document: XlsxDocument) => partsOf(saveChecked(document))['xl/styles.xml']

describe('styles', () => {
  it('reads what a CellStyle can express, and leaves out defaults', () => {
    const { styles } = XlsxDocument.read(bytes)
    expect([styles.cellStyle(0), styles.numberFormat(0), styles.isLocked(0), styles.isLocked(1)]).toEqual([
      {},
      null,
      true,
      false,
    ])
    expect(styles.cellStyle(1)).toEqual({
      font: { size: 14, underline: true, color: '#204060' },
      borders: { left: { style: 'dotted', weight: 'thin', color: '#ff0000' } },
      protection: { locked: false },
    })
  })

  it('changes only the members that differ', () => {
    const document = XlsxDocument.read(bytes)
    const old = document.styles.cellStyle(1)
    document.styles.withCellStyle(1, {
      ...old,
      font: { ...old.font, bold: true },
      borders: { ...old.borders, top: { weight: 'thick' } },
    })
    const saved = stylesIn(document)
    expect(saved).toContain(`${fancyFont}${fancyFont.replace('<font>', '<font><b/>')}</fonts>`)
    expect(saved).toContain(
      '<left style="hair"><color indexed="10"/></left><top style="thick"/><diagonal style="thin"/>',
    )
    expect(saved).toContain(
      '<xf numFmtId="30" fontId="2" fillId="1" borderId="2" xfId="0" quotePrefix="1" applyFont="1" applyBorder="1">',
    )
  })

  it('comes back to the very record when a change is undone', () => {
    const { styles } = XlsxDocument.read(bytes)
    const changed = styles.withCellStyle(styles.withNumberFormat(1, '0%'), { fill: { backgroundColor: '#fc0' } })
    expect(styles.withCellStyle(styles.withNumberFormat(changed, styles.numberFormat(1)), styles.cellStyle(1))).toBe(1)
  })

  it('reuses equal records and the standard formats', () => {
    const document = XlsxDocument.read(bytes)
    const { styles } = document
    const bold = { font: { bold: true } }
    const one = styles.withNumberFormat(styles.withCellStyle(0, bold), '0.00')
    expect(styles.withCellStyle(styles.withNumberFormat(0, '0.00'), bold)).toBe(one)
    expect(styles.withNumberFormat(0, 'General')).toBe(0)
    expect(styles.withCellStyle(0, { font: { family: 'Calibri', size: 11, bold: false } })).toBe(0)
    expect(stylesIn(document)).not.toContain('numFmts')
  })

  it('forgets what a rollback has taken back', () => {
    const document = XlsxDocument.read(bytes)
    const { styles } = document
    const rollBack = document.book.journal.checkpoint()
    styles.cellStyle(styles.withCellStyle(styles.withNumberFormat(0, '0.0 "kg"'), { font: { italic: true } }))
    rollBack()
    expect(document.save()).toBe(bytes)
    const bold = styles.withCellStyle(0, { font: { bold: true } })
    const weighed = styles.withNumberFormat(0, '0.0 "kg"')
    const reopened = XlsxDocument.read(saveChecked(document)).styles
    for (const source of [styles, reopened]) {
      expect([source.cellStyle(bold), source.cellStyle(weighed), source.numberFormat(weighed)]).toEqual([
        { font: { bold: true } },
        {},
        '0.0 "kg"',
      ])
    }
  })

  it('reads back any style that it was given, after saving too', () => {
    const some = (members: Record<string, fc.Arbitrary<unknown>>) =>
      fc.record(members, { requiredKeys: [], noNullPrototype: true }).filter((record) => Object.keys(record).length > 0)
    const [on, color] = [fc.constant(true), fc.constantFrom('#123456', '#ffffff')]
    const edge = fc.constantFrom(
      { style: 'solid', weight: 'thick' },
      { style: 'dashed', weight: 'medium', color: '#00ff00' },
    )
    const look = some({
      fill: some({ backgroundColor: color }),
      font: some({ family: fc.constant('A & B'), size: fc.constant(8.5), bold: on, italic: on, underline: on, color }),
      alignment: some({
        horizontal: fc.constantFrom('left', 'fill'),
        vertical: fc.constantFrom('middle', 'bottom'),
        wrap: on,
        indent: fc.constant(2),
        textRotation: fc.constantFrom(-90, -1, 90, 255),
      }),
      borders: some({ top: edge, left: edge }),
      protection: some({ locked: fc.constant(false), hidden: on }),
    })
    const document = XlsxDocument.read(bytes)
    const looks = fc.sample(look, { seed: 9, numRuns: 200 })
    const numbers: number[] = []
    looks.forEach((wanted, i) =>
      numbers.push(document.styles.withCellStyle(i % 3 === 2 ? numbers[i - 1]! : i % 3, wanted)),
    )
    const reopened = XlsxDocument.read(saveChecked(document)).styles
    expect(numbers.map((style) => reopened.cellStyle(style))).toEqual(looks)
  })

  it('gives a file with no styles some that another reader understands', async () => {
    const files = fixtureFiles({ sheets: { Sheet1: [[1]] } })
    delete files['xl/styles.xml']
    const document = XlsxDocument.read(zipFiles(files))
    const look = { fill: { backgroundColor: '#FC0' }, font: { bold: true, color: '#ff0000' } }
    firstSheet(document)
      .column(0)
      .setStyle(0, document.styles.withNumberFormat(document.styles.withCellStyle(0, look), '0.0%'))
    firstSheet(document).column(0).setFlags(0, Flag.Restyled)
    const other = await new ExcelJS.Workbook().xlsx.load(saveChecked(document) as any)
    expect(other.worksheets[0]!.getCell('A1').style).toMatchObject({
      numFmt: '0.0%',
      font: { bold: true, name: 'Calibri', color: { argb: 'FFFF0000' } },
      fill: { pattern: 'solid', fgColor: { argb: 'FFFFCC00' } },
    })
  })

  it.each([
    { font: { color: 'reddish' } },
    { font: { size: 500 } },
    { alignment: { indent: 1.5 } },
    { alignment: { textRotation: 400 } },
  ])('refuses %j, with which Excel would not open the file', (look) =>
    expect(thrownBy(() => XlsxDocument.read(bytes).styles.withCellStyle(0, look)).code).toBe('invalid_style'),
  )
})
