import { execFileSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { benchFolder } from './build.js'
import { median, type Job, type Measurement } from './job.js'

export interface Contender {
  readonly side: 'ours' | 'peer'
  readonly size: number
}

export interface Comparison {
  readonly subject: Measurement
  readonly baseline: Measurement
  /** The median over the rounds of subject / baseline. */
  readonly ratio: Measurement
}

/** Runs the two in turn, each in a fresh process every round, so that a slow spell of the machine hits both. */
export function compare(job: Job, subject: Contender, baseline: Contender, rounds: number): Comparison {
  const pairs = Array.from({ length: rounds }, () => [measure(job, subject), measure(job, baseline)] as const)
  const medians = (of: (a: number, b: number) => number): Measurement => {
    const over = (key: keyof Measurement): number => median(pairs.map(([a, b]) => of(a[key], b[key])))
    return { time: over('time'), cpu: over('cpu'), memory: over('memory') }
  }
  return { subject: medians((a) => a), baseline: medians((_, b) => b), ratio: medians((a, b) => a / b) }
}

function measure(job: Job, { side, size }: Contender): Measurement {
  const input = join(benchFolder, `${job.name}-${size}.xlsx`)
  const work = (role: string): string =>
    execFileSync(process.execPath, [join(benchFolder, 'worker.js'), job.name, role, String(size), input], {
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'inherit'],
    })
  if (job.generate && !existsSync(input)) work('generate')
  return JSON.parse(work(side)) as Measurement
}
