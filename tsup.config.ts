import { existsSync } from 'node:fs'
import { defineConfig } from 'tsup'
import { entries } from './entries.ts'
import { minifyUniver, trimUniver } from './scripts/build/bundle-univer.ts'
import { thirdPartyNotices } from './scripts/build/notices.ts'

export default defineConfig({
  entry: Object.fromEntries(
    entries
      .filter(([, source]) => existsSync(source))
      .map(([specifier, source]) => [specifier.split('/')[1] ?? 'index', source]),
  ),
  format: ['esm', 'cjs'],
  target: 'es2022',
  // Without splitting, each CJS entry would get its own copy of the shared classes.
  splitting: true,
  clean: true,
  // The command shares the chunks of the ESM build, and has no CJS form and no declarations.
  esbuildOptions(options, { format }) {
    if (format === 'esm') options.entryPoints = Object.assign({ cli: 'src/cli/main.ts' }, options.entryPoints)
  },
  esbuildPlugins: [trimUniver, thirdPartyNotices],
  plugins: [minifyUniver],
  removeNodeProtocol: false,
  tsconfig: 'tsconfig.build.json',
  dts: { compilerOptions: { ignoreDeprecations: '6.0' } },
})
