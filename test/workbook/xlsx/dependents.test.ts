import { describe, expect, it } from 'vitest'
import { UNPROVEN } from '../../../src/grid/values.js'
import { XlsxDocument } from '../../../src/workbook/xlsx/document.js'
import {
  chartDrawing,
  fixtureFiles,
  partsOf,
  pivotParts,
  seriesValues,
  tablePart,
  xlsx,
  zipFiles,
} from '../fixtures.js'
import { put, saveChecked, SHEET } from './helpers.js'

const CHART = 'xl/charts/chart1.xml'
const codes = (document: XlsxDocument) => document.warnings().map(({ code }) => code)

function charted(series: string, names = '') {
  const sheet = {
    rows: [
      [1, 'a'],
      [2, 'b'],
      [3, 'c'],
    ],
    after: '<drawing r:id="rId1"/>',
    parts: [chartDrawing(series)],
  }
  return XlsxDocument.read(xlsx({ sheets: { Sheet1: sheet }, after: names && `<definedNames>${names}</definedNames>` }))
}
const pointsIn = (document: XlsxDocument) =>
  [...partsOf(saveChecked(document))[CHART]!.matchAll(/<c:pt idx="(\d)"><c:v>(.*?)</g)].map(
    ([, index, text]) => `${index}:${text}`,
  )

describe('charts', () => {
  const values = seriesValues('Sheet1!$A$1:$A$3', [1, 2, 3])

  it('warn once for each change of their data, and not for other cells', () => {
    const document = charted(values)
    const run = (address: string, value: number) => {
      const rollBack = document.book.journal.checkpoint()
      put(document, address, value)
      const found = codes(document)
      document.book.journal.close()
      return { found, rollBack }
    }
    expect(run('A4', 9).found).toEqual([])
    const preview = run('A2', 20)
    expect(preview.found).toEqual(['chart_refreshed'])
    preview.rollBack()
    expect(run('A2', 20).found).toEqual(['chart_refreshed'])
    expect(run('H900', 1).found).toEqual([])
    expect(run('A2', 2).found).toEqual(['chart_refreshed'])
    expect(document.changedParts()).toEqual([SHEET])
  })

  it('get new labels, and gaps for blank cells', () => {
    const document = charted(
      `<c:cat><c:strRef><c:f>Sheet1!$B$1:$B$3</c:f><c:strCache><c:ptCount val="3"/></c:strCache></c:strRef></c:cat>${values}`,
    )
    put(document, 'B1', 'R&D')
    put(document, 'A2', null)
    expect(pointsIn(document)).toEqual(['0:R&amp;D', '1:b', '2:c', '0:1', '2:3'])
  })

  it.each(['(Sheet1!$A$1,Sheet1!$A$3)', '[0]!Ends', 'Sheet1!Ends'])('follow %s', (reference) => {
    const document = charted(
      seriesValues(reference, [1, 3]),
      '<definedName name="Ends">Sheet1!$A$1,Sheet1!$A$3</definedName>',
    )
    put(document, 'A3', 30)
    expect([codes(document), pointsIn(document)]).toEqual([['chart_refreshed'], ['0:1', '1:30']])
  })

  it('are called stale where a formula picks their cells', () => {
    const document = charted(
      seriesValues('[0]!Grown', [1]),
      '<definedName name="Grown">OFFSET(Sheet1!$A$1,0,0,3)</definedName>',
    )
    put(document, 'A3', 30)
    expect([codes(document), document.changedParts()]).toEqual([['chart_stale'], [SHEET]])
  })

  it('keep no point for an unproven cell', () => {
    const document = charted(values)
    put(document, 'A1', UNPROVEN, 'MACRO()')
    expect([codes(document), pointsIn(document)]).toEqual([['chart_stale'], ['1:2', '2:3']])
  })
})

describe('pivots', () => {
  it.each(['ref="A1:A3" sheet="My data"', 'name="Sales"'])('are marked only when their source %s changes', (source) => {
    const { cache, entry, table } = pivotParts(source)
    const data = {
      rows: [['Amount'], [1], [2]],
      after: '<tableParts count="1"><tablePart r:id="rId1"/></tableParts>',
      parts: [tablePart('Sales', 'A1:A3', ['Amount'])],
    }
    const document = XlsxDocument.read(
      xlsx({ parts: [cache], after: entry, sheets: { 'My data': data, Report: { parts: [table] } } }),
    )
    put(document, 'B2', 5)
    expect([document.warnings(), document.changedParts()]).toEqual([[], [SHEET]])
    put(document, 'A2', 5)
    expect(document.warnings()).toEqual([
      { code: 'pivot_needs_refresh', sheetName: 'Report', message: expect.stringContaining('"Totals"') },
    ])
    expect(partsOf(saveChecked(document))[cache.name]).toContain('refreshOnLoad="1"')
  })
})

describe('other warnings', () => {
  it('say once that a signature no longer holds', () => {
    const files = fixtureFiles({ sheets: { Sheet1: [[1]] } })
    const type = 'http://schemas.openxmlformats.org/package/2006/relationships/digital-signature/origin'
    files['_xmlsignatures/origin.sigs'] = ''
    files['_rels/.rels'] = String(files['_rels/.rels']).replace(
      '</',
      `<Relationship Id="s" Type="${type}" Target="_xmlsignatures/origin.sigs"/></`,
    )
    const document = XlsxDocument.read(zipFiles(files))
    expect(codes(document)).toEqual([])
    put(document, 'A1', 2)
    expect([codes(document), codes(document)]).toEqual([['signature_invalidated'], []])
  })

  it('come from edits once, unless those are rolled back', () => {
    const document = XlsxDocument.blank()
    const rollBack = document.book.journal.checkpoint()
    document.warn({ code: 'dry_run', message: '' })
    rollBack()
    for (let i = 0; i < 2; i++) document.warn({ code: 'kept', message: '' })
    expect([codes(document), codes(document)]).toEqual([['kept'], []])
  })
})
