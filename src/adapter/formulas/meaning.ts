import { splitReferences } from '../../formula/references.js'
import { childrenOf, parseFormula, type FormulaNode } from '../../formula/syntax.js'
import { stripNamePrefixes, tokenizeFormula } from '../../formula/tokens.js'
import { formatArea } from '../../grid/address.js'
import type { SheetCell } from '../cells/areas.js'
import type { WorkbookLayout } from '../driver.js'
import { lowerTablePart, tablePartOf } from './structured.js'

const OUTLINES_KEPT = 1000

/**
 * Compares formulas by what they calculate in a given cell. Case, spaces, spare brackets, `$` signs, the cell's own
 * sheet as a prefix, the spelling of numbers and booleans, and structured against A1 references make no difference.
 */
export class FormulaComparer {
  readonly #layout: WorkbookLayout
  /** A formula filled down has one outline, so it is parsed once. */
  readonly #outlines = new Map<string, string>()

  constructor(layout: WorkbookLayout) {
    this.#layout = layout
  }

  meanTheSame(a: string, b: string, at: SheetCell): boolean {
    if (a === b) return true
    try {
      return this.#meaningOf(a, at) === this.#meaningOf(b, at)
    } catch {
      // Text that does not parse, or that names a missing column, means nothing.
      return false
    }
  }

  #meaningOf(formula: string, at: SheetCell): string {
    const references: string[] = []
    let outline = ''
    for (const part of splitReferences(this.#withoutTables(formula, at))) {
      if (typeof part === 'string') outline += part
      else if (!part.range) outline += part.prefix
      else {
        const sheets = part.external ? part.prefix : `${part.sheetName ?? at.sheetName}:${part.lastSheetName ?? ''}`
        references.push(`${sheets.toLowerCase()}!${formatArea(part.range)}`)
        outline += '$A$1:$A$1'
      }
    }
    let tree = this.#outlines.get(outline)
    if (tree === undefined) {
      if (this.#outlines.size >= OUTLINES_KEPT) this.#outlines.clear()
      this.#outlines.set(outline, (tree = spellTree(parseFormula(outline, Infinity))))
    }
    return `${tree}\n${references.join('\n')}`
  }

  #withoutTables(formula: string, at: SheetCell): string {
    if (!formula.includes('[')) return formula
    return tokenizeFormula(formula)
      .map((token) => {
        const part = tablePartOf(token, this.#layout, at)
        return part ? lowerTablePart(part, at.sheetName, at.row) : token.value
      })
      .join('')
  }
}

/** The nodes in prefix order, each with its number of children. */
function spellTree(root: FormulaNode): string {
  const words: string[] = []
  const pending: (FormulaNode | null)[] = [root]
  for (let node; (node = pending.pop()) !== undefined;) {
    const children = node ? childrenOf(node) : []
    // A negative number may be one token or two.
    if (node?.type === 'Literal' && typeof node.value === 'number' && node.value < 0)
      words.push('-/1', `${-node.value}/0`)
    else words.push(`${node ? spellNode(node) : ''}/${children.length}`)
    for (const child of children.toReversed()) pending.push(child)
  }
  return words.join(' ')
}

function spellNode(node: FormulaNode): string {
  const upper = ({ name }: { name?: string }): string => stripNamePrefixes(name ?? '').toUpperCase()
  switch (node.type) {
    case 'Literal':
      return typeof node.value === 'boolean' ? `${String(node.value).toUpperCase()}()` : JSON.stringify(node.value)
    case 'CallExpression':
      return `${upper(node.callee)}()`
    case 'LetExpression':
      return `LET(${node.declarations.map(({ id }) => upper(id)).join()})`
    case 'LambdaExpression':
      return `LAMBDA(${node.params.map(upper).join()})`
    case 'ArrayExpression':
      return `{${node.elements.length}}`
    case 'BinaryExpression':
    case 'UnaryExpression':
      return node.operator
    default:
      return node.value.toUpperCase()
  }
}
