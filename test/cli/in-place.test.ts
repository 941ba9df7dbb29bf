import { pathToFileURL } from 'node:url'
import { openWorkbook } from 'sheetplan/workbook'
import { expect, test } from 'vitest'
import { makeSandbox } from './sandbox.js'

const { run, read, write, path } = await makeSandbox()
const original = await read('loan.xlsx')
const rateIn = async (name: string) => (await (await openWorkbook(await read(name))).read('Loan!B4'))[0][0]

/** Runs `apply --in-place`, and `interruption` just before its `step`th change to the disk or halfway through a write. */
async function applyInterrupted(name: string, step: number, interruption: string) {
  await write(name, original)
  await write(
    `${name}.mjs`,
    `import fs from 'node:fs'
    import { syncBuiltinESMExports } from 'node:module'
    let left = ${step}
    const tick = () => { if (--left === 0) { ${interruption} } }
    const probe = await fs.promises.open(process.execPath)
    const handles = Object.getPrototypeOf(probe)
    await probe.close()
    handles.writeFile = async function (data) {
      for (const half of [data.subarray(0, 999), data.subarray(999)]) await (tick(), this.write(half))
    }
    for (const [owner, names] of [[fs.promises, ['mkdir', 'rename', 'writeFile']], [handles, ['sync']]]) {
      for (const name of names) {
        const real = owner[name]
        owner[name] = function (...args) { return tick(), real.apply(this, args) }
      }
    }
    syncBuiltinESMExports()`,
  )
  return run(`apply plan.json ${name} --in-place`, ['--import', pathToFileURL(path(`${name}.mjs`)).href])
}

test('a kill at any step of saving leaves the old file or the new one, and the next run works', async () => {
  const rates = []
  for (let step = 1; ; step++) {
    const { code } = await applyInterrupted('killed.xlsx', step, "process.kill(process.pid, 'SIGKILL')")
    if (code === 0) break
    expect(code).toBe('SIGKILL')
    rates.push(original.equals(await read('killed.xlsx')) ? 'old' : await rateIn('killed.xlsx'))
  }
  expect(new Set(rates)).toEqual(new Set(['old', 0.05]))
  expect(await rateIn('killed.xlsx')).toBe(0.05)
})

test('a file that changes during the run is not overwritten', async () => {
  const { code, stderr } = await applyInterrupted('busy.xlsx', 1, "fs.writeFileSync('busy.xlsx', 'theirs')")
  expect([code, stderr]).toEqual([1, expect.stringContaining('file_changed')])
  expect(String(await read('busy.xlsx'))).toBe('theirs')
})
