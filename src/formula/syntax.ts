import { parse, type AstExpression } from '@borgar/fx'
import { messageOf, SheetplanError } from '../grid/errors.js'
import { defaultLimits, limitExceeded } from '../grid/limits.js'
import { stripNamePrefixes, tokenizeFormula, type Token } from './tokens.js'

/**
 * A node of fx's syntax tree. Against fx's own types, an omitted argument is `null`, and the callee of
 * `LAMBDA(x,x)(1)` is an expression. A chain such as `a+b+c` leans left and may be thousands of nodes deep.
 */
export type FormulaNode = AstExpression

/**
 * Parses formula text, with or without its `=`. Names in the tree have no `_xlfn.`-style prefix, and a reference
 * to deleted cells is the error `#REF!`. Throws `invalid_formula`, or `limit_exceeded` past `maxDepth`.
 */
export function parseFormula(formula: string, maxDepth: number = defaultLimits.maxFormulaDepth): FormulaNode {
  const { tokens, depth, commas, hasNeighbours } = prepare(tokenizeFormula(formula))
  if (depth > maxDepth) throw limitExceeded('maxFormulaDepth', maxDepth, `A formula nests ${depth} deep`)
  let tree: FormulaNode
  try {
    tree = parse(tokens)
  } catch (error) {
    const reason = error instanceof RangeError ? 'it nests too deeply' : messageOf(error).replace('(END)', 'the end')
    throw invalidFormula(formula, usesSemicolons(tokens) ? SEMICOLONS : reason.slice(0, 120))
  }
  // fx reads `SUM(1 2)` as `SUM(1,2)`.
  if (hasNeighbours && commasIn(tree) !== commas) throw invalidFormula(formula, 'a comma or an operator is missing')
  if (formula.includes('#')) detachSpillMarks(tree)
  return tree
}

const SEMICOLONS = 'arguments are separated by commas, not semicolons, whatever the language of the workbook'

/** Only between the rows of an array may a semicolon stand. */
function usesSemicolons(tokens: readonly Token[]): boolean {
  let braces = 0
  return tokens.some(({ value }) => (braces += Number(value === '{') - Number(value === '}')) === 0 && value === ';')
}

function invalidFormula(formula: string, reason: string): SheetplanError {
  const shown = formula.length > 120 ? `${formula.slice(0, 120)}…` : formula
  return new SheetplanError('invalid_formula', `The formula ${JSON.stringify(shown)} does not parse: ${reason}.`)
}

/** The functions that a formula calls, in upper case and order of first use. LET and LAMBDA parameters are none. */
export function formulaFunctionNames(formula: string, maxDepth?: number): string[] {
  const names = new Set<string>()
  // A count for each name in scope. The stack holds nodes, and the points at which a name comes and goes.
  const bound = new Map<string, number>()
  const pending: (FormulaNode | null | [name: string, step: number])[] = [parseFormula(formula, maxDepth)]
  for (let item; (item = pending.pop()) !== undefined;) {
    if (item === null) continue
    let next: typeof pending
    if (Array.isArray(item)) {
      const name = item[0].toUpperCase()
      bound.set(name, (bound.get(name) ?? 0) + item[1])
      continue
    } else if (item.type === 'LetExpression' || item.type === 'LambdaExpression') {
      names.add(item.type === 'LetExpression' ? 'LET' : 'LAMBDA')
      const locals = item.type === 'LetExpression' ? item.declarations : item.params.map((id) => ({ id, init: null }))
      for (const { id } of locals) pending.push([id.name, -1])
      next = locals.flatMap(({ id, init }): typeof pending => [init, [id.name, 1]])
      next.push(item.body)
    } else {
      const name = item.type === 'CallExpression' && !calledExpression(item) && item.callee.name.toUpperCase()
      if (name && !bound.get(name)) names.add(name)
      next = childrenOf(item)
    }
    for (const child of next.reverse()) pending.push(child)
  }
  return [...names]
}

/** The expressions directly inside a node, left to right; `null` for an omitted argument. */
export function childrenOf(node: FormulaNode): (FormulaNode | null)[] {
  if (node.type === 'LetExpression') return [...node.declarations.map(({ init }) => init), node.body]
  if (node.type === 'LambdaExpression') return [node.body]
  if (node.type === 'ArrayExpression') return node.elements.flat()
  const callee = calledExpression(node)
  return 'arguments' in node ? [...(callee ? [callee] : []), ...node.arguments] : []
}

function calledExpression(node: FormulaNode): FormulaNode | undefined {
  if (node.type !== 'CallExpression') return undefined
  const callee = node.callee as typeof node.callee | FormulaNode
  return callee.type === 'Identifier' ? undefined : callee
}

function nodesOf(tree: FormulaNode): FormulaNode[] {
  const nodes = [tree]
  for (const node of nodes) for (const child of childrenOf(node)) if (child) nodes.push(child)
  return nodes
}

function detachSpillMarks(tree: FormulaNode): void {
  for (const node of nodesOf(tree)) {
    if (node.type !== 'ReferenceIdentifier' || !node.value.endsWith('#')) continue
    const anchor = { type: node.type, kind: node.kind, value: node.value.slice(0, -1) }
    Object.assign(node, { type: 'UnaryExpression', operator: '#', arguments: [anchor] })
  }
}

function commasIn(tree: FormulaNode): number {
  let commas = 0
  for (const node of nodesOf(tree)) {
    if (node.type === 'CallExpression') commas += Math.max(0, node.arguments.length - 1)
    else if (node.type === 'LetExpression') commas += node.declarations.length * 2
    else if (node.type === 'LambdaExpression') commas += node.params.length
    else if (node.type === 'ArrayExpression') commas += node.elements.flat().length - node.elements.length
    else if (node.type === 'BinaryExpression' && node.operator === ',') commas++
  }
  return commas
}

/** Respells tokens as fx's parser needs them, and measures them on the way. */
function prepare(written: Token[]): { tokens: Token[]; depth: number; commas: number; hasNeighbours: boolean } {
  const tokens: Token[] = []
  const open: { level: number; isLambda: boolean }[] = []
  let [depth, signs, commas] = [0, 0, 0]
  let [hasNeighbours, afterOperand, afterSpace] = [false, false, false]
  for (let i = 0, token; (token = written[i]); i++) {
    const { type, value } = token
    if (type === 'whitespace') {
      afterSpace = true
      continue
    }
    const operator = type === 'operator' ? value : undefined
    const previous = tokens.at(-1)
    // fx binds `#` too loosely to read `-A1#` or `A1#:B9`, so the mark travels inside its reference.
    if (operator === '#' && previous?.type.startsWith('range')) {
      if (previous.value.endsWith('#')) previous.type = 'unknown'
      previous.value += '#'
      continue
    }
    const opens = operator === '(' || operator === '{'
    const level = open.at(-1)?.level ?? 0
    if (afterOperand && (operator === undefined || opens || operator === '@')) {
      hasNeighbours = true
      // Only between two operands is a space an operator.
      if (afterSpace) tokens.push({ type: 'whitespace', value: ' ' })
    }
    if (opens) {
      const isLambda = previous?.value.toUpperCase() === 'LAMBDA'
      open.push({ level: level + signs + 1, isLambda })
      depth = Math.max(depth, level + signs + 1)
    } else if (operator === ')' || operator === '}') open.pop()
    else if (operator === ',') commas++
    else if (type === 'func' || type === 'range_named') token.value = stripNamePrefixes(value)
    else if (type === 'error' && /#REF!/i.test(value)) token.value = '#REF!'
    else if (type === 'structured' && open.at(-1)?.isLambda && written[i + 1]?.value === ',' && value.startsWith('[')) {
      token = { type: 'range_named', value: value.slice(1, -1) }
    }
    const isPostfix = operator === '%' || operator === '#'
    if (isPostfix || operator === '@' || (!afterOperand && (operator === '-' || operator === '+'))) {
      depth = Math.max(depth, level + ++signs)
    } else if (type !== 'func') signs = 0
    afterOperand = operator
      ? isPostfix || operator === ')' || operator === '}'
      : type !== 'func' && type !== 'fx_prefix'
    afterSpace = false
    tokens.push(token)
  }
  return { tokens, depth, commas, hasNeighbours }
}
