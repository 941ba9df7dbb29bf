import {
  assertThat,
  explain,
  explanationToText,
  testModel,
  workbookMatchers,
  type WorkbookMatchers,
} from 'sheetplan/testing'
import { createWorkbook } from 'sheetplan/workbook'
import { beforeEach, expect, test } from 'vitest'
import { data, loan } from './loan.js'

declare module 'vitest' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface Matchers<T> extends WorkbookMatchers<T> {}
}
expect.extend(workbookMatchers)

const model = testModel(loan, data)
beforeEach(() => model.reset())

test('a failure gives the cell, its label, both values, its formula and its inputs, as they were', async () => {
  const payment = await model.cell('results.payment')
  await model.set({ rate: 0.5 })
  expect(payment).toHaveCellValue(350)
  expect(payment).not.toHaveCellValue('350')
  expect(() => expect(payment).toHaveCellValue(340, { tolerance: 1 })).toThrowErrorMatchingInlineSnapshot(`
    [Error: results.payment does not have the expected value.

    Loan!B5 (Payment)
      Expected: 340 ± 1
      Actual:   350
      Formula:  =(B1+B4)/B3
      Reads:    Loan!B4 (Interest): 400  =B1*B2*B3
      Inputs:   Loan!B1 (Principal): 1000
                Loan!B3 (Years): 4
                Loan!B2 (Rate): 0.1]
  `)
})

test('blocks are compared cell by cell, and by shape', async () => {
  const all = await model.cell('results.all')
  expect(all).toHaveCellValue([400, 350, 0.35])
  expect(() => assertThat(all).toHaveCellValue([400, 350, 1])).toThrow('Loan!B6 (Share)')
  expect(() => assertThat(all).toHaveCellValue([400, 350])).toThrow('expected 2 rows of 1 cell, but there are 3 rows')
})

test('formulas are compared by meaning', async () => {
  expect(await model.cell('results.payment')).toHaveFormula('= ($b$1 + B4) / B3')
  expect(await model.cell('results.payment')).not.toHaveFormula('B1+B4/B3')
  expect(await model.cell('rate')).not.toHaveFormula()
})

test('a failed run shows the cell as it was before the rollback', async () => {
  const result = await model.run('reprice', 0.9)
  expect(result).not.toBeDone()
  expect(result).not.toFailWith('action_failed')
  expect(() => assertThat(result).toBeDone()).toThrow(/Loan!B5 \(Payment\).*Actual: +1150.*Loan!B2 \(Rate\): 0.9/s)
  expect(await model.read('rate')).toBe(0.1)
})

test('an error is traced to the cell where it starts', async () => {
  await model.set({ years: 0 })
  const share = await model.cell('Loan!B6')
  expect(() => assertThat(share).toBeErrorFree()).toThrow('The error starts at Loan!B5 (Payment)')
  expect(explanationToText(await model.explain('Loan!B6'))).toMatchInlineSnapshot(`
    "Loan!B6 (Share): #DIV/0!  =B5/B1
    ├─ Loan!B5 (Payment): #DIV/0!  =(B1+B4)/B3
    │  ├─ Loan!B1 (Principal): 1000
    │  ├─ Loan!B4 (Interest): 0  =B1*B2*B3
    │  │  ├─ Loan!B1 (Principal): 1000
    │  │  ├─ Loan!B2 (Rate): 0.1
    │  │  └─ Loan!B3 (Years): 0
    │  └─ Loan!B3 (Years): 0
    └─ Loan!B1 (Principal): 1000
    The error starts at Loan!B5 (Payment): #DIV/0!  =(B1+B4)/B3
    "
  `)
})

test('an unproven cell passes neither way', () => {
  const cell = { sheetName: 'Loan', address: 'B5', value: { error: '#UNPROVEN!' } }
  const cells = {
    name: 'payment',
    rows: [[{ ...cell, explain: () => ({ ...cell, text: '', reads: [], inputs: [] }) }]],
  }
  expect(() => expect(cells).not.toHaveCellValue(1)).toThrow('payment is unproven')
})

test('a forgotten await is named', () => {
  expect(() => expect(model.cell('rate')).not.toHaveCellValue(1)).toThrow('Add await')
})

test('a long chain gives a bounded tree, and its far end', async () => {
  const rows = Array.from({ length: 20_000 }, (_, i) => [{ formula: i === 0 ? '1/0' : `A${i}+1` }])
  const { adapter } = await createWorkbook({
    sheets: { Chain: rows, Spill: [[{ formula: 'SEQUENCE(3)' }, { formula: 'A3' }]] },
  })
  const explanation = await explain('Chain!A20000', adapter, { depth: 2 })
  expect(explanation).toMatchObject({ reads: [{ reads: [{ omitted: 1 }] }], errorOrigin: { address: 'A1' } })
  expect(await explain('Spill!B1', adapter)).toMatchObject({ reads: [{ reads: [{ address: 'A1' }] }] })
})
