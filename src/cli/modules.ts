import { stat } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { dirname, join, resolve } from 'node:path'
import { messageOf, SheetplanError } from '../grid/errors.js'
import { defineModel } from '../plan/models/define-model.js'
import type { WorkbookModel } from '../plan/models/types.js'
import type { OpenWorkbookOptions } from '../workbook/options.js'
import { unreadable } from './files.js'
import type { WorkbookFlags } from './flags.js'
import { badUsage } from './outcome.js'

type Exports = Partial<Record<string, unknown>>

export function isModulePath(path: string): boolean {
  return /\.[cm]?[jt]s$/i.test(path)
}

/** The default export of a .ts or .js file. */
export async function loadModel(path: string): Promise<WorkbookModel> {
  const exported = await loadModule(path)
  // Compiled CommonJS wraps its default export once more.
  const model = [exported.default, (exported.default as Exports | undefined)?.default, exported].find(
    (candidate) => typeof (candidate as Exports | undefined)?.find === 'function',
  )
  if (!model) {
    throw new SheetplanError(
      'invalid_model',
      `${path} has no model as its default export. Write: export default defineModel({ … })`,
    )
  }
  return defineModel(model as WorkbookModel)
}

export async function workbookOptionsOf({ verifiers: path, ...flags }: WorkbookFlags): Promise<OpenWorkbookOptions> {
  if (path === undefined) return flags
  const exported = await loadModule(path)
  const verifiers = exported.verifiers ?? (exported.default as Exports | undefined)?.verifiers
  if (typeof verifiers !== 'object' || !verifiers) throw badUsage(`${path} does not export an object named verifiers.`)
  return { ...flags, verifiers: verifiers as OpenWorkbookOptions['verifiers'] }
}

async function loadModule(path: string): Promise<Exports> {
  await stat(path).catch((thrown: unknown) => {
    throw unreadable(path, thrown)
  })
  if (!isModulePath(path)) throw badUsage(`Expected a .ts or .js file, but found ${path}.`)
  const { createJiti } = await import('jiti')
  const jiti = createJiti(import.meta.url, { alias: ownEntries(), fsCache: false })
  try {
    return (await jiti.import<Exports | undefined>(resolve(path))) ?? {}
  } catch (thrown) {
    const reason = messageOf(thrown)
      .replace(/\nRequire stack:.*/s, '')
      .replace(/\s*\n\s*/g, ' ')
    throw new SheetplanError('invalid_model', `Cannot load ${path}: ${reason}`)
  }
}

/**
 * `sheetplan` and its subpaths lead to the running package, so a model needs no project around it. They lead to the
 * CJS build, which both kinds of module load as it is: jiti would take seconds to compile the other for `require`.
 */
function ownEntries(): Record<string, string> {
  const require = createRequire(import.meta.url)
  const manifest = require.resolve('sheetplan/package.json')
  const { exports } = require(manifest) as { exports: Record<string, string | { require: { default: string } }> }
  return Object.fromEntries(
    Object.entries(exports).map(([subpath, target]) => [
      `sheetplan${subpath.slice(1)}`,
      join(dirname(manifest), typeof target === 'string' ? target : target.require.default),
    ]),
  )
}
