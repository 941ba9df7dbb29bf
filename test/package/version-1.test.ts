// The files in version-1/ are what users have stored. Every release must run them as they are: never write them anew.
import { readFileSync } from 'node:fs'
import { parsePlan, runWorkbookPlan, serializePlan, undoWorkbookRun } from 'sheetplan'
import { createWorkbook, openWorkbook } from 'sheetplan/workbook'
import { expect, it } from 'vitest'

const stored = (name: string) => readFileSync(new URL(`version-1/${name}`, import.meta.url))

async function run(name: string) {
  const book = await createWorkbook(
    {
      sheets: {
        'Q1 Plan': [['Tax rate', 0.2], ['Due'], ['Total', { formula: 'SUM(Sales[Amount])' }]],
        Data: [
          ['Status', 'Amount', 'Share'],
          ['Done', 10],
          ['Open', 20],
          ['Open', 30],
        ],
        Targets: [['By region'], [], ['Region', 'Target', 'Gap'], ['North', 5], ['South', 8]],
      },
      names: { Total: "'Q1 Plan'!B3" },
      tables: [{ name: 'Sales', sheetName: 'Data', range: 'A1:C4' }],
    },
    { verifiers: { approved: () => true } },
  )
  const result = await runWorkbookPlan(parsePlan(stored(`${name}.plan.json`).toString()), book.adapter)
  expect(result).toMatchObject({ status: 'done' })
  return book
}

it('runs a plan of values, dates, formats and checks', async () => {
  expect(await (await run('cells')).read("'Q1 Plan'!B1:E4")).toEqual([
    [0.25, null, 1, '=1+1'],
    [45306, null, true, '007'],
    [60, null, null, null],
    ['Tax: 15', null, null, null],
  ])
})

it('runs a plan of filtered rows and column formulas', async () => {
  const book = await run('rows')
  expect(await book.read('Sales')).toEqual([
    ['Status', 'Amount', 'Share'],
    ['Done', 20, 0.2],
    ['Done', 30, 0.3],
    ['New', 50, 0.5],
  ])
  expect(await book.read('Targets!C4:C5')).toEqual([[3], [0]])
})

it('runs a plan of low-level ops', async () => {
  const book = await run('ops')
  expect(book.sheetNames).toEqual(['Q1 Plan', 'Orders', 'Targets'])
  expect(await book.read("'Q1 Plan'!A2:B2")).toEqual([['Tax rate', null]])
})

it('opens a saved workbook with its unproven cell and its spill', async () => {
  const book = await openWorkbook(stored('unproven.xlsx'))
  expect(await book.read('S!A1:C2')).toEqual([
    [3, { error: '#UNPROVEN!' }, 1],
    [null, null, 2],
  ])
})

it('undoes a stored result on the workbook that its run saved', async () => {
  const book = await openWorkbook(stored('run.xlsx'))
  const result = JSON.parse(stored('run.result.json').toString())
  expect(await undoWorkbookRun(result, book.adapter)).toMatchObject({ status: 'done' })
  expect(await book.read('R!B1')).toEqual([[0.1]])
  expect(await book.read('S!A2:C4')).toEqual([
    ['a', 1, 2],
    ['b', 2, 4],
    ['Total', 3, null],
  ])
})

it.each(['cells', 'rows', 'ops'])('writes the plan of %s byte for byte as it was stored', (name) => {
  const text = stored(`${name}.plan.json`).toString().trimEnd()
  expect(serializePlan(parsePlan(text))).toBe(text)
})
