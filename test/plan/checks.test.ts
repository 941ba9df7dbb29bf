import { check, formula } from 'sheetplan'
import { expect, it } from 'vitest'
import { cell, errorOf, isDeepFrozen } from './helpers.js'

const [target, other] = [cell('A1'), cell('B1')]

it.each([
  [check.valueEquals(target, -0), { kind: 'valueEquals', value: 0 }],
  [check.valueEquals(target, 1, { tolerance: 0.01 }), { kind: 'valueEquals', value: 1, tolerance: 0.01 }],
  [
    check.valuesEqual(target, [[{ error: '#N/A' }, null]]),
    { kind: 'valuesEqual', values: [[{ error: '#N/A' }, null]] },
  ],
  [
    check.formulaEquals(target, formula.sum(other)),
    { kind: 'formulaEquals', formula: 'SUM(Sheet1!B1)', inputs: [other] },
  ],
  [check.formulasEqual(target, [[' =a1 '], [null]]), { kind: 'formulasEqual', formulas: [[' =a1 '], [null]] }],
  [check.compare(target, 'neq', null), { kind: 'compare', op: 'neq', value: null }],
  [check.compare(target, 'eq', other, { tolerance: 1 }), { kind: 'compare', op: 'eq', other, tolerance: 1 }],
  [check.unchanged(target), { kind: 'unchanged' }],
  [check.rowCount(target, 0), { kind: 'rowCount', count: 0 }],
])('makes frozen check %# with its expectation', (made, expectation) => {
  expect(Object.keys(made)).toEqual(['status', 'kind', 'target', 'message', 'expectation'])
  expect(made).toMatchObject({
    status: 'planned',
    kind: expectation.kind,
    target,
    message: expect.stringContaining('Sheet1!A1'),
  })
  expect(Object.entries(made.expectation!)).toStrictEqual(Object.entries(expectation))
  expect(isDeepFrozen(made)).toBe(true)
})

it('gives no expectation to the other checks', () => {
  expect([target].map(check.exists)).toStrictEqual([
    { status: 'planned', kind: 'exists', target, message: 'Sheet1!A1 exists' },
  ])
  expect(check.noFormulaErrors(target)).not.toHaveProperty('expectation')
  expect(check.custom({ kind: ' k ', message: ' m ', refs: [] })).toStrictEqual({
    status: 'planned',
    kind: 'k',
    message: 'm',
  })
  expect(check.custom({ kind: 'k', message: 'm', target, refs: [other, cell('b1')] }).refs).toEqual([other])
})

it('takes a message, and copies its rows', () => {
  const rows = [[1]]
  const made = check.valuesEqual(target, rows, { message: 'Mine' })
  rows[0]![0] = 2
  expect(made).toMatchObject({ message: 'Mine', expectation: { values: [[1]] } })
})

it.each([
  [() => check.exists(undefined as any), 'target'],
  [() => check.valueEquals(target, Infinity), 'value'],
  [() => check.valueEquals(target, { error: 'oops' }), 'value.error'],
  [() => check.valueEquals(target, 1, { tolerance: -1 }), 'options.tolerance'],
  [() => check.valueEquals(target, 1, { tolerence: 1 } as any), 'options.tolerence'],
  [() => check.valuesEqual(target, [[1, 2], [3]]), 'values[1]'],
  [() => check.formulasEqual(target, [[1 as any]]), 'formulas[0][0]'],
  [() => check.compare(target, 'contains' as any, 1), 'op'],
  [() => check.rowCount(target, 1.5), 'count'],
  [() => check.custom({ kind: ' ', message: 'm' }), 'kind'],
])('refuses misuse %#', (make, path) => {
  expect(errorOf(make)).toMatchObject({ code: 'invalid_check', path })
})
