import { describeRunResult, findRows, findTable, undoWorkbookRun, type CellContent } from 'sheetplan'
import { createWorkbook, openWorkbook, type Workbook } from 'sheetplan/workbook'
import { describe, expect, it } from 'vitest'
import { checkPackage } from '../../scripts/corpus/package-check.js'
import { setCells } from '../workbook/edit.js'
import { partsOf, sheetPart, tablePart, xlsx } from '../workbook/fixtures.js'
import { done, f, run } from './helpers.js'

const list = findTable({ headers: ['Item', 'Qty'] })
const item = (value: string) => findRows({ table: list, where: { column: 'Item', op: 'eq', value } })
const strict = { strict: true }
const append = (book: Workbook, ...records: Record<string, string | number>[]) =>
  done(run(book.adapter, list, (workbook) => workbook.appendRows(list, records), strict))
const remove = (book: Workbook, value: string) =>
  done(run(book.adapter, list, (workbook) => workbook.deleteRows(item(value)), strict))
const made = (...rows: CellContent[][]) => createWorkbook({ sheets: { S: rows } })
const header = ['Item', 'Qty', 'Sum']

describe('a template', () => {
  it('has its spare lines filled before it grows', async () => {
    const line = (row: number) => f(`IF(B${row}="","",B${row}*2)`)
    const book = await made(header, ['a', 1, line(2)], [null, null, line(3)], ['Summe', null, f('SUM(C2:C3)')])
    await append(book, { Item: 'b', Qty: 2 })
    expect(await book.read('S!A3:C4')).toEqual([
      ['b', 2, 4],
      ['Summe', null, 6],
    ])
    await append(book, { Item: 'c', Qty: 3 })
    expect(await book.read('S!A5:C5')).toEqual([['Summe', null, 12]])
  })

  it('keeps its running balance when a record goes', async () => {
    const book = await made(header, ['a', 1, f('B2')], ['b', 2, f('C2+B3')], ['c', 4, f('C3+B4')], ['d', 8, f('C4+B5')])
    await remove(book, 'b')
    expect(await book.read('S!C2:C4')).toEqual([[1], [5], [13]])
  })

  it('extends a range that leaves out only a blank first row', async () => {
    const rows = [
      ['a', 1],
      ['b', 2, f('B3-B2')],
      ['c', 4, f('B4-B3')],
      ['d', 8, f('B5-B4')],
    ]
    const book = await made([...header, null, f('SUM(C3:C5)')], ...rows)
    await append(book, { Item: 'e', Qty: 16 })
    expect(await book.read('S!E1')).toEqual([[15]])
  })

  it('leaves a formula alone that reads the only record across, and says so', async () => {
    const book = await made([...header, null, f('SUMIF(A1:C1,"Qty",A2:C2)')], ['a', 1, 2])
    const result = await done(run(book.adapter, list, (workbook) => workbook.appendRows(list, [{ Item: 'b', Qty: 5 }])))
    expect(result.warnings).toMatchObject([{ code: 'range_not_extended', address: 'E1' }])
    expect(await book.readFormulas('S!E1')).toEqual([['SUMIF(A1:C1,"Qty",A2:C2)']])
  })

  it('does not take a record for a total because its figures happen to add up', async () => {
    const book = await made(header, ...[5, 1, 3, 9].map((qty, i) => ['a', qty, f(`B${i + 2}*2`)]))
    await append(book, { Item: 'b', Qty: 2 })
    expect(await book.read('S!A5:A6')).toEqual([['a'], ['b']])
  })

  it('keeps a plain lookup plain when its range grows', async () => {
    const lookup = { formula: 'VLOOKUP(A1:A9,S!A2:B3,2,FALSE)', v: 1 }
    const sheets = {
      S: [
        ['Item', 'Qty'],
        ['a', 1],
        ['b', 2],
      ],
      R: [
        ['a', lookup],
        ['b', 'taken'],
      ],
    }
    const book = await openWorkbook(xlsx({ sheets }))
    await append(book, { Item: 'c', Qty: 3 })
    expect([await book.read('R!B1'), await book.readFormulas('R!B1')]).toEqual([
      [[1]],
      [['VLOOKUP(A1:A9,S!A2:B4,2,FALSE)']],
    ])
  })

  it('keeps a header that its table spells otherwise', async () => {
    const after = '<tableParts count="1"><tablePart r:id="rId1"/></tableParts>'
    const parts = [tablePart('T', 'A1:C2', ['Item', 'Qty', 'R&amp;D'])]
    const book = await openWorkbook(
      xlsx({
        sheets: {
          S: {
            rows: [
              ['Item', 'Qty', 'R&D'],
              ['a', 1, 2],
            ],
            after,
            parts,
          },
        },
      }),
    )
    await append(book, { Item: 'b' })
    expect(await book.read('S!C1')).toEqual([['R&D']])
  })
})

describe('a list keeps its rules', () => {
  const ledger = [header, ['a', 1, f('B2')], ['b', 2, f('C2+B3')], ['c', 4, f('C3+B4')]]
  const removeOver = (book: Workbook, qty: number, options = strict) =>
    run(
      book.adapter,
      list,
      (workbook) => workbook.deleteRows(findRows({ table: list, where: { column: 'Qty', op: 'gt', value: qty } })),
      options,
    )
  const two = [
    { Item: 'x', Qty: 10 },
    { Item: 'y', Qty: 20 },
  ]

  it.each([
    ['emptied', ledger, 0, [10, 30]],
    ['cut down to one record', ledger, 1, [1, 11, 31]],
    [
      'emptied of a one-off first row',
      [header, ['a', 1, f('B2*7')], ['b', 2, f('B3*2')], ['c', 4, f('B4*2')]],
      0,
      [20, 40],
    ],
    [
      'typed row by row',
      [[...header, null, 3], ...[2, 3, 4].map((row) => ['a', 1, f(`B${row}*E1`)])],
      9,
      [3, 3, 3, 30, 60],
    ],
  ])('when it is %s, also after reopening', async (_, rows, over, sums) => {
    const book = await made(...rows)
    await done(removeOver(book, over, { strict: over < 9 }))
    const reopened = await openWorkbook(await book.save())
    await append(reopened, ...two)
    expect((await reopened.records('Item')).map(({ Sum }) => Sum)).toEqual(sums)
  })

  it('when the record that holds its spill goes', async () => {
    const book = await made(header, ['a', 1, f('B2:B4*2')], ['b', 2], ['c', 4])
    await append(book, { Item: 'd', Qty: 8 })
    await remove(book, 'a')
    expect(await book.read('S!C2:C4')).toEqual([[4], [8], [16]])
  })

  it('with its totals under the headers', async () => {
    const book = await made(header, ['Total', f('SUM(B3:B4)')], ['a', 1], ['b', 2])
    await append(book, { Item: 'c', Qty: 10 })
    await done(removeOver(book, 1))
    expect(await book.read('S!A2:B3')).toEqual([
      ['Total', 1],
      ['a', 1],
    ])
  })

  it('in numbered lines that wait for a record', async () => {
    const book = await made(['No', ...header], [1, 'a', 1, f('C2*2')], [2, 'b', 2, f('C3*2')], [3], [4])
    await append(book, { Item: 'c', Qty: 5 })
    expect(await book.read('S!A4:D4')).toEqual([[3, 'c', 5, 10]])
  })

  it.each([
    ['range_not_extended', [...ledger, [], [], [], [], [f('C4')]]],
    [
      'reference_lost',
      [
        [...header, null, f('INDIRECT("B3")')],
        ['a', 1],
        ['Total', f('SUM(B2:B2)')],
      ],
    ],
    [
      'reference_lost',
      [
        [...header, null, f('OFFSET(B1,2,0)')],
        ['a', 1],
        ['Total', f('SUM(B2:B2)')],
      ],
    ],
    ['total_not_updated', [header, ['a', 1], ['b', 2], ['c', 9], ['Итого', 12]]],
  ])('or raises %s', async (code, rows) => {
    await expect(append(await made(...rows), ...two)).rejects.toThrow(code)
  })

  it('and does not delete a subtotal as a record', async () => {
    const book = await made(
      header,
      ['a', 6],
      ['b', 7],
      ['Part', f('SUBTOTAL(9,B2:B3)')],
      ['c', 30],
      ['d', 1],
      ['Part', f('SUBTOTAL(9,B5:B6)')],
      ['All', f('SUBTOTAL(9,B2:B7)')],
    )
    expect(await removeOver(book, 10)).toMatchObject({ errors: [{ code: 'not_a_record' }] })
  })
})

describe('records beside other cells', () => {
  const text = (address: string, value: string) => `<c r="${address}" t="inlineStr"><is><t>${value}</t></is></c>`
  const rich = '<c r="A4" t="s"><v>0</v></c>'
  const file = xlsx({
    strings: ['<r><rPr><b/></rPr><t>c</t></r><r><t>c</t></r>'],
    sheets: {
      S: {
        data:
          `<row r="1">${text('A1', 'Item')}${text('B1', 'Qty')}</row>` +
          `<row r="2">${text('A2', 'a')}<c r="B2"><v>1</v></c>${text('E2', 'beside')}</row>` +
          `<row r="3">${text('A3', 'b')}<c r="B3"><v>2</v></c></row>` +
          `<row r="4">${rich}<c r="B4"><v>3</v></c></row>`,
        after: '<hyperlinks><hyperlink ref="A2" location="S!E2"/><hyperlink ref="A3" location="S!B4"/></hyperlinks>',
        parts: [
          sheetPart(
            'xl/comments1.xml',
            'comments',
            'comments',
            '<commentList><comment ref="B4" authorId="0"/></commentList>',
          ),
        ],
      },
    },
  })

  it('take their links, notes and rich text along', async () => {
    const book = await openWorkbook(file)
    await remove(book, 'a')
    const saved = await book.save()
    const parts = partsOf(saved)
    expect(checkPackage(saved, file)).toEqual([])
    expect(await book.read('S!E2')).toEqual([['beside']])
    expect(parts['xl/worksheets/sheet1.xml']).toContain(
      '<hyperlinks><hyperlink ref="A2" location="S!B3"/></hyperlinks>',
    )
    expect(parts['xl/worksheets/sheet1.xml']).toContain('<c r="A3" t="s"><v>0</v></c>')
    expect(parts['xl/comments1.xml']).toContain('ref="B3"')
  })

  it('come back by a stored undo, which says what it could not restore', async () => {
    const book = await openWorkbook(file)
    const result = JSON.parse(JSON.stringify(describeRunResult(await remove(book, 'a'))))
    const reopened = await openWorkbook(await book.save())
    expect(await undoWorkbookRun(result, reopened.adapter, strict)).toMatchObject({
      errors: [{ code: 'undo_incomplete', message: expect.stringContaining('links') }],
    })
    expect(await undoWorkbookRun(result, reopened.adapter)).toMatchObject({ warnings: [{ code: 'undo_incomplete' }] })
    expect(await reopened.read('S!A2:A4')).toEqual([['a'], ['b'], ['cc']])
  })
})

describe('an undo by ops', () => {
  it('puts a plain formula back as plain', async () => {
    const book = await openWorkbook(xlsx({ sheets: { S: [[1, { formula: 'A1:A2*2', v: 2 }], [5]] } }))
    const result = await setCells(book, { B1: 0 })
    await setCells(book, { D1: 'later' })
    await undoWorkbookRun(result, book.adapter)
    expect(await book.read('S!B1:B2')).toEqual([[2], [null]])
  })

  it('refuses to delete cells that a later formula reads', async () => {
    const book = await made(header, ['a', 1], ['Total', f('SUM(B2:B2)')])
    const result = await append(book, { Item: 'b', Qty: 2 })
    await setCells(book, { F1: f('B3*2') })
    expect(await undoWorkbookRun(result, book.adapter)).toMatchObject({ errors: [{ code: 'undo_conflict' }] })
    expect(await book.read('S!F1')).toEqual([[4]])
  })
})
