import { execFile } from 'node:child_process'
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'

export const root = fileURLToPath(new URL('..', import.meta.url))
/** The built `sheetplan` command. */
export const bin = join(root, 'dist/cli.js')

const cache = join(root, 'node_modules/.cache/sheetplan-test-build')
const lock = join(cache, 'lock')
const lastRun = join(cache, 'last-run')
const LONGEST_RUN_MS = 5 * 60_000

/** Brings dist/ up to date, without declarations. Call it in `beforeAll`; any number of processes may at once. */
export async function buildPackage() {
  await mkdir(cache, { recursive: true })
  await takeLock()
  try {
    if (!(await isBuiltForThisRun()) && (await modifiedAt(bin)) < (await newestSource())) await build()
    await writeFile(lastRun, String(process.ppid))
  } finally {
    await rm(lock)
  }
}

const modifiedAt = (path: string) =>
  stat(path).then(
    ({ mtimeMs }) => mtimeMs,
    () => 0,
  )

/** The workers of one run share a parent, and a source saved meanwhile must not change the build under them. */
async function isBuiltForThisRun() {
  if (process.env.VITEST_MODE === 'WATCH' || Date.now() - (await modifiedAt(lastRun)) > LONGEST_RUN_MS) return false
  return (await readFile(lastRun, 'utf8')) === String(process.ppid) && (await modifiedAt(bin)) > 0
}

async function newestSource() {
  const sources = (await readdir(join(root, 'src'), { recursive: true })).map((name) => join('src', name))
  const paths = [...sources, 'package.json', 'package-lock.json', 'tsconfig.json', 'tsup.config.ts']
  return Math.max(...(await Promise.all(paths.map((path) => modifiedAt(join(root, path))))))
}

/** Builds aside and moves the files in, chunks first, so that a command that is running finds what it imports. */
async function build() {
  const [started, staging] = [new Date(), join(cache, 'dist')]
  await rm(staging, { recursive: true, force: true })
  const tsup = join(root, 'node_modules/tsup/dist/cli-default.js')
  await promisify(execFile)(process.execPath, [tsup, '--no-dts', '--out-dir', staging], { cwd: root })
  await utimes(join(staging, 'cli.js'), started, started)
  await mkdir(join(root, 'dist'), { recursive: true })
  const order = (name: string) => (name === 'cli.js' ? 2 : /-[A-Z0-9]{8}\./.test(name) ? 0 : 1)
  for (const name of (await readdir(staging)).sort((a, b) => order(a) - order(b))) {
    await rename(join(staging, name), join(root, 'dist', name))
  }
}

async function takeLock() {
  for (;;) {
    try {
      return await writeFile(lock, String(process.pid), { flag: 'wx' })
    } catch (thrown: any) {
      if (thrown.code !== 'EEXIST') throw thrown
    }
    const holder = Number(await readFile(lock, 'utf8').catch(() => ''))
    const isAbandoned = holder
      ? !isAlive(holder)
      : Date.now() - (await stat(lock).then(({ mtimeMs }) => mtimeMs, Date.now)) > 5000
    if (isAbandoned) await rm(lock, { force: true })
    else await sleep(100)
  }
}

function isAlive(pid: number) {
  try {
    return process.kill(pid, 0)
  } catch (thrown: any) {
    return thrown.code === 'EPERM'
  }
}
