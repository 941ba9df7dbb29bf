import { expect, it } from 'vitest'
import { createEvaluator } from '../../src/evaluate/index.js'
import { ValueSheet } from '../../src/evaluate/value-sheet.js'

it('evaluates formulas on values that another engine holds', () => {
  const sheet = new ValueSheet('S')
  for (let row = 0; row < 1000; row++) sheet.set(row, 0, row + 1)
  const names = [{ name: 'Rate', formula: 'S!$A$3', scope: undefined }]
  const evaluator = createEvaluator({
    layout: { sheets: [sheet], names, tables: [] },
    dateSystem: '1900',
    externalBooks: [],
    sheet: () => sheet,
  })
  const compiled = evaluator.compile(
    { text: 'SUM(A:A)+Rate*MATCH(7,A1:A9,0)', row: 0, column: 1, kind: 'plain' },
    sheet,
  )
  const value = (from: ValueSheet, row: number, column: number) => from.value(row, column)
  const evaluation = { sheet, row: 0, column: 1, pass: {}, value, settle() {}, now: () => 0, random: () => 0 }
  expect(compiled.evaluate(evaluation)).toBe(500_500 + 3 * 7)
  expect(compiled.precedents).toHaveLength(3)
})
