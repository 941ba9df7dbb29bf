import { HyperFormula } from 'hyperformula'
import { createHyperFormulaAdapter } from 'sheetplan/hyperformula'
import { coverageToText, testModel } from 'sheetplan/testing'
import { createWorkbook, openWorkbook } from 'sheetplan/workbook'
import { expect, expectTypeOf, test, vi } from 'vitest'
import { data, loan } from './loan.js'

const bytes = await (await createWorkbook(data)).save()
const onHyperFormula = () => {
  const rows = data.sheets.Loan.map((row) => row.map((cell) => (typeof cell === 'object' ? `=${cell.formula}` : cell)))
  return createHyperFormulaAdapter(HyperFormula.buildFromSheets({ Loan: rows }, { licenseKey: 'gpl-v3' }))
}

test.each([
  ['data', data],
  ['bytes', bytes],
  ['another engine', onHyperFormula],
])('runs, reads and resets on %s', async (_, source) => {
  const model = testModel(loan, source)
  expect((await model.run('reprice', 0.2)).status).toBe('done')
  await model.set({ years: 5 })
  expect(await model.read('results.payment')).toBe(400)
  await model.reset()
  expect(await model.read()).toEqual({ rate: 0.1, years: 4, results: { payment: 350, all: [[400], [350], [0.35]] } })
})

test('nothing leaks from one scenario to the next, and the file is opened once', async () => {
  const source = vi.fn(async () => (await openWorkbook(bytes)).adapter)
  const clean = { expect: { rate: 0.1, years: 4, 'Loan!B5': 350 } }
  const troubles = [
    { set: { years: 1 }, action: 'reprice', input: 0.9 },
    { set: { years: 2 }, action: 'crash' },
    { set: { years: 2 }, expect: { yeras: 1 } },
    { set: { 'Loan!B5': 1 }, expect: { rate: 5 } },
    { set: { rate: Number.NaN }, expect: { rate: 5 } },
    { action: 'shift', expect: { 'Loan!B5': 350 } },
  ]
  const table: any = troubles.flatMap((trouble) => [trouble, clean])
  const { results } = await testModel(loan, source).scenarios(table, { throwOnFailure: false })
  expect(results.map(({ status }) => status)).toEqual(troubles.flatMap(() => ['failed', 'passed']))
  expect(results[4].message).toContain('Did you mean "years"?')
  expect(source).toHaveBeenCalledOnce()
})

test('a thousand scenarios each start clean', async () => {
  const table = Array.from({ length: 1000 }, (_, i) =>
    i % 2
      ? { set: { rate: i }, expect: { 'Loan!B4': 4000 * i } }
      : { set: { years: i }, expect: { 'Loan!B4': 100 * i } },
  )
  expect((await testModel(loan, bytes).scenarios(table)).passed).toBe(1000)
})

test('reset reaches further back than the workbook remembers', async () => {
  const model = testModel(loan, bytes)
  for (let years = 5; years < 130; years++) await model.set({ years })
  await model.reset()
  expect(await model.read('results.payment')).toBe(350)
})

test('an adapter that cannot undo is made afresh, or the leak is refused', async () => {
  const handWritten = () => {
    let rate = 0.1
    return {
      apply: (plan) => ((rate = plan.commands[0].value), { status: 'applied' as const }),
      read: (targets) => targets.map((target) => ({ target, value: rate })),
    }
  }
  const table = [{ set: { rate: 1 }, expect: { rate: 1 } }, { expect: { rate: 0.1 } }]
  expect((await testModel(loan, handWritten).scenarios(table)).passed).toBe(2)
  const shared = handWritten()
  await expect(testModel(loan, () => shared).scenarios(table)).rejects.toMatchObject({ code: 'reset_failed' })
})

test('failed scenarios throw, and say why', async () => {
  const failure = await testModel(loan, data)
    .scenarios([
      { name: 'near enough', set: { rate: 0.10001 }, expect: { 'results.payment': 350 }, tolerance: 0.02 },
      { name: 'too far', set: { rate: 0.2 }, expect: { 'results.payment': 350 }, tolerance: 0.02 },
      { action: 'reprice', input: 0.9, fails: true },
      { action: 'reprice', input: 0.2, fails: true },
    ])
    .catch((thrown) => thrown)
  expect(failure.message).toMatchInlineSnapshot(`
    "2 of 4 scenarios failed.

    ✗ too far
      results.payment: Loan!B5 (Payment)
        Expected: 350 ± 0.02
        Actual:   450
        Formula:  =(B1+B4)/B3
        Reads:    Loan!B4 (Interest): 800  =B1*B2*B3
        Inputs:   Loan!B1 (Principal): 1000
                  Loan!B3 (Years): 4
                  Loan!B2 (Rate): 0.2

    ✗ Scenario 4
      Expected reprice to fail, but it is done."
  `)
})

test.each([[[]], [[{ set: { rate: 1 } }]], [[{ expected: { rate: 1 } }]], [[{ input: 1, expect: { rate: 1 } }]]])(
  'a table that could not fail is refused: %j',
  (table: any) => expect(testModel(loan, data).scenarios(table)).rejects.toMatchObject({ code: 'invalid_scenario' }),
)

test('coverage tells checked formulas from those behind them and those never reached', async () => {
  const model = testModel(loan, data)
  expect((await model.coverage()).ratio).toBe(0)
  await model.run('reprice', 0.2)
  const coverage = await model.coverage()
  expect(coverage).toMatchObject({
    direct: [{ address: 'B5' }],
    indirect: [{ address: 'B4' }],
    unreached: [{ address: 'B6' }],
  })
  expect(coverageToText(coverage)).toMatch(/^2 of 3 formulas checked \(66%\).*Loan!B6 +Share +=B5\/B1/s)
})

test('names and inputs are typed', async () => {
  const model = testModel(loan, data)
  expectTypeOf(await model.read('results.payment')).not.toBeAny()
  // @ts-expect-error: no such ref
  await expect(model.read('payment')).rejects.toMatchObject({ code: 'unknown_ref' })
  // @ts-expect-error: the input is a number
  expect((await model.run('reprice', 'high')).status).toBe('failed')
})
