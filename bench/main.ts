import { cpus } from 'node:os'
import { Command, Option } from 'commander'
import { buildBench } from './build.js'
import type { Job } from './job.js'
import { allJobs, mainJobs, variantJobs } from './jobs/index.js'
import { compare, type Comparison } from './measure.js'

interface Targets {
  readonly time: number
  readonly memory?: number
}

const SCALE_TARGETS: Targets = { time: 13, memory: 11 }
const WIDTHS = [22, 20, 10, 10, 20, 8, 8, 20]

const command = new Command('npm run bench --')
  .argument('[job...]', `"variants", or any of: ${allJobs.map(({ name }) => name).join(', ')}`)
  .addOption(new Option('--only <part>', 'run one of the two comparisons').choices(['peers', 'scaling']))
  .addOption(new Option('--clock <clock>', 'cpu suits a busy machine').choices(['wall', 'cpu']).default('wall'))
  .option('--rounds <count>', 'processes for each side; 5 against a peer and 3 for scaling by default', Number)
  .parse()
const { only, clock, rounds } = command.opts<{ only?: string; clock: string; rounds?: number }>()
const jobs = command.args.length === 0 ? mainJobs : command.args.flatMap(jobsNamed)

await buildBench()
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model ?? 'unknown processor'}, ${clock} clock\n`)
printRow('Job', 'Against', 'Ours', 'Theirs', 'Ratio', 'Ours', 'Theirs', 'Ratio')
for (const job of only === 'scaling' ? [] : jobs) {
  const { peer, size } = job
  if (peer) report(job, peer.name, compare(job, { side: 'ours', size }, { side: 'peer', size }, rounds ?? 5), peer)
}
for (const job of only === 'peers' ? [] : jobs) {
  const size = job.scaleFrom ?? job.size
  const comparison = compare(job, { side: 'ours', size: size * 10 }, { side: 'ours', size }, rounds ?? 3)
  report(job, `itself at ${size.toLocaleString('en')}`, comparison, SCALE_TARGETS)
}

function jobsNamed(name: string): readonly Job[] {
  if (name === 'variants') return variantJobs
  return [allJobs.find((job) => job.name === name) ?? command.error(`There is no job "${name}". See --help.`)]
}

function report(job: Job, against: string, { subject, baseline, ratio }: Comparison, targets: Targets): void {
  const key = clock === 'cpu' ? 'cpu' : 'time'
  const milliseconds = (time: number): string => `${time.toFixed(time < 100 ? 1 : 0)} ms`
  const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(0)} MB`
  printRow(
    job.name,
    against,
    ...[milliseconds(subject[key]), milliseconds(baseline[key]), verdict(ratio[key], targets.time)],
    ...[megabytes(subject.memory), megabytes(baseline.memory), verdict(ratio.memory, targets.memory)],
  )
}

function verdict(ratio: number, target: number | undefined): string {
  if (target === undefined) return ratio.toFixed(2)
  if (ratio <= target) return `${ratio.toFixed(2)} ≤ ${target}`
  process.exitCode = 1
  return `${ratio.toFixed(2)} > ${target} MISSED`
}

function printRow(...cells: string[]): void {
  console.log(
    cells
      .map((cell, i) => cell.padEnd(WIDTHS[i] ?? 0))
      .join(' ')
      .trimEnd(),
  )
}
