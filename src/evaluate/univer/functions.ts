import {
  define,
  givesArray,
  type FunctionDefinition,
  type FunctionOptions,
  type FunctionTable,
} from '../functions/definition.js'
import { asColumn, numbersIn } from '../functions/operands.js'
import { listFunction } from '../functions/statistics.js'
import { isError, type Context } from '../values/value.js'
import { corrected } from './corrected.js'
import type { Correction, Result } from './corrections.js'
import type { LibraryArgument } from './library.js'
import { callLibrary } from './loader.js'
import { arraySignatures, listNames, scalarSignatures } from './signatures.js'

const correctionsByName = new Map<string, Correction[]>()
for (const [names, ...corrections] of corrected) {
  for (const name of names.split(/\s+/))
    correctionsByName.set(name, [...(correctionsByName.get(name) ?? []), ...corrections])
}

function callCorrected(name: string, context: Context, args: readonly LibraryArgument[], step = 0): Result {
  const correction = correctionsByName.get(name)?.[step]
  if (!correction) return callLibrary(name, context, args)
  return correction({ name, args, context, proceed: (next = args) => callCorrected(name, context, next, step + 1) })
}

/** Excel stops searching for these rates once it is within about 1E-8. */
const approximate = new Set(['IRR', 'RATE', 'XIRR', 'YIELD'])

function definitions(signatures: Readonly<Record<string, string>>, options?: FunctionOptions): FunctionTable {
  const table: Record<string, FunctionDefinition> = {}
  for (const [signature, names] of Object.entries(signatures)) {
    for (const name of names.split(/\s+/)) {
      table[name] = define(
        signature,
        (context, ...args: unknown[]) => callCorrected(name, context, args as LibraryArgument[]),
        approximate.has(name) ? { traits: ['approximate'] } : options,
      )
    }
  }
  return table
}

export const libraryFunctions: FunctionTable = {
  ...definitions(scalarSignatures),
  ...definitions(arraySignatures, givesArray),
  ...Object.fromEntries(
    listNames.map((name) => [
      name,
      listFunction((numbers, context) => callLibrary(name, context, [asColumn(numbers)])),
    ]),
  ),
  NPV: define('number operand ...operand', (context, rate, ...operands) => {
    const flows = numbersIn(context, operands)
    return isError(flows) ? flows : callLibrary('NPV', context, [rate, asColumn(flows.length > 0 ? flows : [0])])
  }),
}
