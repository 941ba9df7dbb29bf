import type { FormulaNode } from '../../formula/syntax.js'
import { parameterAt, type FunctionDefinition } from '../functions/definition.js'
import { findFunction } from '../functions/registry.js'

// Excel does not let these be typed, and offers to repair a file that holds one.

const LONGEST_LITERAL = 255
export const DEEPEST_CALL = 65

export function literalFault(value: unknown): string | undefined {
  if (typeof value === 'number' && !Number.isFinite(value)) return 'holds a number that is too large'
  if (typeof value !== 'string' || value.length <= LONGEST_LITERAL) return undefined
  return `holds a text of more than ${LONGEST_LITERAL} characters. Join shorter ones with &`
}

export function argumentFault(
  name: string,
  definition: FunctionDefinition,
  nodes: readonly (FormulaNode | null)[],
): string | undefined {
  const index = nodes.findIndex((node, i) => takesOnlyCells(name, definition, i) && node && isNeverReference(node))
  return index < 0 ? undefined : `gives ${name} values as argument ${index + 1}, where it takes only a range of cells`
}

function takesOnlyCells(name: string, definition: FunctionDefinition, index: number): boolean {
  if (name === 'ROW' || name === 'COLUMN') return true
  if (name === 'SUMIF' || name === 'AVERAGEIF') return index !== 1
  if (name === 'RANK' || name === 'RANK.EQ' || name === 'RANK.AVG') return index === 1
  return name === 'SUBTOTAL' ? index > 0 : parameterAt(definition, index)?.kind === 'range'
}

function isNeverReference(node: FormulaNode): boolean {
  switch (node.type) {
    case 'Literal':
    case 'ArrayExpression':
      return true
    case 'BinaryExpression':
      return !', :'.includes(node.operator)
    case 'CallExpression': {
      const callee = node.callee as typeof node.callee | FormulaNode
      const called = callee.type === 'Identifier' ? findFunction(callee.name.toUpperCase()) : undefined
      // A function that may give an array, such as TAKE, may give a reference too.
      return !!called && !called.givesReference && !called.link && !called.extent
    }
    default:
      return false
  }
}
