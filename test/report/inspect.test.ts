import fc from 'fast-check'
import { readWorkbook } from 'sheetplan'
import { inspectWorkbook } from 'sheetplan/testing'
import { createWorkbook } from 'sheetplan/workbook'
import { expect, test } from 'vitest'

const { adapter } = await createWorkbook({
  sheets: {
    Plan: [
      ['Rate:', 0.05],
      ['Price', 'EUR', 12],
      ["Owner's case", 'Base'],
      ['Twice', 1],
      ['Twice', 2],
      [],
      ['', 2025, 2026],
      ['Sales', 100, { formula: 'IF(B3="Base",B8*(1+B1),0)' }],
    ],
    Other: [['Rate', 0.07], [], ['Id', 'Item', 'Qty'], [1, 'Bolt', 4], [2, 'Nut', 9]],
    Stock: [
      ['Code', 'Left'],
      ['A', 3],
    ],
  },
  names: { Second: 'Plan!B5', Gone: '#REF!' },
  tables: [{ name: 'Stock', sheetName: 'Stock', range: 'A1:B2' }],
})

test('each cell gets the simplest selector that finds it', async () => {
  const { inputs, outputs, tables, names } = await inspectWorkbook(adapter)
  expect(
    inputs.filter(({ sheetName }) => sheetName === 'Plan').map(({ label, selector }) => [label, selector]),
  ).toEqual([
    ['Rate', "findByLabel({ label: 'Rate:' })"],
    ['Price', "findByLabel({ label: 'Price' })"],
    ["Owner's case", "findByLabel({ label: 'Owner\\'s case' })"],
    ['Twice', "findRange({ sheetName: 'Plan', address: 'B4' })"],
    ['Twice', "findName('Second')"],
    ['Sales · 2025', "findByLabel({ label: 'Sales', column: 2025 })"],
  ])
  expect(outputs).toMatchObject([{ address: 'C8', label: 'Sales · 2026', value: 105 }])
  expect(tables.map(({ selector }) => selector)).toEqual([
    "findTable({ name: 'Stock' })",
    "findTable({ headers: ['Id', 'Item', 'Qty'] })",
  ])
  expect(names).toMatchObject([{ name: 'Second', text: '2' }])
})

test('lists are narrowed, and say when they are cut', async () => {
  const cut = await inspectWorkbook(adapter, { sheetName: 'plan', limit: 1 })
  expect([cut.inputs[0].address, cut.omitted.inputs]).toEqual(['B1', 5])
  expect((await inspectWorkbook(adapter, { find: 'RATE' })).inputs.map(({ value }) => value)).toEqual([0.05, 0.07])
})

test('in any layout, a selector finds the cell that it is listed for', async () => {
  const rows = fc.array(
    fc.array(fc.constantFrom(null, 0, 0, 'Rate', 'rate ', 'Cost', 'Q1', '%', '__proto__'), { maxLength: 5 }),
    { maxLength: 6 },
  )
  let listed = 0
  await fc.assert(
    fc.asyncProperty(rows, rows, async (...sheets) => {
      let next = 0.5
      const [A, B] = sheets.map((sheet) => sheet.map((row) => row.map((cell) => (cell === 0 ? next++ : cell))))
      const book = await createWorkbook({ sheets: { A, B } })
      for (const { ref, value } of (await inspectWorkbook(book.adapter)).inputs) {
        expect(await readWorkbook(ref, book.adapter)).toBe(value)
        listed++
      }
    }),
    { seed: 1 },
  )
  expect(listed).toBeGreaterThan(50)
})

test('a label does not reach into the block beside it', async () => {
  const book = await createWorkbook({ sheets: { S: [['Rate', 0.1, null, 40, null, 'Term', 5]] } })
  expect((await inspectWorkbook(book.adapter)).inputs.map(({ address, label }) => [address, label])).toEqual([
    ['B1', 'Rate'],
    ['G1', 'Term'],
  ])
})
