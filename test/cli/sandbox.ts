import { execFile } from 'node:child_process'
import { copyFile, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { buildWorkbookActionPlan, serializePlan } from 'sheetplan'
import { afterAll } from 'vitest'
import loan from '../../examples/loan/model.js'
import { bin, buildPackage, root } from '../build.js'

export const planFor = (rate: number) => serializePlan(buildWorkbookActionPlan(loan, 'reprice', { rate }))

/** A folder outside any project, with the loan example and a plan for it, in which the built command runs. */
export async function makeSandbox() {
  await buildPackage()
  const folder = await mkdtemp(join(tmpdir(), 'sheetplan-cli-'))
  afterAll(() => rm(folder, { recursive: true }))
  const path = (name: string) => join(folder, name)
  for (const name of ['model.ts', 'loan.xlsx']) await copyFile(join(root, 'examples/loan', name), path(name))
  await writeFile(path('plan.json'), planFor(0.05))
  const run = (args: string | string[], nodeFlags: string[] = []) =>
    new Promise<{ code: unknown; stdout: string; stderr: string }>((resolve) => {
      const all = [...nodeFlags, bin, ...(typeof args === 'string' ? args.split(' ') : args)]
      execFile(process.execPath, all, { cwd: folder }, (error, stdout, stderr) =>
        resolve({ code: error?.signal ?? error?.code ?? 0, stdout, stderr }),
      )
    })
  return {
    path,
    run,
    read: (name: string) => readFile(path(name)),
    write: (name: string, data: string | Uint8Array) => writeFile(path(name), data),
    async json(args: string) {
      const { code, stdout } = await run(`${args} --json`)
      return { code, ...JSON.parse(stdout) }
    },
  }
}
