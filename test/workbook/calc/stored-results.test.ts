import { defineModel, previewWorkbookPlan, buildWorkbookActionPlan, undoWorkbookRun } from 'sheetplan'
import { createWorkbook, openWorkbook } from 'sheetplan/workbook'
import { describe, expect, it } from 'vitest'
import { f, runOps, setCells } from '../edit.js'
import { partsOf, PLAIN_STYLES, tablePart, xlsx, type FixtureCell } from '../fixtures.js'

const UNPROVEN = { error: '#UNPROVEN!' }
const stored = (formula: string, v: number | string) => ({ formula, v })
const open = (rows: FixtureCell[][], after = '') => openWorkbook(xlsx({ sheets: { S: rows }, after }))

describe('a file with some results missing', () => {
  it('withdraws a stored result that no longer follows, and what depends on it', async () => {
    const book = await open([[2, f('A1*5'), stored('B1+1', 5), stored('C1+E1', 6), 1]])
    await setCells(book, { E1: 2 })
    expect(await book.read('B1:D1')).toEqual([[10, UNPROVEN, UNPROVEN]])
  })

  it('keeps those that follow, and those of macros', async () => {
    const book = await open([[2, f('A1*5'), stored('B1+1', 11), stored('MYMACRO(B1)', 7)]])
    expect(await book.read('B1:D1')).toEqual([[10, 11, 7]])
  })

  it('withdraws a stored result that rests on one that cannot be calculated', async () => {
    expect(await (await open([[f('MYMACRO()'), stored('A1+1', 11)]])).read('B1')).toEqual([[UNPROVEN]])
  })
})

describe('a file saved with calculation left to do', () => {
  const rows = [[2, stored('A1*5', 5), stored('B1+D1', 6), 1, stored('D1*2', 2)]]

  it.each(['calcMode="manual" calcOnSave="0"', 'calcCompleted="0"'])('builds on no stale result (%s)', async (says) => {
    const book = await open(rows, `<calcPr ${says}/>`)
    await setCells(book, { D1: 2 })
    expect(await book.read('B1:E1')).toEqual([[UNPROVEN, UNPROVEN, 2, 4]])
  })
})

it('tells the first run that is kept, and no later one, of cells found unproven on opening', async () => {
  const book = await open([[stored('MYMACRO()', 7), 1]], '<calcPr fullCalcOnLoad="1"/>')
  const model = defineModel({
    name: 'm',
    find: (workbook) => ({ cell: workbook.findRange({ sheetName: 'S', address: 'B1' }) }),
    actions: { set: ({ workbook, refs }) => workbook.writeValue(refs.cell, 5) },
  })
  await previewWorkbookPlan(buildWorkbookActionPlan(model, 'set'), book.adapter)
  expect((await setCells(book, { B1: 2 })).warnings).toMatchObject([{ code: 'unproven', address: 'A1' }])
  expect((await setCells(book, { B1: 3 })).warnings).toBeUndefined()
})

describe('precision as displayed', () => {
  const rounding = () =>
    openWorkbook(
      xlsx({
        sheets: {
          S: {
            data:
              '<row r="1"><c r="A1"><v>30</v></c><c r="B1" s="1"><f>A1/3</f><v>10</v></c>' +
              '<c r="C1"><f>B1*3</f><v>30</v></c></row>',
          },
        },
        styles: PLAIN_STYLES.replace('cellXfs count="1"', 'cellXfs count="2"').replace(
          '</cellXfs>',
          '<xf numFmtId="4" fontId="0" fillId="0" borderId="0" xfId="0"/></cellXfs>',
        ),
        after: '<calcPr fullPrecision="0"/>',
      }),
    )

  it('rounds a result before other formulas read it', async () => {
    const book = await rounding()
    await setCells(book, { A1: 10 })
    expect(await book.read('B1:C1')).toEqual([[3.33, 9.99]])
  })

  it.each([
    ['0', -33333],
    ['0.0%', -33333.333],
    ['#,##0.0,"k"', -33300],
    ['[Red]0.0_);\\(0.00\\)', -33333.33],
    ['General', -33333.3333333333],
    ['0.0E+00', UNPROVEN],
  ])('follows a change of the format to %s', async (format, expected) => {
    const book = await rounding()
    await setCells(book, { A1: -100_000 })
    await runOps(book, [{ kind: 'setCellFormat', sheetName: 'S', address: 'B1', format }])
    expect(await book.read('B1')).toEqual([[expected]])
  })
})

it('does not vouch for a formula filled on from one that the file shows to be miscalculated', async () => {
  const book = await open([[1, stored('A1*2', 99), stored('A1*3', 3)], [2]])
  await setCells(book, { B2: f('A2*2'), C2: f('A2*3') })
  expect(await book.read('B1:C2')).toEqual([
    [99, 3],
    [UNPROVEN, 6],
  ])
})

it.each([
  ['an array formula', 'SUM(A2:A3)', 't="array" ref="B2:B3"', 30],
  ['a what-if table', '', 't="dataTable" ref="B2:B3" dt2D="0" dtr="0" r1="A1"', UNPROVEN],
])('brings back %s with its area when its overwriting is undone later', async (_what, formula, attributes, result) => {
  const book = await open([
    [1, stored('A1', 1)],
    [10, { formula, v: 30, f: attributes }],
    [20, 30, stored('B3', 30)],
  ])
  const overwriting = await setCells(book, { B2: 1, B3: null })
  await setCells(book, { F1: 1 })
  expect((await undoWorkbookRun(overwriting, book.adapter)).status).toBe('done')
  expect(await book.read('B3:C3')).toEqual([[result, result]])
  expect(partsOf(await book.save())['xl/worksheets/sheet1.xml']).toMatch(/<f t="(array|dataTable)" ref="B2:B3"/)
})

it('does not vouch for a new table row whose column the file shows to be miscalculated', async () => {
  const rows = [
    ['Qty', 'Total'],
    [1, stored('A2*2', 99)],
  ]
  const parts = [tablePart('T', 'A1:B2', ['Qty', ['Total', 'A2*2']])]
  const after = '<tableParts count="1"><tablePart r:id="rId1"/></tableParts>'
  const book = await openWorkbook(xlsx({ sheets: { S: { rows, parts, after } } }))
  await runOps(book, [{ kind: 'insertRows', sheetName: 'S', start: 1, count: 1 }])
  expect(await book.read('B2:B3')).toEqual([[UNPROVEN], [99]])
})

describe('a formula that cannot be calculated', () => {
  it.each(['SUM({A1,2})', 'SUM(Input;2)', 'Computed'])('is reached through what %s reads', async (formula) => {
    const name = (key: string, text: string) => `<definedName name="${key}">${text}</definedName>`
    const names = `<definedNames>${name('Computed', 'EVALUATE("S!A1")')}${name('Input', 'S!$A$1')}</definedNames>`
    const book = await open([[1, stored(formula, 5)]], names)
    await setCells(book, { A1: 2 })
    expect(await book.read('B1')).toEqual([[UNPROVEN]])
  })

  it('is reached, with all of its result, where Google Sheets has exported it as text', async () => {
    const exported = (text: string, v: number) => stored(`IFERROR(__xludf.DUMMYFUNCTION("${text}"),${v})`, v)
    const book = await open([
      [1, null, exported('QUERY(A1:A3,""select A"")', 1)],
      [2, null, exported('""COMPUTED_VALUE""', 2)],
      [3, null, exported('""COMPUTED_VALUE""', 3)],
    ])
    await setCells(book, { A9: 1 })
    expect(await book.read('C1:C3')).toEqual([[1], [2], [3]])
    await setCells(book, { A3: 4 })
    expect(await book.read('C1:C3')).toEqual([[UNPROVEN], [UNPROVEN], [UNPROVEN]])
  })
})

it('accepts a boolean stored as a number and an error stored as text', async () => {
  const book = await open([[0, stored('A1=0', 1), stored('1/A1', '#DIV/0!')]])
  await setCells(book, { A1: 2 })
  expect(await book.read('B1:C1')).toEqual([[false, 0.5]])
})

it('updates FORMULATEXT when an edit elsewhere rewords the formula', async () => {
  const book = await createWorkbook({ sheets: { S: [[f('Data!A1'), f('FORMULATEXT(A1)')]], Data: [[1]] } })
  await runOps(book, [{ kind: 'insertRows', sheetName: 'Data', start: 0, count: 1 }])
  expect(await book.read('S!B1')).toEqual([['=Data!A2']])
})
