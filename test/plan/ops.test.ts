import { isEngineOp, isEngineOpBatch, isEngineOps, isWorkbookOp } from 'sheetplan'
import { expect, it } from 'vitest'
import { workbookOpKinds } from '../../src/plan/ops/shapes.js'
import { throughJson } from './helpers.js'
import { sampleOps } from './sample-ops.js'
import { membersIn } from './sample-plan.js'

const changed = (kind: string, change: object) => ({ ...sampleOps.find((op) => op.kind === kind), ...change })
const range = { sheetName: 'S', startAddress: 'A1', endAddress: 'B2' }

it('knows all 64 kinds', () => {
  expect(workbookOpKinds).toHaveLength(64)
  expect(sampleOps.map(({ kind }) => kind).sort()).toEqual([...workbookOpKinds].sort())
})

it.each(sampleOps)('needs every required field of $kind', (sample) => {
  const op = throughJson(sample)
  for (const [holder, key] of membersIn(op)) {
    const value = holder[key]
    holder[key] = undefined
    expect(isWorkbookOp(op), key).toBe(false)
    holder[key] = NaN
    expect(isWorkbookOp(op), key).toBe(false)
    holder[key] = value
  }
  expect(isWorkbookOp(op)).toBe(true)
})

it.each([
  changed('setCellValue', { address: '$b$2', value: null, authoredBlank: true, engineHint: { any: ['JSON'] } }),
  changed('setCellFormula', { formula: '=Sheet1!#REF!+1' }),
  changed('insertRows', { entries: [{ id: 'r', index: 1, size: null, outlineLevel: 2 }] }),
  changed('setCalculationSettings', { settings: { mode: 'automatic', dateSystem: '1904', iterate: true } }),
  changed('setFilter', { range: { ...range, criteria: [{ colId: 0 }] } }),
  changed('setDataValidation', {
    validation: { range, rule: { kind: 'list', source: { kind: 'range-ref', ...range } } },
  }),
  changed('upsertCellStyle', {
    style: { id: 's', borders: { top: { style: 'double' } }, protection: { locked: false } },
  }),
  changed('upsertDefinedName', { value: null }),
  changed('upsertDefinedName', { value: { kind: 'structured-ref', tableName: 'T', columnName: 'A' } }),
])('accepts optional and engine fields, %#', (op) => {
  expect(isEngineOp(op)).toBe(true)
})

it.each([
  null,
  [],
  { kind: 'constructor' },
  changed('setCellValue', { address: 'A0' }),
  changed('setCellValue', { address: 'S!A1' }),
  changed('setCellValue', { sheetName: '' }),
  changed('setCellValue', { value: { error: '#N/A' } }),
  changed('setCellFormula', { formula: 'SUM(' }),
  changed('insertRows', { start: -1 }),
  changed('deleteRows', { count: 0 }),
  changed('moveRows', { target: 1.5 }),
  changed('mergeCells', { range: { ...range, startAddress: 'C1' } }),
  changed('upsertCellStyle', { style: { id: 's', alignment: { vertical: 'center' } } }),
  changed('upsertDefinedName', { value: { kind: 'formula', formula: '1+' } }),
])('refuses bad op %#', (op) => {
  expect(isWorkbookOp(op)).toBe(false)
})

it('guards lists and batches', () => {
  const batch = { id: 'b', replicaId: 'r', clock: { counter: 1 }, ops: sampleOps }
  expect([sampleOps, [{}], {}].map(isEngineOps)).toEqual([true, false, false])
  expect([batch, { ...batch, clock: {} }, { ...batch, ops: [{}] }].map(isEngineOpBatch)).toEqual([true, false, false])
})
