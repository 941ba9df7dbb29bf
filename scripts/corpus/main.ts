// Usage: npm run corpus -- <folder> [edits] [round-trip] [audit] [structural]
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { checkAudits } from './audit.js'
import { checkEdits } from './edits.js'
import type { Findings } from './files.js'
import { checkRoundTrips } from './round-trip.js'

const checks = new Map<string, (folder: string) => Promise<Findings>>([
  ['edits', checkEdits],
  ['round-trip', checkRoundTrips],
  ['audit', checkAudits],
])

const [folder, ...wanted] = process.argv.slice(2)
if (folder === undefined || !existsSync(join(folder, 'MANIFEST.tsv')) || wanted.some((name) => !checks.has(name))) {
  console.error(
    `Usage: npm run corpus -- <folder with MANIFEST.tsv and edits.json> [${[...checks.keys()].join('] [')}]`,
  )
  process.exit(2)
}

for (const [name, check] of checks) {
  if (wanted.length > 0 && !wanted.includes(name)) continue
  const { lines, failures } = await check(folder)
  console.log([name, ...lines, ...failures.map((failure) => `FAILED ${failure}`)].join('\n  '))
  if (failures.length > 0) process.exitCode = 1
}
