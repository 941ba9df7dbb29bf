import { copyFile, mkdir, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { build, type Options } from 'tsup'
import packageBuild from '../tsup.config.js'

/** A copy of the package with the worker inside it, so that `sheetplan` resolves through its `exports`. */
export const benchFolder = join('node_modules', '.cache', 'sheetplan-bench')

export async function buildBench(): Promise<void> {
  await rm(benchFolder, { recursive: true, force: true })
  await mkdir(benchFolder, { recursive: true })
  await copyFile('package.json', join(benchFolder, 'package.json'))
  const common: Options = { config: false, silent: true, format: 'esm', dts: false }
  await build({ ...(packageBuild as Options), ...common, outDir: join(benchFolder, 'dist') })
  await build({
    ...common,
    entry: ['bench/worker.ts'],
    target: 'es2022',
    removeNodeProtocol: false,
    external: [/^sheetplan/, 'exceljs', 'hyperformula'],
    outDir: benchFolder,
  })
}
