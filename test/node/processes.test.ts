import { fork } from 'node:child_process'
import { once } from 'node:events'
import { readdir, readFile } from 'node:fs/promises'
import { createInterface } from 'node:readline'
import { fileStore } from 'sheetplan/node'
import { openWorkbook } from 'sheetplan/workbook'
import { beforeAll, expect, it, onTestFinished } from 'vitest'
import { buildPackage } from '../build.js'
import { shopBytes } from '../http/shop.js'
import { temporaryFile } from './folder.js'

beforeAll(buildPackage)

function start(script: string, ...args: string[]) {
  const child = fork(new URL(script, import.meta.url), args, {
    execArgv: [],
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  })
  onTestFinished(() => void child.kill('SIGKILL'))
  const lines: string[] = []
  const output = createInterface(child.stdout!).on('line', (line) => lines.push(line))
  return { child, lines, output, ended: once(child, 'close') }
}

it('keeps every acknowledged edit of 200 from two processes, one of them killed midway', async () => {
  const { file } = await temporaryFile(await shopBytes())
  const [survivor, victim] = [start('writer.mjs', file, 's', '100'), start('writer.mjs', file, 'v', '100')]
  await Promise.all([survivor, victim].map(({ child }) => once(child, 'message')))
  victim.output.on('line', () => victim.lines.length === 50 && victim.child.kill('SIGKILL'))
  for (const { child } of [survivor, victim]) child.send('go')
  expect(await Promise.all([survivor.ended, victim.ended])).toEqual([
    [0, null],
    [null, 'SIGKILL'],
  ])

  const answers = [...survivor.lines, ...victim.lines].map((line) => line.split(' '))
  expect(answers.filter(([status]) => status !== '200')).toEqual([])
  expect(survivor.lines).toHaveLength(100)
  expect(victim.lines.length).toBeLessThan(100)
  const book = await openWorkbook(await readFile(file))
  const ids = (await book.read('Log!A3:A300')).flat().filter((id) => id !== null)
  expect(ids).toEqual(expect.arrayContaining(answers.map(([, id]) => id)))
  expect(new Set(ids).size).toBe(ids.length)
  // The kill may fall between a save and its acknowledgement.
  expect(ids.length - answers.length).toBeLessThanOrEqual(1)
  expect(await book.read('Shop!B2')).toEqual([[10 * (3 + ids.length)]])
})

it('survives a kill before each step of a save', async () => {
  const found = new Set<string>()
  for (let step = 1, isKilled = true; isKilled && step < 30; step++) {
    const { folder, file } = await temporaryFile('old')
    isKilled = (await start('holder.mjs', file, 'SIGKILL', String(step)).ended)[1] === 'SIGKILL'
    if (isKilled) found.add(await readFile(file, 'utf8'))
    // A dead holder is known by its process id, long before this timeout.
    const store = fileStore(file, { lockTimeout: 600_000 })
    expect(await store.save(Buffer.from('next'), await store.version())).toBeDefined()
    expect(await readdir(folder)).toEqual(['book.xlsx'])
  }
  expect([...found]).toEqual(['old', 'holder'])
})

it.skipIf(process.platform === 'win32')(
  'does not let a holder win that was frozen until its lock was broken',
  async () => {
    const { file } = await temporaryFile('old')
    const holder = start('holder.mjs', file, 'SIGSTOP', 'publish')
    await once(holder.output, 'line')
    const store = fileStore(file, { lockTimeout: 300 })
    expect(await store.save(Buffer.from('next'), await store.version())).toBeDefined()
    holder.child.kill('SIGCONT')
    await holder.ended
    expect(holder.lines).toEqual(['signalled', 'lost'])
    expect(await readFile(file, 'utf8')).toBe('next')
  },
)
