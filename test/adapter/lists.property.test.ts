import fc from 'fast-check'
import { findRows, findTable } from 'sheetplan'
import { openWorkbook, type Workbook } from 'sheetplan/workbook'
import { expect, it } from 'vitest'
import { checkPackage } from '../../scripts/corpus/package-check.js'
import { chartDrawing, partsOf, seriesValues, tablePart, xlsx, type FixtureCell } from '../workbook/fixtures.js'
import { done, run } from './helpers.js'

interface Item {
  Group: string
  Qty: number
}

const item = fc.record({ Group: fc.constantFrom('a', 'b', 'c'), Qty: fc.integer({ min: 1, max: 9 }) })
const items = fc.array(item, { minLength: 1, maxLength: 4 })
const layouts = fc.record({
  items: fc.array(item, { minLength: 2, maxLength: 4 }),
  isBeside: fc.boolean(),
  isBelow: fc.boolean(),
  dollar: fc.constantFrom('', '$'),
})
const steps = fc.array(
  fc.oneof(
    fc.record({ append: items }),
    fc.record({ remove: fc.constantFrom('a', 'b', 'c') }),
    fc.record({ replace: fc.array(item, { maxLength: 4 }) }),
  ),
  { minLength: 1, maxLength: 5 },
)
type Layout = typeof layouts extends fc.Arbitrary<infer T> ? T : never

function fileOf({ items, isBeside, isBelow, dollar }: Layout, isDeclared: boolean) {
  const last = items.length + 1
  const column = (letter: string) => `S!$${letter}$2:$${letter}${dollar}${last}`
  const rows: FixtureCell[][] = [
    ['Group', 'Qty', 'Double'],
    ...items.map(({ Group, Qty }, i) => [Group, Qty, { formula: `B${i + 2}*2`, v: Qty * 2 }]),
  ]
  if (isBeside) rows[2]!.push(null, 'Rate', 7)
  if (isBelow) rows.push([], [], ['Signed'])
  const table = tablePart('Items', `A1:C${last}`, ['Group', 'Qty', ['Double', 'B2*2']])
  const report = [
    `SUM(${column('B')})`,
    `SUMIFS(${column('C')},${column('A')},"a")`,
    `IFERROR(VLOOKUP("b",S!A2:C${last},3,FALSE),0)`,
    'COUNT(Amounts)',
    isBeside ? 'S!F3' : '7',
  ]
  return xlsx({
    sheets: {
      S: {
        rows,
        after:
          `<conditionalFormatting sqref="B2:B${last}"><cfRule type="colorScale" priority="1"><colorScale><cfvo type="min"/><cfvo type="max"/><color rgb="FFFFFFFF"/><color rgb="FF00FF00"/></colorScale></cfRule></conditionalFormatting>` +
          `<dataValidations count="1"><dataValidation type="list" sqref="A2:A${last}"><formula1>"a,b,c"</formula1></dataValidation></dataValidations>` +
          (isDeclared ? '<tableParts count="1"><tablePart r:id="rId1"/></tableParts>' : ''),
        parts: isDeclared ? [table] : [],
      },
      Report: {
        rows: [report.map((formula) => ({ formula }))],
        after:
          `<dataValidations count="1"><dataValidation type="list" sqref="A3"><formula1>S!$A$2:$A$${last}</formula1></dataValidation></dataValidations>` +
          '<drawing r:id="rId1"/>',
        parts: [chartDrawing(seriesValues(`S!$B$2:$B$${last}`, []))],
      },
    },
    after: `<definedNames><definedName name="Amounts">S!$B$2:$B$${last}</definedName></definedNames>`,
  })
}

async function outcomeOf(book: Workbook, file: Uint8Array) {
  const saved = await book.save()
  expect(checkPackage(saved, file)).toEqual([])
  const parts = partsOf(saved)
  const all = (part: string, pattern: RegExp) => [...parts[part]!.matchAll(pattern)].map(([, text]) => text)
  return {
    results: (await book.read('Report!A1:E1'))[0],
    records: (await book.read('S!A2:B30')).filter(([, qty]) => qty !== null),
    chart: all('xl/charts/chart1.xml', /<c:f>(.*?)</g),
    rules: all('xl/worksheets/sheet1.xml', /sqref="(.*?)"/g),
    choices: all('xl/worksheets/sheet2.xml', /<formula1>(.*?)</g),
  }
}

function expected(items: readonly Item[]) {
  const total = (some: readonly Item[]) => some.reduce((sum, { Qty }) => sum + Qty, 0)
  const rows = (letter: string, dollar = '') =>
    [...new Set([2, Math.max(2, items.length + 1)])].map((row) => `${dollar}${letter}${dollar}${row}`).join(':')
  const spelt = (range: string) => expect.toBeOneOf([range, `${range}:${range.replace('S!', '')}`])
  return {
    results: [
      total(items),
      2 * total(items.filter(({ Group }) => Group === 'a')),
      2 * (items.find(({ Group }) => Group === 'b')?.Qty ?? 0),
      items.length,
      7,
    ],
    records: items.map(({ Group, Qty }) => [Group, Qty]),
    chart: [spelt(`S!${rows('B', '$')}`)],
    rules: [rows('B'), rows('A')],
    choices: [spelt(`S!${rows('A', '$')}`)],
  }
}

it('a list of plain cells gives the results, charts and rules of a declared table', async () => {
  const table = findTable({ headers: ['Group', 'Qty'] })
  const where = (op: 'eq' | 'neq', value: string) => findRows({ table, where: { column: 'Group', op, value } })
  const property = fc.asyncProperty(layouts, steps, async (layout, edits) => {
    const files = [fileOf(layout, true), fileOf(layout, false)]
    let books = await Promise.all(files.map((file) => openWorkbook(file)))
    let records: readonly Item[] = layout.items
    for (const edit of edits) {
      for (const book of books) {
        const pending = run(
          book.adapter,
          table,
          (workbook) => {
            if (!('append' in edit)) workbook.deleteRows('remove' in edit ? where('eq', edit.remove) : where('neq', ''))
            const added = 'append' in edit ? edit.append : 'replace' in edit ? edit.replace : []
            workbook.appendRows(
              table,
              added.map((record) => ({ ...record })),
            )
          },
          { strict: true, accept: ['no_rows'] },
        )
        await done(pending)
      }
      if ('append' in edit) records = [...records, ...edit.append]
      else records = 'replace' in edit ? edit.replace : records.filter(({ Group }) => Group !== edit.remove)
      const [declared, plain] = await Promise.all(books.map((book, i) => outcomeOf(book, files[i]!)))
      expect(plain).toEqual(declared)
      expect(plain).toEqual(expected(records))
      if (records.length % 2 === 0)
        books = await Promise.all(books.map(async (book) => openWorkbook(await book.save())))
    }
  })
  await fc.assert(property, { seed: 10, numRuns: 60 * Number(process.env.PROPERTY_SCALE ?? 1) })
})
