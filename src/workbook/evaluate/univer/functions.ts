import { define, givesArray, type FunctionDefinition, type FunctionOptions } from '../functions/definition.js'
import { asColumn } from '../functions/operands.js'
import { listFunction } from '../functions/statistics.js'
import { callLibrary, type LibraryArgument } from './library.js'
import { arraySignatures, listNames, scalarSignatures } from './signatures.js'

function definitions(
  signatures: Readonly<Record<string, string>>,
  options?: FunctionOptions,
): [string, FunctionDefinition][] {
  return Object.entries(signatures).flatMap(([signature, names]) =>
    names
      .split(/\s+/)
      .map((name): [string, FunctionDefinition] => [
        name,
        define(
          signature,
          (context, ...args: unknown[]) => callLibrary(name, context, args as LibraryArgument[]),
          options,
        ),
      ]),
  )
}

export const libraryFunctions = Object.fromEntries([
  ...definitions(scalarSignatures),
  ...definitions(arraySignatures, givesArray),
  ...listNames.map(
    (name) => [name, listFunction((numbers, context) => callLibrary(name, context, [asColumn(numbers)]))] as const,
  ),
])
