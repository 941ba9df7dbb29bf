import { BaseFunctionAsync, operations } from '@gridsheet/core'
import { createGridSheetAdapter } from 'sheetplan/gridsheet'
import { expect, it, vi } from 'vitest'
import { all, done, doomed, equals, format, formula, refusalOf, rolledBack, run, value, withOps } from './helpers.js'
import { createGridSheets } from './targets.js'

function open(rows: any[][], options?: any) {
  const { sheet } = createGridSheets({ Data: rows }, options)
  const cell = (y: number, x: number) => sheet.getCell({ y, x }, { resolution: 'RAW' })!
  return { sheet, cell, adapter: createGridSheetAdapter(sheet) }
}

it('grows for a write past the edge, shrinks on a rollback, and keeps to its limits', async () => {
  const { sheet, adapter } = open([[1]], { limits: { maxRows: 5 } })
  expect(await run(adapter, doomed(value('C4', 2)))).toMatchObject(rolledBack)
  expect([sheet.numRows, sheet.numCols]).toEqual([1, 1])
  expect(await run(adapter, value('C4', 2))).toMatchObject(done)
  expect(refusalOf(await run(adapter, value('A6', 2)))).toMatch(/past its limits/)
})

it('mends a range whose last row is deleted, and restores the row whole', async () => {
  const cells = { A4: { custom: { id: 7 } }, '04': { height: 55 } }
  const { cell, adapter } = open(
    [
      [1, '=SUM(A1:A4)'],
      [2, null],
      [3, null],
      [4, null],
      [100, null],
    ],
    { cells },
  )
  const remove = withOps([{ kind: 'deleteRows', sheetName: 'Data', start: 3, count: 1 }])
  expect(await run(adapter, doomed(remove))).toMatchObject(rolledBack)
  expect([cell(4, 1).custom, cell(4, 0).height, cell(1, 2).value]).toEqual([{ id: 7 }, 55, '=SUM(A1:A4)'])
  expect(await run(adapter, all(remove, equals('B1', 6)))).toMatchObject(done)
})

it('merges styles, and puts a Date back as a Date', async () => {
  const date = new Date(2024, 0, 15)
  const { cell, adapter } = open([[date]], { cells: { A1: { style: { color: 'teal', opacity: 0.5 } } } })
  expect(await run(adapter, equals('A1', 45306))).toMatchObject(done)
  expect(
    await run(adapter, doomed(value('A1', 1), format('A1', { style: { font: { color: '#f00' } } }))),
  ).toMatchObject(rolledBack)
  await run(adapter, format('A1', { style: { font: { bold: true } } }))
  expect(cell(1, 1)).toMatchObject({ value: date, style: { color: 'teal', opacity: 0.5, fontWeight: 'bold' } })
})

it('refuses a read-only cell, and an array result', async () => {
  const { adapter } = open([[1], [2]], { cells: { A2: { prevention: operations.ReadOnly } } })
  const insert = withOps([{ kind: 'insertRows', sheetName: 'Data', start: 0, count: 1 }])
  expect(refusalOf(await run(adapter, all(insert, value('A3', 0))))).toMatch(/Data!A3: it is read-only/)
  expect(refusalOf(await run(adapter, formula('B1', 'A1:A2*2')))).toMatch(/no array results/)
})

it('reads a cycle as an error, a spill before its formula, and the end of a long chain', async () => {
  const chain = Array.from({ length: 3000 }, (_, i) => [i === 0 ? 1 : `=A${i}+1`])
  expect(await run(open(chain).adapter, equals('A3000', 3000))).toMatchObject(done)
  const { adapter } = open([
    [1, '=ARRAYFORMULA(A1:A2*2)', '=C1'],
    [2, null, null],
  ])
  expect(await run(adapter, all(equals('B2', 4), equals('C1', { error: '#REF!' })))).toMatchObject(done)
})

it('waits for asynchronous functions, and redraws a mounted grid', async () => {
  class Twice extends BaseFunctionAsync {
    defs = [{ name: 'value', description: '', acceptedTypes: ['number'] }] as any
    main = async (n: number) => n * 2
  }
  const { sheet } = open([[4, null]], { additionalFunctions: { twice: Twice } })
  const apply = vi.fn()
  expect(
    await run(createGridSheetAdapter({ sheet, apply }), all(formula('B1', 'TWICE(A1)'), equals('B1', 8))),
  ).toMatchObject(done)
  expect(apply).toHaveBeenCalledWith(sheet)
})
