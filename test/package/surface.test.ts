import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { expect, it } from 'vitest'
import { entries } from '../../entries.js'
import { root } from '../build.js'

const oneLine = (text: string) => text.replace(/\s+/g, ' ')

/** An export's name with its parameters or members, each marked `?` if it is optional. */
function describeExport(checker: ts.TypeChecker, exported: ts.Symbol) {
  const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported
  const isValue = (symbol.flags & ts.SymbolFlags.Value) !== 0
  const isInstance = !isValue || symbol.flags & ts.SymbolFlags.Class
  const type = isInstance ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol)
  const calls = type.getCallSignatures().map(({ parameters }) => {
    const optional = ({ valueDeclaration }: ts.Symbol) =>
      checker.isOptionalParameter(valueDeclaration as ts.ParameterDeclaration)
    return `(${parameters.map((parameter) => `${parameter.name.replace(/^__\d+$/, '{…}')}${optional(parameter) ? '?' : ''}`).join(', ')})`
  })
  const members = type
    .getProperties()
    .filter(({ declarations }) => declarations?.some((node) => !node.getSourceFile().isDeclarationFile))
    .map(({ name, flags }) => `${name}${flags & ts.SymbolFlags.Optional ? '?' : ''}`)
    .sort()
  return oneLine(
    `${isValue ? '' : 'type '}${exported.name}${calls.join(' | ')}${members.length > 0 ? ` { ${members.join(', ')} }` : ''}`,
  )
}

// Whatever is in surface.txt is supported for good. A change may add to it, and never take away.
it('exports what it has promised to', async () => {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile)
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root)
  const program = ts.createProgram(
    entries.map(([, source]) => join(root, source)),
    options,
  )
  const checker = program.getTypeChecker()
  const surface = entries.map(([specifier, source]) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(join(root, source))!)!
    const exports = checker.getExportsOfModule(module).map((symbol) => `  ${describeExport(checker, symbol)}\n`)
    return `${specifier}\n${exports.sort().join('')}`
  })
  await expect(surface.join('\n')).toMatchFileSnapshot('surface.txt')
})

it('lists every entry point in package.json', () => {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
  const listed = Object.keys(exports).filter((path) => !path.endsWith('.json'))
  expect(listed.map((path) => `sheetplan${path.slice(1)}`)).toEqual(entries.map(([specifier]) => specifier))
})
