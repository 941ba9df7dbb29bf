import { readFile, writeFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { transform, type Plugin } from 'esbuild'
import type { Options } from 'tsup'

const rxjs = dirname(createRequire(import.meta.url).resolve('rxjs/package.json'))

/** Statements that change the global scope on import. The function classes need neither. */
const globalChanges: [file: RegExp, statement: RegExp][] = [
  [/@univerjs[\\/]core[\\/]lib[\\/]es[\\/]index\.js$/, /^installShims\(\);$/m],
  [/@wendellhu[\\/]redi[\\/]dist[\\/]esm[\\/]index\.js$/, /^acquireGlobalLock\("REDI_GLOBAL_LOCK", `[^`]*`\);$/m],
]

/** Bundles Univer's formula functions with as little as possible of the application around them. */
export const trimUniver: Plugin = {
  name: 'trim-univer',
  setup(build) {
    // Node's build of rxjs is CommonJS, from which nothing unused can be dropped.
    build.onResolve({ filter: /^rxjs(\/operators)?$/ }, ({ path }) => ({
      path: join(rxjs, 'dist/esm', path.slice('rxjs'.length), 'index.js'),
      sideEffects: false,
    }))
    // Only collaborative editing of documents uses it.
    build.onResolve({ filter: /^ot-json1$/ }, ({ path }) => ({ path, namespace: 'left-out' }))
    build.onLoad({ filter: /./, namespace: 'left-out' }, () => ({
      contents: 'exports.type = { registerSubtype() {} }',
    }))
    for (const [filter, statement] of globalChanges) {
      build.onLoad({ filter }, async ({ path }) => {
        const source = await readFile(path, 'utf8')
        if (!statement.test(source)) throw new Error(`${path} no longer holds ${statement.source}.`)
        return { contents: source.replace(statement, '') }
      })
    }
  },
}

/** Our own code stays readable in stack traces; the chunk with Univer in it is minified to keep the package small. */
export const minifyUniver: NonNullable<Options['plugins']>[number] = {
  name: 'minify-univer',
  // Only once the files are written: tsup's conversion to CJS comes after `renderChunk`, and breaks minified code.
  async buildEnd({ writtenFiles }) {
    for (const { name } of writtenFiles.filter((file) => /\.c?js$/.test(file.name))) {
      const code = await readFile(name, 'utf8')
      if (!code.includes('// node_modules/@univerjs/engine-formula/')) continue
      await writeFile(name, (await transform(code, { minify: true, target: 'es2022' })).code)
    }
  },
}
