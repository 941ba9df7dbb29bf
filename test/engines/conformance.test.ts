import { conformanceCases } from 'sheetplan/testing'
import { afterAll, describe, it } from 'vitest'
import { targets, titleOf } from './targets.js'

for (const target of Object.values(targets)) {
  describe(titleOf(target), () => {
    const counts = { passed: 0, skipped: 0 }
    afterAll(
      () => void process.stdout.write(`${titleOf(target)}: ${counts.passed} passed, ${counts.skipped} skipped\n`),
    )

    for (const { name, run } of conformanceCases(target)) {
      it(name, async ({ skip }) => {
        const reason = await run()
        counts[reason === undefined ? 'passed' : 'skipped']++
        if (reason !== undefined) skip(reason)
      })
    }
  })
}
