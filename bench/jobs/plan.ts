import assert from 'node:assert/strict'
import type { Job } from '../job.js'
import { fillModel } from './adapter.js'

export const plan: Job = {
  name: 'plan',
  size: 100_000,
  // The text of a million commands is longer than a string can be.
  scaleFrom: 10_000,
  async ours({ size, timed }) {
    const { buildWorkbookActionPlan, parsePlan, serializePlan, verifyPlan } = await import('sheetplan')
    const model = await fillModel(size, 'cell')
    const { planned, status, parsed } = await timed(() => {
      const planned = buildWorkbookActionPlan(model, 'fill')
      return { planned, status: verifyPlan(planned).status, parsed: parsePlan(serializePlan(planned)) }
    })
    assert.equal(status, 'valid')
    assert.equal(parsed.commands.length, size)
    assert.deepEqual(parsed.commands.at(-1), planned.commands.at(-1))
  },
  peer: {
    name: 'JSON round trip',
    time: 5,
    async run({ size, timed }) {
      const { buildWorkbookActionPlan } = await import('sheetplan')
      const planned = buildWorkbookActionPlan(await fillModel(size, 'cell'), 'fill')
      const parsed = await timed(() => JSON.parse(JSON.stringify(planned)) as typeof planned)
      assert.equal(parsed.commands.length, size)
      assert.deepEqual(parsed.commands.at(-1), planned.commands.at(-1))
    },
  },
}
