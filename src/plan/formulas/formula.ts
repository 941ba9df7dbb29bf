import { parseFormula } from '../../formula/syntax.js'
import { stripNamePrefixes, tokenizeFormula } from '../../formula/tokens.js'
import { SheetplanError } from '../../grid/errors.js'
import { distinctRefs } from '../refs/collect.js'
import { columnRef, refList, refShape } from '../refs/shapes.js'
import type { WorkbookRef } from '../refs/types.js'
import { list, object, ofKind } from '../shapes/containers.js'
import { finite, formulaText, leaf, nonBlank, text } from '../shapes/leaves.js'
import {
  contextFor,
  expected,
  isObject,
  membersOf,
  optional,
  readAs,
  refine,
  type ReadContext,
  type Shape,
} from '../shapes/shape.js'
import { refToken, type ColumnReading } from './tokens.js'
import type {
  WorkbookFormulaExpression,
  WorkbookFormulaNamespace,
  WorkbookFormulaOperand,
  WorkbookRawFormulaOptions,
} from './types.js'

function expression(source: string, inputs: readonly WorkbookRef[] = []): WorkbookFormulaExpression {
  return Object.freeze({ kind: 'formula', source, inputs: distinctRefs(inputs) })
}

const sourceText = refine(nonBlank, (written, context) => {
  const source = written.trim().replace(/^=\s*/, '')
  // The parser would pass over a second `=`.
  if (source.startsWith('=')) throw expected('a formula with at most one leading =', written)
  return formulaText.read(source, context)
})

const expressionData = ofKind('formula', { source: nonBlank, inputs: refList })

const operandShape: Shape<WorkbookFormulaExpression> = {
  read(operand, context) {
    if (typeof operand === 'string') return expression(sourceText.read(operand, context))
    if (typeof operand === 'number') return expression(String(finite.read(operand, context)))
    if (typeof operand === 'boolean') return expression(operand ? 'TRUE()' : 'FALSE()')
    if (!isObject(operand)) throw expected('an expression, a ref, a number, a boolean or formula source', operand)
    if (operand.kind === 'formula') return expressionData.read(operand, context)
    const ref = refShape.read(operand, context)
    return expression(refToken(ref), [ref])
  },
  schema: {},
}

const rawOptions = object({ inputs: optional(refList) })
const operandList = list(operandShape)

const functionName = refine(
  leaf<string>(
    'the name of a function',
    (name) => typeof name === 'string' && /^\s*[A-Za-z_][\w.]*\s*$/.test(name),
    {},
  ),
  (name) => stripNamePrefixes(name.trim()).toUpperCase(),
)

function read<T>(shape: Shape<T>, value: unknown, helper: string, context?: ReadContext): T {
  return readAs(shape, value, 'invalid_formula', helper, context)
}

/** An operand as an expression. `subject` starts the message if it is none. */
export function toExpression(operand: unknown, subject: string, context?: ReadContext): WorkbookFormulaExpression {
  return read(operandShape, operand, subject, context)
}

function combine(source: string, parts: readonly WorkbookFormulaExpression[]): WorkbookFormulaExpression {
  const inputs: WorkbookRef[] = []
  for (const part of parts) for (const input of part.inputs) inputs.push(input)
  return expression(source, inputs)
}

function arithmetic(operator: string, helper: string): WorkbookFormulaNamespace['add'] {
  return (left, right) => {
    const [a, b] = [toExpression(left, helper), toExpression(right, helper)]
    return combine(`(${a.source})${operator}(${b.source})`, [a, b])
  }
}

function call(name: string, args: readonly WorkbookFormulaOperand[]): WorkbookFormulaExpression {
  const callee = read(functionName, name, 'formula.call')
  const parts = read(operandList, args, `The arguments of ${callee}`)
  const source = `${callee}(${parts.map((part) => part.source).join(',')})`
  // Operands that parse make a call that parses, except where arguments must be names.
  return combine(callee === 'LET' || callee === 'LAMBDA' ? read(formulaText, source, 'formula.call') : source, parts)
}

function quote(value: string): WorkbookFormulaExpression {
  return expression(`"${read(text, value, 'formula.text').replaceAll('"', '""')}"`)
}

function raw(source: string, options?: WorkbookRawFormulaOptions): WorkbookFormulaExpression {
  // Labels would ask for tokens of the source to stand for refs. Passed over, they would leave names of their own.
  if (membersOf(options).labels !== undefined)
    throw new SheetplanError('invalid_formula', 'formula.raw has no option labels. Put each ref in with formula.expr.')
  const { inputs = [] } = read(rawOptions, options ?? {}, 'The options of formula.raw')
  return expression(read(sourceText, source, 'formula.raw', contextFor(options)), inputs)
}

function readColumn(reading: ColumnReading): WorkbookFormulaNamespace['sameRow'] {
  return (column) => {
    const ref = read(columnRef, column, `formula.${reading}`)
    return expression(refToken(ref, reading), [ref])
  }
}

function template(texts: TemplateStringsArray, ...values: WorkbookFormulaOperand[]): WorkbookFormulaExpression {
  const helper = 'formula.expr'
  const pieces = read(list(text), texts, helper)
  const parts: WorkbookFormulaExpression[] = []
  const edges: number[] = []
  let source = pieces[0] ?? ''
  values.forEach((value, i) => {
    const part = typeof value === 'string' ? quote(value) : toExpression(value, helper)
    const isCompound =
      isObject(value) && value.kind === 'formula' && /^(Binary|Unary)/.test(parseFormula(part.source).type)
    const spelled = isCompound ? `(${part.source})` : part.source
    // A number may be part of an address, as in `B${row}`.
    if (typeof value !== 'number') edges.push(source.length, source.length + spelled.length)
    source += spelled + (pieces[i + 1] ?? '')
    parts.push(part)
  })
  const checked = read(sourceText, source, helper)
  if (edges.length > 0) requireTokenEdges(source, edges)
  return combine(checked, parts)
}

/** Text interpolated between quotes would close them and be read as code. */
function requireTokenEdges(source: string, edges: readonly number[]): void {
  let at = 0
  const between = new Set([0, ...tokenizeFormula(source).map(({ value }) => (at += value.length))])
  if (edges.every((edge) => between.has(edge))) return
  throw new SheetplanError(
    'invalid_formula',
    'formula.expr: an interpolated ref or string must stand on its own, outside quotes and names. Join text with &.',
  )
}

/**
 * Builds formulas out of refs.
 *
 * @example
 * ```ts
 * import { findTable, formula } from 'sheetplan'
 *
 * const sales = findTable({ name: 'Sales' })
 * console.log(formula.expr`${sales.column('Qty')} * ${sales.column('Price')}`.source) // Sales[Qty] * Sales[Price]
 * ```
 */
export const formula: WorkbookFormulaNamespace = Object.freeze<WorkbookFormulaNamespace>({
  raw,
  expr: template,
  source: (operand) => toExpression(operand, 'formula.source').source,
  inputs: (operand) => toExpression(operand, 'formula.inputs').inputs,
  ref: (ref) => toExpression(read(refShape, ref, 'formula.ref'), 'formula.ref'),
  sameRow: readColumn('sameRow'),
  wholeColumn: readColumn('wholeColumn'),
  text: quote,
  call,
  add: arithmetic('+', 'formula.add'),
  subtract: arithmetic('-', 'formula.subtract'),
  multiply: arithmetic('*', 'formula.multiply'),
  divide: arithmetic('/', 'formula.divide'),
  sum: (...args) => call('SUM', args),
})
