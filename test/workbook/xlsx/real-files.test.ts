// Faults that programs which edit workbooks are known for, each shown absent through the public API.
import ExcelJS from 'exceljs'
import { defineModel, runWorkbookAction } from 'sheetplan'
import { openWorkbook, type Workbook } from 'sheetplan/workbook'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { checkPackage } from '../../../scripts/corpus/package-check.js'
import { f, setCells } from '../edit.js'
import {
  chartDrawing,
  differingParts,
  externalLinkPart,
  fixtureFiles,
  partsOf,
  pivotParts,
  PLAIN_STYLES,
  seriesValues,
  xlsx,
  zipFiles,
  type FixtureCell,
} from '../fixtures.js'
import { rowsIn, SHEET } from './helpers.js'

type Edit = Parameters<typeof setCells>[1] | ((book: Workbook) => ReturnType<typeof setCells>)

async function edit(bytes: Uint8Array, change: Edit) {
  const book = await openWorkbook(bytes)
  const result = await (typeof change === 'function' ? change(book) : setCells(book, change))
  expect(result).toMatchObject({ status: 'done' })
  const saved = await book.save()
  expect(checkPackage(saved, bytes)).toEqual([])
  const changed = differingParts(bytes, saved)
  expect(await book.changedParts()).toEqual(changed)
  const warnings = (result.warnings ?? []).map(({ code }) => code)
  return { book, saved, changed, warnings, parts: partsOf(saved) }
}

/** Runs one command on Sheet1!A1. */
const onA1 = (command: (workbook: any, cell: any) => void) => (book: Workbook) => {
  const model = defineModel({
    name: 'test',
    find: (workbook) => ({ cell: workbook.findRange({ sheetName: 'Sheet1', address: 'A1' }) }),
    actions: { edit: ({ workbook, refs }) => command(workbook, refs.cell) },
  })
  return runWorkbookAction(model, 'edit', book.adapter)
}

/** A cell as ExcelJS, which does not calculate, reads it. */
async function seen(bytes: Uint8Array, address: string, sheet = 0) {
  return (await new ExcelJS.Workbook().xlsx.load(bytes as any)).worksheets[sheet]!.getCell(address)
}

const oneSheet = (rows: FixtureCell[][]) => xlsx({ sheets: { Sheet1: rows } })
const pivot = pivotParts('ref="A1:A3" sheet="Sheet1"')
const amounts = [['Amount'], [1], [2]]
const linked = (rows: FixtureCell[][]) =>
  xlsx({
    sheets: { Sheet1: rows },
    parts: [externalLinkPart('<row r="1"><cell r="A1"><v>7</v></cell></row>')],
    after: '<externalReferences><externalReference r:id="rId1"/></externalReferences>',
  })

describe('no content is lost', () => {
  it('a chart keeps its series and gets its new points', async () => {
    const parts = [chartDrawing(seriesValues('Sheet1!$A$1:$A$3', [1, 2, 3]))]
    const bytes = xlsx({ sheets: { Sheet1: { rows: [[1], [2], [3]], after: '<drawing r:id="rId1"/>', parts } } })
    const after = await edit(bytes, { A2: 20 })
    expect(after.changed).toEqual(['xl/charts/chart1.xml', SHEET])
    expect(after.parts['xl/charts/chart1.xml']).toContain(seriesValues('Sheet1!$A$1:$A$3', [1, 20, 3]))
    expect(after.warnings).toEqual(['chart_refreshed'])
  })

  it('a pivot survives, and the caller is told that it needs a refresh', async () => {
    const bytes = xlsx({
      parts: [pivot.cache],
      after: pivot.entry,
      sheets: { Sheet1: amounts, Report: { parts: [pivot.table] } },
    })
    const after = await edit(bytes, { A2: 5 })
    expect([after.changed, after.warnings]).toEqual([
      [pivot.cache.name, 'xl/workbook.xml', SHEET],
      ['pivot_needs_refresh'],
    ])
  })

  it('a slicer and the extension lists that point at it are untouched', async () => {
    const x14 = 'xmlns:x14="http://schemas.microsoft.com/office/spreadsheetml/2009/9/main"'
    const part = (kind: string) => ({
      name: `xl/${kind}s/${kind}1.xml`,
      kind: `http://schemas.microsoft.com/office/2007/relationships/${kind}`,
      contentType: `application/vnd.ms-excel.${kind}+xml`,
      content: `<x14:${kind} ${x14} name="Amount"/>`,
    })
    const pointer = (list: string, kind: string) =>
      `<extLst><ext uri="{${kind}}" ${x14}><x14:${list}><x14:${kind} r:id="rId2"/></x14:${list}></ext></extLst>`
    const bytes = xlsx({
      parts: [pivot.cache, part('slicerCache')],
      after: pivot.entry + pointer('slicerCaches', 'slicerCache'),
      sheets: {
        Notes: [[1]],
        Sheet1: amounts,
        Report: { parts: [pivot.table, part('slicer')], after: pointer('slicerList', 'slicer') },
      },
    })
    const after = await edit(bytes, { A1: 2 })
    expect([after.changed, after.warnings]).toEqual([[SHEET], []])
  })

  it('macros, their content type and code names remain', async () => {
    const project = {
      name: 'xl/vbaProject.bin',
      kind: 'http://schemas.microsoft.com/office/2006/relationships/vbaProject',
      contentType: 'application/vnd.ms-office.vbaProject',
      content: Uint8Array.from({ length: 512 }, (_, i) => i * 7),
    }
    const bytes = xlsx({
      parts: [project],
      contentType: 'application/vnd.ms-excel.sheet.macroEnabled.main+xml',
      before: '<workbookPr codeName="ThisWorkbook"/>',
      sheets: { Sheet1: { before: '<sheetPr codeName="Main"/>' } },
    })
    const after = await edit(bytes, { A1: 1 })
    expect(after.changed).toEqual([SHEET])
    expect(after.parts[SHEET]).toContain('<sheetPr codeName="Main"/>')
  })

  it('error bars, a pivot and a what-if table pass through a save with no edit and with one', async () => {
    const errorBars = '<c:errBars><c:errBarType val="both"/><c:errValType val="stdErr"/></c:errBars>'
    const whatIf = { formula: '', f: 't="dataTable" ref="D2:D3" dt2D="0" dtr="0" r1="A2"', v: 20 }
    const sheet = {
      rows: [
        ['Amount', null, null, { formula: 'A2*2', v: 2 }],
        [1, null, 10, whatIf],
        [2, null, 20, 40],
      ],
      after: '<drawing r:id="rId1"/>',
      parts: [chartDrawing(errorBars + seriesValues('Sheet1!$A$2:$A$3', [1, 2]))],
    }
    const bytes = xlsx({
      parts: [pivot.cache],
      after: pivot.entry,
      sheets: { Sheet1: sheet, Report: { parts: [pivot.table] } },
    })
    expect(await (await openWorkbook(bytes)).save()).toEqual(bytes)
    const after = await edit(bytes, { A3: 5 })
    expect(after.changed).toEqual(['xl/charts/chart1.xml', pivot.cache.name, 'xl/workbook.xml', SHEET])
    expect(after.parts['xl/charts/chart1.xml']).toContain(errorBars)
    expect(after.parts[SHEET]).toContain(whatIf.f)
  })
})

describe('no stored result is stale', () => {
  it('results on other sheets are stored too', async () => {
    const bytes = xlsx({
      sheets: { Sheet1: [[1, { formula: 'A1*2', v: 2 }]], Sheet2: [[{ formula: 'Sheet1!B1+1', v: 3 }]] },
    })
    const { saved } = await edit(bytes, { A1: 5 })
    expect([(await seen(saved, 'B1')).result, (await seen(saved, 'A1', 1)).result]).toEqual([10, 11])
  })

  it('results that an edit does not reach stay, those of an absent workbook too', async () => {
    const { saved } = await edit(
      linked([
        [
          { formula: '1.5+2', v: 3.5 },
          { formula: '[1]Data!A1', v: 7 },
        ],
      ]),
      { C1: 1 },
    )
    expect([(await seen(saved, 'A1')).result, (await seen(saved, 'B1')).result]).toEqual([3.5, 7])
  })

  it('a result that rests on a link is calculated, and the link is untouched', async () => {
    const after = await edit(linked([[{ formula: '[1]Data!A1', v: 7 }, 1, { formula: 'A1+B1', v: 8 }]]), { B1: 2 })
    expect([(await seen(after.saved, 'C1')).result, after.changed, after.warnings]).toEqual([
      9,
      [SHEET],
      ['stored_external_value'],
    ])
  })

  it('a new formula has its result at once and after reopening', async () => {
    const { book, saved, parts } = await edit(
      xlsx({ sheets: { Sheet1: { rows: [[2, 3]], before: '<dimension ref="A1:B1"/>' } } }),
      { F1: f('A1+B1') },
    )
    for (const source of [book, await openWorkbook(saved)]) expect(await source.read('Sheet1!F1')).toEqual([[5]])
    expect(parts[SHEET]).toContain('<dimension ref="A1:F1"/>')
  })

  it('an unproven cell is still unproven after reopening', async () => {
    const { saved } = await edit(
      oneSheet([[1, { formula: 'MACRO(A1)', v: 4 }, { formula: 'B1+1', v: 5 }, { formula: 'A1*2', v: 2 }]]),
      { A1: 2 },
    )
    const unproven = { error: '#UNPROVEN!' }
    expect(await (await openWorkbook(saved)).read('Sheet1!A1:D1')).toEqual([[2, unproven, unproven, 4]])
    expect((await seen(saved, 'C1')).result).toBeUndefined()
  })
})

describe('formulas', () => {
  it('the members of a shared formula outlive their master', async () => {
    const member = (v: number) => ({ formula: '', f: 't="shared" si="0"', v })
    const bytes = oneSheet([
      [1, { formula: 'A1*2', f: 't="shared" ref="B1:B3" si="0"', v: 2 }],
      [2, member(4)],
      [3, member(6)],
    ])
    const { saved } = await edit(bytes, { B1: 99 })
    expect([(await seen(saved, 'B2')).value, (await seen(saved, 'B3')).value]).toEqual([
      { formula: 'A2*2', result: 4 },
      { formula: 'A3*2', result: 6 },
    ])
  })

  it('a newer function is stored with its prefix', async () => {
    const { saved } = await edit(oneSheet([[2]]), { B1: f('IFS(A1>1,"hi",TRUE,"lo")') })
    expect((await seen(saved, 'B1')).value).toEqual({ formula: '_xlfn.IFS(A1>1,"hi",TRUE,"lo")', result: 'hi' })
  })

  it('a spill is stored as a dynamic array, and grows, shrinks and is blocked after reopening', async () => {
    const first = await edit(oneSheet([[1], [1], [2]]), { C1: f('UNIQUE(A1:A3)') })
    expect(rowsIn(first.saved)).toMatch(
      /<c r="C1" cm="1"><f t="array" ref="C1:C2">_xlfn.UNIQUE\(A1:A3\)<\/f><v>1<\/v>.*<c r="C2"><v>2<\/v>/,
    )
    expect(first.parts['xl/metadata.xml']).toContain('fDynamic="1"')
    let { saved } = first
    for (const [change, ref, values] of [
      [{ A2: 5 }, 'C1:C3', [1, 5, 2]],
      [{ C3: 'in the way' }, 'C1', [{ error: '#SPILL!' }, null, 'in the way']],
      [{ C3: null }, 'C1:C3', [1, 5, 2]],
      [{ A2: 1, A3: 1 }, 'C1', [1, null, null]],
    ] as const) {
      ;({ saved } = await edit(saved, change))
      expect(rowsIn(saved)).toContain(`<f t="array" ref="${ref}"`)
      expect((await (await openWorkbook(saved)).read('Sheet1!C1:C3')).flat()).toEqual(values)
    }
  })

  it('a workbook with prefixed elements gets new ones in its namespace', async () => {
    const files = fixtureFiles({ sheets: { Sheet1: [[1, { formula: 'A1+1', v: 2 }]] } })
    files[SHEET] = String(files[SHEET])
      .replace(/<(\/?)/g, '<$1x:')
      .replace('xmlns=', 'xmlns:x=')
    const { parts } = await edit(zipFiles(files), { A1: 2, A2: f('B1') })
    expect(parts[SHEET]).toContain('<x:f>A1+1</x:f><x:v>3</x:v></x:c></x:row><x:row r="2"><x:c r="A2"><x:f>B1</x:f>')
  })
})

describe('values and styles', () => {
  afterEach(() => void vi.unstubAllEnvs())

  it.each(['UTC', 'Asia/Shanghai', 'America/Recife'])('a date is the same number in %s', async (zone) => {
    vi.stubEnv('TZ', zone)
    const { saved } = await edit(
      oneSheet([]),
      onA1((workbook, cell) => workbook.writeDate(cell, '2021-08-12')),
    )
    expect(rowsIn(saved)).toContain('<v>44420</v>')
  })

  it.each(['00501', '1E5', '1234567890123456789', '=total'])('the string %s stays text', async (text) => {
    const { saved } = await edit(oneSheet([[1]]), { A1: text })
    expect((await seen(saved, 'A1')).value).toBe(text)
  })

  const unlocked = xlsx({
    styles: PLAIN_STYLES.replace('cellXfs count="1"', 'cellXfs count="2"').replace(
      '</cellXfs>',
      '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"><protection locked="0"/></xf></cellXfs>',
    ),
    sheets: {
      Sheet1: { data: '<row r="1"><c r="A1" s="1"><v>1</v></c></row><row r="2"><c r="A2" s="1"><v>1</v></c></row>' },
    },
  })

  it('a centred cell stays unlocked, with its alignment first', async () => {
    const after = await edit(
      unlocked,
      onA1((workbook, cell) => workbook.format(cell, { style: { alignment: { horizontal: 'center' } } })),
    )
    expect(after.parts['xl/styles.xml']).toContain(
      '<alignment horizontal="center"/><protection locked="0"/></xf></cellXfs>',
    )
    expect((await seen(after.saved, 'A1')).style).toMatchObject({
      alignment: { horizontal: 'center' },
      protection: { locked: false },
    })
  })

  it('a format for one cell leaves the others of its style alone', async () => {
    const { saved } = await edit(
      unlocked,
      onA1((workbook, cell) => workbook.format(cell, { numberFormat: '0%' })),
    )
    expect([(await seen(saved, 'A1')).numFmt, (await seen(saved, 'A2')).numFmt]).toEqual(['0%', undefined])
  })
})
