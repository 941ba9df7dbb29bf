import { check, verifyWorkbookReadbacks } from 'sheetplan'
import { describe, expect, it } from 'vitest'
import { at } from '../adapter/helpers.js'

const [cell, row, other] = [at('A1'), at('A1:B1'), at('A2:B2')]
const issuesOf = (one: any, ...readbacks: any[]) => verifyWorkbookReadbacks([one], readbacks).issues
const passes = (one: any, fields: object) => issuesOf(one, { target: one.target, ...fields }).length === 0

describe('verifyWorkbookReadbacks', () => {
  it('marks the expectations and leaves other checks alone', () => {
    const checks = [check.valueEquals(cell, 1), check.exists(cell), check.valuesEqual(row, [[1, 2]])]
    const result = verifyWorkbookReadbacks(checks, [{ target: cell, value: 1 }])
    expect(result.checks.map(({ status }) => status)).toEqual(['passed', 'planned', 'failed'])
    expect(result).toMatchObject({
      status: 'failed',
      issues: [{ code: 'readback_missing', path: 'checks[2]', target: row }],
    })
  })

  it('refuses two readbacks of one target', () => {
    const readback = { target: cell, value: 1 }
    expect(issuesOf(check.valueEquals(cell, 1), readback, readback)).toMatchObject([{ code: 'duplicate_readback' }])
  })

  it('lets a scalar, a one-by-one matrix and a complete cell list stand in for each other', () => {
    expect(passes(check.valueEquals(cell, 1), { values: [[1]] })).toBe(true)
    expect(passes(check.valuesEqual(cell, [[null]]), { value: null })).toBe(true)
    expect(passes(check.formulasEqual(cell, [['B1']]), { formula: 'B1' })).toBe(true)
    const cells = ['B1', 'A1'].map((address, i) => ({ sheetName: 'S', address, value: i }))
    expect(passes(check.valuesEqual(row, [[1, 0]]), { cells })).toBe(true)
    expect(passes(check.valuesEqual(row, [[1, null]]), { cells: cells.slice(1) })).toBe(false)
  })

  it('gives a mismatch without `actual` when the needed field is missing', () => {
    for (const fields of [{ formula: 'B1' }, { values: [[1, 1]] }]) {
      const [issue] = issuesOf(check.valueEquals(row, 1), { target: row, ...fields })
      expect(issue).toMatchObject({ code: 'value_mismatch', expected: 1 })
      expect(issue).not.toHaveProperty('actual')
    }
  })

  it('compares formula text exactly, types strictly, and numbers at 15 digits or within a tolerance', () => {
    expect(issuesOf(check.formulaEquals(cell, 'B1*2'), { target: cell, formula: 'b1*2' })).toMatchObject([
      { code: 'formula_mismatch', expected: 'B1*2', actual: 'b1*2' },
    ])
    expect(passes(check.valueEquals(cell, 1), { value: '1' })).toBe(false)
    expect(passes(check.valueEquals(cell, 0.3), { value: 0.1 + 0.2 })).toBe(true)
    expect(passes(check.valueEquals(cell, 0.3), { value: 0.3000000001 })).toBe(false)
    expect(passes(check.valueEquals(cell, 1, { tolerance: 0.01 }), { value: 1.01 })).toBe(true)
    expect(passes(check.valueEquals(cell, { error: '#N/A' }), { value: { error: '#N/A' } })).toBe(true)
    expect(passes(check.valueEquals(cell, { error: '#UNPROVEN!' }), { value: { error: '#UNPROVEN!' } })).toBe(false)
  })

  it('names the first cells of a block that differ', () => {
    const column = at('C2:C9')
    const rows = (value: number) => Array.from({ length: 8 }, () => [value])
    const [issue] = issuesOf(check.valuesEqual(column, rows(1)), { target: column, values: [[1], ...rows(2).slice(1)] })
    expect(issue!.code).toBe('values_mismatch')
    expect(issue!.message).toMatch(/S!C3 is 2, expected 1; .*S!C7 is 2, expected 1; and 2 more/)
  })

  it.each<[any, any, any, boolean]>([
    [0.1 + 0.2, 'lte', 0.3, true],
    [0.1 + 0.2, 'gt', 0.3, false],
    [2, 'gt', 1, true],
    [2, 'lt', 1, false],
    ['a', 'lt', 'b', true],
    ['2', 'gt', 1, false],
    [null, 'lte', 5, false],
    [null, 'neq', 5, true],
    [{ error: '#REF!' }, 'neq', 5, false],
    [5, 'neq', { error: '#REF!' }, true],
  ])('compare: %j %s %j is %s', (value, op, wanted, expected) => {
    expect(passes(check.compare(cell, op, wanted), { value })).toBe(expected)
  })

  it('compares two refs cell by cell, and two errors do not balance', () => {
    const balances = (a: unknown[], b: unknown[]) =>
      issuesOf(check.compare(row, 'eq', other), { target: row, values: [a] }, { target: other, values: [b] }).length ===
      0
    expect(balances([1, 2], [1, 2])).toBe(true)
    expect(balances([1, 2], [1, 3])).toBe(false)
    expect(balances([1, 2], [1, 2, 3])).toBe(false)
    expect(balances([1, { error: '#REF!' }], [1, { error: '#REF!' }])).toBe(false)
  })
})
