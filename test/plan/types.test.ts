import { fileURLToPath } from 'node:url'
import ts from 'typescript'
import { expect, it } from 'vitest'

const pathOf = (relative: string) => fileURLToPath(new URL(relative, import.meta.url))
const fixtures = ['typed-model.ts', 'untyped-model.ts'].map((name) => pathOf(`type-fixtures/${name}`))
const { config } = ts.readConfigFile(pathOf('../../tsconfig.json'), ts.sys.readFile)
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, pathOf('../..'))
const program = ts.createProgram(fixtures, options)

// A line that must not compile is marked @ts-expect-error, which is itself an error if the line compiles.
it.each(fixtures.map((path) => [path.split(/[\\/]/).at(-1), path] as const))('%s compiles as marked', (_, path) => {
  const file = program.getSourceFile(path)!
  const diagnostics = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]
  expect(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options))).toBe('')
})
