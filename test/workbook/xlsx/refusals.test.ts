import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import fc from 'fast-check'
import { strToU8 } from 'fflate'
import { describe, expect, it } from 'vitest'
import { SheetplanError } from '../../../src/grid/errors.js'
import { XlsxDocument } from '../../../src/workbook/xlsx/document.js'
import { readZip, writeZip } from '../../../src/workbook/xlsx/zip/directory.js'
import type { ZipEntry } from '../../../src/workbook/xlsx/zip/entry.js'
import {
  chartDrawing,
  externalLinkPart,
  fixtureFiles,
  pivotParts,
  seriesValues,
  tablePart,
  zipFiles,
} from '../fixtures.js'
import { cellsOf, firstSheet, put, SHEET, thrownBy, withRows } from './helpers.js'

const pivot = pivotParts('ref="A1:B3" sheet="Sheet1"')
const files = fixtureFiles({
  parts: [pivot.cache, externalLinkPart('<row r="1"><cell r="A1"><v>7</v></cell></row>')],
  after: `<externalReferences><externalReference r:id="rId2"/></externalReferences><definedNames><definedName name="N">Sheet1!$A$1</definedName></definedNames>${pivot.entry}`,
  sheets: {
    Sheet1: {
      before: '<dimension ref="A1:D3"/><cols><col min="1" max="2" width="9" style="0"/></cols>',
      rows: [
        ['Amount', 'Twice', { formula: 'A2:A3', f: 't="array" ref="C1:C2"', v: 12345 }],
        [12345, { formula: 'A2*2', f: 't="shared" ref="B2:B3" si="0"', v: 24690 }, 2],
        [
          2,
          { formula: '', f: 't="shared" si="0"', v: 4 },
          true,
          { formula: '_xlfn.CONCAT(T[[#This Row],[Amount]])', v: '2' },
        ],
      ],
      after:
        '<mergeCells><mergeCell ref="E1:F1"/></mergeCells><drawing r:id="rId1"/><tableParts><tablePart r:id="rId2"/></tableParts>',
      parts: [
        chartDrawing(seriesValues('Sheet1!$A$2:$A$3', [12345, 2])),
        tablePart('T', 'A1:B3', ['Amount', 'Twice']),
        pivot.table,
      ],
    },
  },
})
const good = zipFiles(files)
const refusal = (bytes: Uint8Array, limits = {}) => thrownBy(() => XlsxDocument.read(bytes, limits))
const edited = (name: string, from: string | RegExp, to: string) =>
  zipFiles({ ...files, [name]: String(files[name]).replace(from, to) })
const withEntry = (bytes: Uint8Array, change: Partial<ZipEntry>) =>
  writeZip(readZip(bytes).map((entry) => (entry.name === SHEET ? { ...entry, ...change } : entry)))

describe('bytes that are not a workbook', () => {
  const compound = (stream: string) =>
    Buffer.concat([Buffer.from('d0cf11e0a1b11ae1', 'hex'), Buffer.alloc(600), Buffer.from(stream, 'utf16le')])
  const office = (name: string, content: string) =>
    zipFiles({ '_rels/.rels': String(files['_rels/.rels']).replace('xl/workbook.xml', name), [name]: content })
  const lockedZip = Buffer.from(good)
  lockedZip[lockedZip.indexOf('PK\x01\x02') + 8] = 1

  it.each([
    ['nothing', new Uint8Array(), 'not_a_workbook', /empty/],
    ['half a file', good.subarray(0, good.length >> 1), 'truncated_workbook', /truncated/],
    ['two bytes', good.subarray(0, 2), 'truncated_workbook', /truncated/],
    ['CSV', strToU8('PKey,b\n1,2\n'), 'not_a_workbook', /CSV/],
    ['CSV in UTF-16', Buffer.from('\ufeffa\tb\r\n', 'utf16le'), 'not_a_workbook', /CSV/],
    ['HTML', strToU8('\ufeff<!DOCTYPE html><table></table>'), 'not_a_workbook', /HTML/],
    ['PDF', strToU8('%PDF-1.7'), 'not_a_workbook', /PDF/],
    ['base64', strToU8(Buffer.from(good).toString('base64')), 'not_a_workbook', /base64/],
    ['a picture', Buffer.from('89504e470d0a1a0a0000', 'hex'), 'not_a_workbook', /binary/],
    ['.xls', compound('Workbook'), 'unsupported_format', /\.xls workbook/],
    ['a file with a password', compound('EncryptedPackage'), 'encrypted_workbook', /password/],
    ['a zip with a password', lockedZip, 'encrypted_workbook', /password/],
    ['.xlsb', office('xl/workbook.bin', '\x83\x01'), 'unsupported_format', /\.xlsb/],
    ['.ods', zipFiles({ mimetype: 'application/vnd.oasis.opendocument.spreadsheet' }), 'unsupported_format', /\.ods/],
    ['.docx', office('word/document.xml', '<w:document xmlns:w="urn:w"/>'), 'not_a_workbook', /\.docx/],
    ['a zipped workbook', zipFiles({ 'q1.xlsx': good }), 'not_a_workbook', /holds q1\.xlsx/],
    ['an empty zip', zipFiles({}), 'not_a_workbook', /no workbook/],
  ])('says what %s is', (_, bytes, code, message) => {
    expect(refusal(bytes)).toMatchObject({ code, message: expect.stringMatching(message) })
  })
})

describe('a damaged workbook', () => {
  it.each([
    ['a missing sheet', edited('xl/_rels/workbook.xml.rels', 'sheet1.xml', 'gone.xml'), /"Sheet1" is missing/],
    ['a sheet that breaks off', edited(SHEET, /<row r="3">.*/, ''), /sheet1\.xml ends too early/],
    ['a string that is not there', edited(SHEET, '<v>1</v>', '<v>9</v>'), /B1 .* shared string 9/],
    ['a cell off the grid', edited(SHEET, 'r="A2"', 'r="XFE2"'), /"XFE2"/],
    ['a row off the grid', edited(SHEET, 'r="3"', 'r="0"'), /row numbered 0/],
    ['a table with too few columns', edited('xl/tables/table1.xml', 'A1:B3', 'A1:C3'), /3 cells wide/],
    [
      'bytes that are not UTF-8',
      zipFiles({ ...files, 'xl/sharedStrings.xml': Buffer.from('<sst>é</sst>', 'latin1') }),
      /utf-8/,
    ],
  ])('is refused for %s', (_, bytes, message) => {
    expect(refusal(bytes)).toMatchObject({ code: 'damaged_workbook', message: expect.stringMatching(message) })
  })

  it('is refused for a changed digit, which only the checksum shows', () => {
    const bytes = Buffer.from(zipFiles(files, 0))
    bytes.write('9', bytes.indexOf('<v>12345') + 3)
    expect(refusal(bytes)).toMatchObject({ code: 'damaged_workbook', message: expect.stringMatching(/checksum/) })
  })

  it('opens where the writer left out the checksum or got a size wrong', () => {
    for (const change of [{ crc: 0 }, { size: 10 }, { size: 1e6 }])
      expect(cellsOf(withEntry(good, change))).toEqual(cellsOf(good))
  })

  it('opens and saves with a chart that is not XML', () => {
    const document = XlsxDocument.read(edited('xl/charts/chart1.xml', '</c:ser>', ''))
    put(document, 'H9', 1)
    expect(document.changedParts()).toEqual([SHEET])
  })
})

describe('limits', () => {
  const naming = (limit: string) => ({ code: 'limit_exceeded', message: expect.stringContaining(limit) })

  it('refuses a zip that inflates past the limit, whatever it declares', () => {
    const large = withRows(' '.repeat(3e6))
    expect(refusal(large, { maxUnzippedBytes: 1e6 })).toMatchObject(naming('maxUnzippedBytes'))
    expect(refusal(withEntry(large, { size: 100 }), { maxUnzippedBytes: 1e6 })).toMatchObject(
      naming('maxUnzippedBytes'),
    )
    expect(refusal(large, { maxUnzippedBytes: 4e6 })).toEqual({})
  })

  it.each([SHEET, 'xl/workbook.xml', 'xl/sharedStrings.xml', 'xl/styles.xml', '[Content_Types].xml', '_rels/.rels'])(
    'refuses a DTD in %s',
    (name) => expect(refusal(edited(name, /^/, '<!DOCTYPE a [<!ENTITY b "c">]>')).code).toBe('dtd_not_allowed'),
  )

  it('refuses deep nesting, inside the cells and outside', () => {
    const nested = '<a>'.repeat(300) + '</a>'.repeat(300)
    for (const bytes of [withRows(`<row><c>${nested}</c></row>`), withRows('', { after: nested })]) {
      expect(refusal(bytes)).toMatchObject(naming('maxXmlDepth'))
      expect(refusal(bytes, { maxXmlDepth: 400 })).toEqual({})
    }
  })

  it('counts filled cells and the cells of arrays, but not cells with only a style', () => {
    const row = '<row><c><v>1</v></c><c><v>2</v></c><c s="0"/></row>'
    expect(refusal(withRows(row), { maxFilledCells: 2 })).toEqual({})
    expect(refusal(withRows(row), { maxFilledCells: 1 })).toMatchObject(naming('maxFilledCells'))
    expect(refusal(withRows('<row><c><f t="array" ref="A1:XFD1048576">1</f></c></row>'))).toMatchObject(
      naming('maxFilledCells'),
    )
  })

  it('refuses gigabytes of markup under a heap of 512 MB, with the default limits', () => {
    const script = fileURLToPath(new URL('oversized-files.ts', import.meta.url))
    const output = execFileSync(process.execPath, ['--max-old-space-size=512', '--import', 'tsx', script], {
      encoding: 'utf8',
    })
    expect(output.trim().split('\n')).toEqual(Array(5).fill('limit_exceeded'))
  })
})

describe('mutated files', () => {
  function openAndSave(bytes: Uint8Array): 'opened' | 'refused' {
    let document: XlsxDocument
    try {
      document = XlsxDocument.read(bytes)
    } catch (error) {
      if (error instanceof SheetplanError) return 'refused'
      throw error
    }
    if (!firstSheet(document).hasCells) return 'opened'
    put(document, 'A3', 'text')
    put(document, 'B2', 1)
    document.styles.withCellStyle(0, { font: { bold: true }, fill: { backgroundColor: '#fff' } })
    document.warnings()
    expect(cellsOf(document.save())).toMatchObject({ A3: 'text', B2: 1 })
    return 'opened'
  }

  function tally(samples: Uint8Array[]) {
    const outcomes = samples.map(openAndSave)
    for (const outcome of ['opened', 'refused']) {
      expect(outcomes.filter((other) => other === outcome).length).toBeGreaterThan(samples.length / 10)
    }
  }

  const runs = Number(process.env.MUTATIONS ?? 400)

  it('give a workbook or a coded error when bytes of the zip change', () => {
    const flips = fc.array(fc.tuple(fc.noBias(fc.nat(good.length - 1)), fc.nat(255)), { minLength: 1, maxLength: 2 })
    const samples = fc.sample(flips, { seed: 5, numRuns: runs })
    tally(samples.map((changes) => changes.reduce((bytes, [at, byte]) => bytes.with(at, byte), good)))
  })

  it('give a workbook or a coded error when their XML changes', () => {
    const names = [...Object.keys(files), ...Array<string>(10).fill(SHEET)]
    const words = [
      '',
      '<',
      '>',
      '"',
      '&',
      '-1',
      '0',
      '1e99',
      '9999999',
      '1.5',
      'A0',
      '__proto__',
      '<row/>',
      '<c/>',
      '<![CDATA[',
      'r',
      'v',
    ]
    const change = fc.tuple(fc.constantFrom(...names), fc.noBias(fc.nat(9999)), fc.option(fc.constantFrom(...words)))
    const samples = fc.sample(fc.array(change, { minLength: 1, maxLength: 2 }), { seed: 6, numRuns: runs })
    const mutate = (changes: (typeof samples)[number]) => {
      const mutated = { ...files }
      for (const [name, pick, word] of changes) {
        const pieces = String(mutated[name]).match(/<[^<>]*\/>|[\w.$]+|./gs)!
        pieces[pick % pieces.length] = word ?? pieces[pick % pieces.length]!.repeat(2)
        mutated[name] = pieces
          .join('')
          .replace(/"[^"]*"/g, (value, at) => (at % 97 === pick % 970 ? `"${word}"` : value))
      }
      return zipFiles(mutated, 0)
    }
    tally(samples.map(mutate))
  })
})
