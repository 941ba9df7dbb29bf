import type { WorkbookDriver } from 'sheetplan/adapter'
import { conformanceCases, runConformance } from 'sheetplan/testing'
import { expect, it } from 'vitest'
import { driverOf } from '../../src/adapter/access.js'
import { targets } from './targets.js'

function broken(change: (driver: any) => Partial<WorkbookDriver>, ops = targets.hyperFormula.capabilities.ops) {
  return {
    capabilities: { ...targets.hyperFormula.capabilities, ops },
    async create(sheets: any) {
      const driver = driverOf((await targets.hyperFormula.create(sheets)).adapter)!
      return { driver: { ...driver, ...change(driver) } }
    },
  }
}

const runCase = (target: any, name: string) =>
  conformanceCases(target)
    .find((each) => each.name.startsWith(name))!
    .run()

it('fails a driver that drops a write', async () => {
  const target = broken((driver) => ({ apply: (ops) => driver.apply(ops.filter(({ kind }) => kind !== 'clearCell')) }))
  await expect(runCase(target, 'clearCell')).rejects.toThrow(/did not store .* Data!B3/)
})

it('fails a driver that turns text into a formula', async () => {
  const asFormula = (op: any) =>
    String(op.value).startsWith('=') ? { ...op, kind: 'setCellFormula', formula: op.value.slice(1) } : op
  const target = broken((driver) => ({ apply: (ops) => driver.apply(ops.map(asFormula)) }))
  await expect(runCase(target, 'the text "=1+1"')).rejects.toThrow(/found the formula =1\+1/)
})

it('fails a driver that restores wrongly', async () => {
  const target = broken((driver) => ({
    checkpoint: ([op]) => (op?.kind === 'deleteRows' ? () => driver.apply([{ ...op, kind: 'insertRows' }]) : undefined),
  }))
  await expect(runCase(target, 'deleteRows')).rejects.toThrow(/After a failed run, the name NutPrice should be/)
})

it('reports failures and skips with no test runner', async () => {
  const report = await runConformance(broken(() => ({ apply: () => undefined }), ['clearCell']))
  expect(report).toMatchObject({
    status: 'failed',
    passed: [],
    failed: [{ name: expect.stringMatching(/^clearCell/) }],
  })
  expect(report.skipped).toContainEqual({
    name: 'insertRows is applied, rolled back and undone',
    reason: 'needs the op insertRows',
  })
})

it('has a case for every op', async () => {
  const names = conformanceCases(targets.bilig)
    .map(({ name }) => name)
    .join(' ')
    .split(' ')
  expect(targets.bilig.capabilities.ops.filter((op) => !names.includes(op))).toEqual([])
  expect(targets.bilig.capabilities.ops).toHaveLength(57)
})
