import { findRange, findTable } from 'sheetplan'
import { createWorkbook, openWorkbook } from 'sheetplan/workbook'
import { expect, it } from 'vitest'
import { at, done, failed, run } from '../../adapter/helpers.js'
import { f, setCells } from '../edit.js'
import { pivotParts, xlsx } from '../fixtures.js'

const unproven = { error: '#UNPROVEN!' }

it('a stored result that is off by one in a million is not trusted', async () => {
  const edited = async (v: number) => {
    const book = await openWorkbook(xlsx({ sheets: { S: [[500, { formula: 'A1*2', v }]] } }))
    await setCells(book, { A1: 1 })
    return (await book.read('S!B1'))[0]![0]
  }
  expect([await edited(1000.0000000001), await edited(1000.001), await edited(1000.00001)]).toEqual([
    2,
    unproven,
    unproven,
  ])
})

it('a check reads the clock of its run, though no write reaches the cell', async () => {
  const file = xlsx({
    sheets: {
      S: [
        [
          { formula: 'TODAY()', v: 45000 },
          { formula: 'A1-45000', v: 0 },
        ],
      ],
    },
  })
  const book = await openWorkbook(file, { now: () => new Date(2024, 0, 15, 12) })
  await failed(
    run(book.adapter, at('B1'), (workbook) => workbook.check.valueEquals(at('B1'), 0)),
    'value_mismatch',
    /306/,
  )
})

it('all formulas of a run see the same moment', async () => {
  let ticks = 0
  const book = await createWorkbook(
    { sheets: { S: [[1, f('NOW()'), f('NOW()+A1*0')]] } },
    { now: () => new Date(2024, 0, 15, ticks++) },
  )
  await setCells(book, { A1: 2, D1: f('NOW()') })
  expect(new Set((await book.read('S!B1:D1'))[0]).size).toBe(1)
})

it('a pivot whose source changed is unproven, with what reads it, also after reopening', async () => {
  const { cache, entry, table } = pivotParts('ref="A1:A3" sheet="S"')
  const sheets = {
    S: [['Amount'], [1], [2]],
    P: { rows: [['Total', { formula: 'A2*2', v: 6 }], [3]], parts: [table] },
  }
  const book = await openWorkbook(xlsx({ sheets, parts: [cache], after: entry }))
  const list = findTable({ sheetName: 'S', headers: ['Amount'] })
  const reader = findRange({ sheetName: 'P', address: 'B1' })
  const append = (check: boolean) =>
    run(book.adapter, [list, reader], (workbook) => {
      workbook.appendRows(list, [{ Amount: 4 }])
      if (check) workbook.check.valueEquals(reader, 6)
    })
  await failed(append(true), 'check_not_verified')
  expect(await book.read('P!B1')).toEqual([[6]])
  await done(append(false))
  for (const each of [book, await openWorkbook(await book.save())])
    expect([await each.read('P!A2'), await each.read('P!B1')]).toEqual([[[unproven]], [[unproven]]])
})

it('in a file set to manual calculation, a stale result is found on opening', async () => {
  const rows = [[5, { formula: 'A1*2', v: 8 }, { formula: 'A1+1', v: 6 }]]
  const book = await openWorkbook(xlsx({ sheets: { S: rows }, after: '<calcPr calcMode="manual"/>' }))
  expect(await book.read('S!B1:C1')).toEqual([[unproven, 6]])
})

it('a cycle is settled only at its fixed point', async () => {
  const settled = async (share: number) => {
    const rows = [[0, { formula: `A1+B1*${share}`, v: 0 }]]
    const book = await openWorkbook(xlsx({ sheets: { S: rows }, after: '<calcPr iterate="1" iterateDelta="0.5"/>' }))
    await setCells(book, { A1: 1 })
    return (await book.read('S!B1'))[0]![0]
  }
  expect(await settled(0.9)).toBeCloseTo(10, 7)
  expect(await settled(1)).toEqual(unproven)
})
