import fc from 'fast-check'
import { strToU8, Zip, ZipDeflate } from 'fflate'
import { describe, expect, it } from 'vitest'
import { cellKey, parseArea } from '../../../src/grid/address.js'
import { Flag } from '../../../src/workbook/store/flags.js'
import { XlsxDocument } from '../../../src/workbook/xlsx/document.js'
import {
  externalLinkPart,
  fixtureFiles,
  MAIN,
  partsOf,
  RELATIONSHIPS,
  sheetPart,
  tablePart,
  xlsx,
  zipFiles,
  type Files,
} from '../fixtures.js'
import { cellsOf, firstSheet, put, saveChecked, SHEET, withRows } from './helpers.js'

describe('reading cells', () => {
  it('reads every type of value', () => {
    const cells = [
      '<c><v> 1.5E3 </v></c>',
      '<c t="b"><v>true</v></c>',
      '<c t="e"><v>#N/A</v></c>',
      '<c t="s"><v>0</v></c>',
      '<c t="inlineStr"><is><r><t>a</t></r><r><rPr><b/></rPr><t><![CDATA[<b>]]></t></r></is></c>',
      '<c t="str"><v>one_x000D_\r\ntwo &#233;</v></c>',
      '<c t="d"><v>2021-08-12T06:00:00+08:00</v></c>',
      '<c t="d"><v>12:00:00</v></c>',
      '<c><v>NaN</v></c>',
      '<c><v>-0</v></c>',
      '<c><v/></c>',
    ]
    const strings = ['<t>東京</t><rPh sb="0" eb="2"><t>トウキョウ</t></rPh>']
    expect(cellsOf(withRows(`<row>${cells.join('')}</row>`, {}, { strings }))).toEqual({
      A1: 1500,
      B1: true,
      C1: { error: '#N/A' },
      D1: '東京',
      E1: 'a<b>',
      F1: 'one\r\ntwo é',
      G1: 44420.25,
      H1: 0.5,
      I1: { error: '#NUM!' },
      J1: 0,
    })
  })

  it('places cells and rows that have no address or are out of order', () => {
    const data =
      '<row r="5"><c r="C5"><v>1</v></c><c><v>2</v></c><c r="A5"><v>3</v></c></row><row><c><v>4</v></c></row>' +
      '<row r="2"><c r="B2"><v>5</v></c><c r="B9"><v>6</v></c></row>'
    const bytes = withRows(data)
    const expected = { C5: 1, D5: 2, A5: 3, A6: 4, B2: 5, B9: 6 }
    const document = XlsxDocument.read(bytes)
    expect(cellsOf(document)).toEqual(expected)
    put(document, 'B5', 7)
    const saved = saveChecked(document)
    expect(cellsOf(saved)).toEqual({ ...expected, B5: 7 })
    expect(partsOf(saved)[SHEET]!.match(/(?<=<c r=")\w+/g)).toEqual(['B2', 'A5', 'B5', 'C5', 'D5', 'A6', 'B9'])
  })

  it('gives a shared formula and a filled one a single Formula each', () => {
    const member = { formula: '', f: 't="shared" si="0"', v: 0 }
    const rows = [
      [member, { formula: 'C1+1', v: 1 }],
      [
        { formula: 'C2*2', f: 't="shared" ref="A1:A3" si="0"', v: 0 },
        { formula: '=C2+1', v: 1 },
      ],
      [member],
    ]
    const document = XlsxDocument.read(xlsx({ sheets: { Sheet1: rows } }))
    const sheet = firstSheet(document)
    expect(cellsOf(document)).toMatchObject({ A1: ['C1*2', 0], A3: ['C3*2', 0], B2: ['C2+1', 1] })
    expect(sheet.formula(0, 0)).toBe(sheet.formula(2, 0))
    expect(sheet.formula(0, 1)).toBe(sheet.formula(1, 1))
  })

  it('reads arrays and what-if tables', () => {
    const rows = [
      [
        { formula: 'D1:D2*2', f: 't="array" ref="A1:A2"', v: 2 },
        { formula: '', f: 't="dataTable" ref="B1:B2" dt2D="0" dtr="0" r1="D1"', v: 5 },
        { formula: '', f: 't="dataTable" ref="C1" dt2D="1" dtr="1" r1="D1" r2="D2"', v: 5 },
      ],
      [4, 6],
    ]
    const document = XlsxDocument.read(xlsx({ sheets: { Sheet1: rows } }))
    const sheet = firstSheet(document)
    expect([0, 1].map((column) => sheet.formula(0, column)!.kind)).toEqual(['array', 'dataTable'])
    expect(cellsOf(document)).toMatchObject({ B1: ['TABLE(,D1)', 5], C1: ['TABLE(D1,D2)', 5] })
    expect([...sheet.arrays.values()]).toEqual([parseArea('A1:A2'), parseArea('B1:B2')])
    expect([sheet.flags(0, 0), sheet.flags(1, 0), sheet.flags(1, 1)]).toEqual([0, Flag.Spilled, Flag.Spilled])
  })

  it('leaves a formula with no result pending, but not one whose result is empty text', () => {
    const data = '<row><c><f>1</f></c><c><f>2</f><v/></c><c t="str"><f>""</f><v/></c></row>'
    const sheet = firstSheet(XlsxDocument.read(withRows(data)))
    const pending = Flag.Pending | Flag.Trusted
    expect([0, 1, 2].map((column) => sheet.flags(0, column))).toEqual([pending, pending, 0])
    expect(sheet.value(0, 2)).toBe('')
  })

  it('reads the usual spelling of a cell as it reads any other, and saves both alike', () => {
    const contents = [
      '/>',
      '><v>1.25</v></c>',
      ' t="s"><v>0</v></c>',
      ' t="str"><f>A9&amp;"_x0041_"</f><v>a_x0042_</v></c>',
      '><f> =A9+1</f><v>3</v></c>',
      '><f t="shared" si="0"/><v>3</v></c>',
      ' t="b"><v>1</v></c>',
      '><f></f><v></v></c>',
    ]
    const cell = fc.tuple(fc.constantFrom('', ' s="0"'), fc.constantFrom(...contents))
    fc.assert(
      fc.property(fc.array(cell, { minLength: 1, maxLength: 8 }), (cells) => {
        const master = '<row r="1"><c r="A1"><f t="shared" ref="A1:H2" si="0">A8</f><v>0</v></c></row>'
        const row = cells.map((pieces, i) => `<c r="${'ABCDEFGH'[i]}2"${pieces.join('')}`).join('')
        const [usual, other] = [row, row.replaceAll('<c r', '<c  r')].map((markup) => {
          const document = XlsxDocument.read(
            withRows(`${master}<row r="2">${markup}</row>`, {}, { strings: ['<t>a</t>'] }),
          )
          const read = cellsOf(document)
          const style = document.styles.withNumberFormat(0, '0%')
          cells.forEach((_, column) => {
            firstSheet(document).column(column).setStyle(1, style)
            firstSheet(document)
              .column(column)
              .setFlags(1, firstSheet(document).flags(1, column) | Flag.Restyled)
          })
          return [read, partsOf(document.save())[SHEET]]
        })
        expect(usual).toEqual(other)
      }),
      { seed: 4, numRuns: 50 },
    )
  })
})

describe('reading the rest of a workbook', () => {
  it('reads lines, merges, filters and protection', () => {
    const sheet = firstSheet(
      XlsxDocument.read(
        withRows(
          '<row r="1" ht="30"><c r="B1"><v>1</v></c></row><row r="2" ht="40" customHeight="1" hidden="1" s="3" customFormat="1"><c r="A2"/></row>',
          {
            before: '<cols><col min="2" max="3" width="20" style="5" hidden="true"/></cols>',
            after:
              '<sheetProtection sheet="1"/><autoFilter ref="A1:B9"><filterColumn colId="0"><filters/></filterColumn></autoFilter>' +
              '<mergeCells><mergeCell ref="D1:E2"/></mergeCells>',
          },
        ),
      ),
    )
    expect([...sheet.rowLines]).toEqual([[1, { size: 40, hidden: true, style: 3 }]])
    expect(sheet.columnLines.get(2)).toEqual({ size: 20, hidden: true, style: 5 })
    expect([sheet.shownStyle(0, 1), sheet.shownStyle(0, 2), sheet.shownStyle(1, 0), sheet.shownStyle(1, 1)]).toEqual([
      0, 5, 0, 3,
    ])
    expect(sheet).toMatchObject({ protected: true, filtered: parseArea('A1:B9'), merges: [parseArea('D1:E2')] })
  })

  it('reads names, tables, settings, links and chart sheets', () => {
    const files = fixtureFiles({
      before: '<workbookPr date1904="true"/>',
      after:
        '<externalReferences><externalReference r:id="rId1"/></externalReferences><definedNames>' +
        '<definedName name="Top" localSheetId="1">_xlfn.TAKE(Data!$A:$A,1)</definedName></definedNames>' +
        '<calcPr iterate="1" iterateCount="7" fullCalcOnLoad="1"/>',
      parts: [
        externalLinkPart('<row r="2"><cell r="B2"><v>7</v></cell><cell r="C2" t="str"><v>a</v></cell></row>'),
        sheetPart('xl/chartsheets/sheet1.xml', 'chartsheet', 'chartsheet', ''),
      ],
      sheets: {
        Data: {
          after: '<tableParts count="1"><tablePart r:id="rId1"/></tableParts>',
          parts: [tablePart('Sales', 'A1:B3', ['Unit_x000a_price', ['Twice', 'Sales[[#This Row],[Qty]]*2']])],
        },
      },
    })
    files['xl/workbook.xml'] = String(files['xl/workbook.xml']).replace(
      '<sheets>',
      '<sheets><sheet name="P&amp;L" sheetId="9" r:id="rId2"/>',
    )
    const { book, storedResults } = XlsxDocument.read(zipFiles(files))
    const { sheets, names, tables } = book.layout
    expect(sheets.map(({ name, hasCells }) => [name, hasCells])).toEqual([
      ['P&L', false],
      ['Data', true],
    ])
    expect(names).toEqual([{ name: 'Top', formula: 'TAKE(Data!$A:$A,1)', scope: sheets[1] }])
    expect(tables).toMatchObject([
      {
        name: 'Sales',
        headerRow: true,
        totalsRow: false,
        columns: [{ name: 'Unit\nprice' }, { formula: 'Sales[@Qty]*2' }],
      },
    ])
    expect(book).toMatchObject({ dateSystem: '1904', iteration: { count: 7, delta: 0.001 } })
    expect(book.externalBooks[0]!.sheets[0]!.values).toEqual(
      new Map<number, unknown>([
        [cellKey(1, 1), 7],
        [cellKey(1, 2), 'a'],
      ]),
    )
    expect(storedResults).toBe('stale')
  })
})

describe('files as other programs write them', () => {
  const clean = fixtureFiles({ sheets: { Sheet1: [['café', 1, { formula: 'B1+1', v: 2 }]] } })
  const each = (change: (text: string, name: string) => string | Uint8Array, rename = (name: string) => name): Files =>
    Object.fromEntries(Object.entries(clean).map(([name, text]) => [rename(name), change(String(text), name)]))
  const declared = (encoding: string, text: string) => `<?xml version="1.0" encoding="${encoding}"?>${text}`

  const forms: Record<string, () => Uint8Array> = {
    'a byte-order mark': () => zipFiles(each((text) => `\ufeff${text}`)),
    'UTF-16': () => zipFiles(each((text) => Buffer.from(`\ufeff${declared('UTF-16', text)}`, 'utf16le'))),
    'big-endian UTF-16': () => zipFiles(each((text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16())),
    'UTF-8 that declares UTF-16': () => zipFiles(each((text) => declared('utf-16', text))),
    'Latin-1': () => zipFiles(each((text) => Buffer.from(declared('ISO-8859-1', text), 'latin1'))),
    prefixes: () =>
      zipFiles(
        each((text) =>
          text
            .replace(/<(\/?)(?=\w)/g, '<$1x:')
            .replace('xmlns=', 'xmlns:x=')
            .replace(/\br([:=])(?=id|"http)/g, 'rel$1'),
        ),
      ),
    'single quotes, indents and comments': () =>
      zipFiles(each((text) => text.replaceAll('"', "'").replaceAll('><', '>\n  <!-- </row> --><'))),
    'strict OOXML': () =>
      zipFiles(
        each((text) =>
          text
            .replaceAll(MAIN, 'http://purl.oclc.org/ooxml/spreadsheetml/main')
            .replaceAll(RELATIONSHIPS, 'http://purl.oclc.org/ooxml/officeDocument/relationships'),
        ),
      ),
    'backslashes and other case in part names': () =>
      zipFiles(
        each(
          (text) => text,
          (name) => name.replace('sheet1', 'Sheet1').replaceAll('/', '\\'),
        ),
      ),
    'absolute, encoded targets': () =>
      zipFiles(
        each(
          (text) => text.replace(/"(\/xl\/)?worksheets\/sheet1/, '"/my%20sheets/first'),
          (name) => name.replace('xl/worksheets/sheet1', 'my sheets/first'),
        ),
      ),
    'no compression': () => zipFiles(clean, 0),
    'data descriptors': () => {
      const pieces: Uint8Array[] = []
      const zip = new Zip((_, piece) => pieces.push(piece))
      for (const [name, text] of Object.entries(clean)) {
        const file = new ZipDeflate(name)
        zip.add(file)
        file.push(strToU8(String(text)), true)
      }
      zip.end()
      return Buffer.concat(pieces)
    },
    zip64: () => asZip64(zipFiles(clean)),
  }

  it.each(Object.keys(forms))('reads and saves a file with %s', (form) => {
    const bytes = forms[form]!()
    const document = XlsxDocument.read(bytes)
    const expected = { A1: 'café', B1: 1, C1: ['B1+1', 2] }
    expect(cellsOf(document)).toEqual(expected)
    expect(document.save()).toBe(bytes)
    put(document, 'A2', 'naïve €')
    put(document, 'B2', 3, 'SEQUENCE(1)*3', 'dynamic')
    const saved = saveChecked(document, bytes)
    expect(cellsOf(saved)).toEqual({ ...expected, A2: 'naïve €', B2: ['SEQUENCE(1)*3', 3] })
    const parts = Object.entries(partsOf(saved)).filter(([name]) => document.changedParts().includes(name))
    const written = parts.map(([, text]) => text).join()
    expect(written).not.toMatch(/encoding="(?!UTF-8)/)
    if (form === 'strict OOXML') expect(written).not.toMatch(/openxmlformats.org\/(spreadsheetml|officeDocument)/)
    if (form === 'prefixes') expect(written).not.toMatch(/<(c|v|f|row|si|t|dimension|Override|Relationship)[ >]/)
  })
})

/** Moves the sizes and places in a zip's directory into zip64 fields. */
function asZip64(plain: Uint8Array): Uint8Array {
  const zip = Buffer.from(plain)
  const fields = (...values: number[]) => Buffer.from(BigUint64Array.from(values, BigInt).buffer)
  const end = Buffer.from(zip.subarray(-22))
  const start = end.readUInt32LE(16)
  const headers: Buffer[] = []
  for (let at = start; at < zip.length - 22; at += 46 + zip.readUInt16LE(at + 28)) {
    const header = Buffer.from(zip.subarray(at, at + 46 + zip.readUInt16LE(at + 28)))
    const wide = fields(...[24, 20, 42].map((offset) => header.readUInt32LE(offset)))
    for (const offset of [24, 20, 42]) header.writeUInt32LE(0xffffffff, offset)
    header.writeUInt16LE(28, 30)
    headers.push(Buffer.concat([header, Buffer.from([1, 0, 24, 0]), wide]))
  }
  const directory = Buffer.concat(headers)
  const end64 = [
    Buffer.from('PK\x06\x06'),
    fields(44),
    Buffer.alloc(12),
    fields(headers.length, headers.length, directory.length, start),
  ]
  const locator = [Buffer.from('PK\x06\x07\0\0\0\0'), fields(start + directory.length), Buffer.from([1, 0, 0, 0])]
  return Buffer.concat([zip.subarray(0, start), directory, ...end64, ...locator, end.fill(0xff, 8, 20)])
}
