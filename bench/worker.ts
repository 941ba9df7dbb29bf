// One side of one job, in a process of its own: node worker.js <job> <ours|peer|generate> <size> <input>
import { median, type Measurement } from './job.js'
import { allJobs } from './jobs/index.js'

const [name, role, sizeText, input = ''] = process.argv.slice(2)
const job = allJobs.find((candidate) => candidate.name === name)
const size = Number(sizeText)
const taken: Measurement[] = []

async function timed<T>(work: () => T | Promise<T>): Promise<T> {
  const [usage, start] = [process.cpuUsage(), performance.now()]
  const result = await work()
  const time = performance.now() - start
  const { user, system } = process.cpuUsage(usage)
  taken.push({ time, cpu: (user + system) / 1000, memory: process.resourceUsage().maxRSS * 1024 })
  return result
}

if (role === 'generate') await job?.generate?.(size, input)
else {
  await (role === 'peer' ? job?.peer?.run : job?.ours)?.({ size, input, timed })
  const memory = taken.at(-1)?.memory
  if (memory === undefined) throw new Error(`${String(name)} has no side "${String(role)}" that measures anything.`)
  const [time, cpu] = [median(taken.map((one) => one.time)), median(taken.map((one) => one.cpu))]
  console.log(JSON.stringify({ time, cpu, memory } satisfies Measurement))
}
