import assert from 'node:assert/strict'
import type { CellContent } from 'sheetplan'
import type { Job } from '../job.js'
import { loadHyperFormula, loadSheetplan, sum, times, typedIn } from './libraries.js'
import { amountOf, orderRows, priceOf, quantityOf } from './orders.js'

/** A sheet, and the answer that calculating it has to give in D1. */
type Case = (size: number) => { rows: CellContent[][]; answer: number }

/** Builds and calculates a sheet. `time` is the target against HyperFormula; without it there is no peer. */
function calculation(name: string, size: number, make: Case, time?: number, useColumnIndex = false): Job {
  const peer: Job['ours'] = async ({ size, timed }) => {
    const build = await loadHyperFormula({ useColumnIndex, smartRounding: false })
    const { rows, answer } = make(size)
    const sheet = typedIn(rows)
    assert.equal(await timed(() => build(sheet).getCellValue({ sheet: 0, row: 0, col: 3 })), answer)
  }
  return {
    name,
    size,
    async ours({ size, timed }) {
      const { createWorkbook } = await loadSheetplan()
      const { rows, answer } = make(size)
      const found = await timed(async () => (await createWorkbook({ sheets: { Data: rows } })).read('D1'))
      assert.deepEqual(found, [[answer]])
    },
    ...(time !== undefined && { peer: { name: 'HyperFormula', run: peer, time } }),
  }
}

/** The orders with another formula in column C, given for each row's number. */
function orders(formulaIn: (row: number) => string, answerFor: (size: number) => number, total?: string): Case {
  return (size) => {
    const rows = times<CellContent[]>(size, (i) => [quantityOf(i), priceOf(i), { formula: formulaIn(i + 1) }])
    rows[0]?.push({ formula: total ?? `SUM(C1:C${size})` })
    return { rows, answer: answerFor(size) }
  }
}

/** A list of `size / 10` products in A:C, and `size` VLOOKUP and SUMIFS formulas over it in F and G. */
function lookups(criteria: (range: (column: string) => string, row: number) => string, whole = false): Case {
  return (size) => {
    const products = size / 10
    const [groupOf, wantedIn] = [(i: number) => i % 50, (i: number) => (i * 37) % products]
    const range = (from: string, to = from): string => (whole ? `${from}:${to}` : `$${from}$1:$${to}$${products}`)
    const rows = times<CellContent[]>(size, (i) => [
      ...(i < products ? [`P${i}`, `G${groupOf(i)}`, priceOf(i)] : [null, null, null]),
      i === 0 ? { formula: `SUM(F1:G${size})` } : null,
      `P${wantedIn(i)}`,
      { formula: `VLOOKUP(E${i + 1},${range('A', 'C')},3,FALSE())` },
      { formula: `SUMIFS(${range('C')},${criteria(range, i + 1)})` },
      `G${groupOf(i)}`,
    ])
    const totals = times(50, (group) => sum(products, (i) => (groupOf(i) === group ? priceOf(i) : 0)))
    return { rows, answer: sum(size, (i) => priceOf(wantedIn(i)) + (totals[groupOf(i)] ?? NaN)) }
  }
}

const byGroup: Parameters<typeof lookups>[0] = (range, row) => `${range('B')},H${row}`
const allAmounts = (size: number): number => sum(size, amountOf)
const allQuantities = (size: number): number => sum(size, quantityOf)

export const build = calculation('build', 100_000, (size) => ({ rows: orderRows(size), answer: allAmounts(size) }), 0.8)

export const lookup = calculation('lookup', 10_000, lookups(byGroup), 0.25, true)

export const runningTotal = calculation(
  'running-total',
  10_000,
  orders((row) => `SUM($A$1:A${row})`, allQuantities, 'MAX(C:C)'),
)

const distinct = orders(
  (row) => `A${row}*B${row}+${row}`,
  (size) => sum(size, (i) => amountOf(i) + i + 1),
)

/** A hundred rows, each one formula filled to the right. */
const wide: Case = (size) => {
  const width = size / 100
  const letters = (i: number): string =>
    (i < 26 ? '' : letters(Math.floor(i / 26) - 1)) + String.fromCharCode(65 + (i % 26))
  const rows = times(100, (i) =>
    times<CellContent>(width, (column) => (column === 0 ? i : { formula: `${letters(column - 1)}${i + 2}+1` })),
  )
  const total = { formula: `SUM(A2:${letters(width - 1)}101)` }
  return { rows: [[null, null, null, total], ...rows], answer: sum(size, (i) => (i % 100) + Math.floor(i / 100)) }
}

const spills: Case = (size) => ({
  rows: times<CellContent[]>(size, (i) => [
    quantityOf(i),
    null,
    { formula: `G${i + 1}*2` },
    i === 0 ? { formula: `SUM(C1:C${size})` } : null,
    { formula: `SEQUENCE(1,3,A${i + 1})` },
  ]),
  answer: sum(size, (i) => (quantityOf(i) + 2) * 2),
})

export const calculationVariants: Job[] = [
  { ...calculation('build-distinct', 100_000, distinct, 0.8), scaleFrom: 10_000 },
  calculation('build-wide', 100_000, wide, 0.8),
  calculation('lookup-whole-columns', 10_000, lookups(byGroup, true)),
  calculation(
    'lookup-two-criteria',
    10_000,
    lookups((range, row) => `${byGroup(range, row)},${range('C')},">"&-ROW()`),
    0.25,
    true,
  ),
  calculation(
    'running-chain',
    10_000,
    orders((row) => (row === 1 ? 'A1' : `C${row - 1}+A${row}`), allQuantities, 'MAX(C:C)'),
  ),
  calculation('spills', 1000, spills),
]
