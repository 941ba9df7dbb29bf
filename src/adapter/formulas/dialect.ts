import { rewriteReferences, withNeededQuotes } from '../../formula/rewrite.js'
import { formatSheetPrefix } from '../../formula/sheet-names.js'
import { parseStructured } from '../../formula/structured.js'
import { formulaFunctionNames } from '../../formula/syntax.js'
import { calledNames, tokenizeFormula, type Token } from '../../formula/tokens.js'
import { didYouMean } from '../../grid/matching.js'
import type { WorkbookCapabilities } from '../../plan/capabilities.js'
import { withoutDigests } from '../../plan/formulas/tokens.js'
import { refusal } from '../../run/failure.js'
import type { SheetCell } from '../cells/areas.js'
import { named } from '../draft/layout.js'
import { isDeclared, type Table } from '../draft/tables.js'
import type { WorkbookLayout } from '../driver.js'
import { findColumn, notFound } from '../resolve/lookup.js'
import type { Resolver } from '../resolve/resolver.js'
import { lowerTablePart, tablePartOf, type TablePart } from './structured.js'

const functionSets = new WeakMap<readonly string[], Set<string>>()

/** Turns formula text into what one engine takes, and refuses what it could only answer with an error. */
export class Dialect {
  readonly #resolver: Resolver
  readonly #capabilities: WorkbookCapabilities

  constructor(resolver: Resolver) {
    this.#resolver = resolver
    this.#capabilities = resolver.draft.driver.capabilities
  }

  get layout(): WorkbookLayout {
    return this.#resolver.draft.layout
  }

  /** Whether the engine calculates structured references to this table. */
  keepsStructured(table: Table): boolean {
    return this.#capabilities.structuredReferences && isDeclared(table)
  }

  /** Whether a table part can go to the engine as it was typed. */
  keepsAsTyped({ owner, columns }: TablePart): boolean {
    const isExact = (column: string): boolean =>
      owner.columnNames[findColumn(owner, column)]?.toLowerCase() === column.toLowerCase()
    return columns.every(isExact) && this.keepsStructured(owner)
  }

  /** For a formula that holds no ref tokens, and is written as it is to one cell, name or rule. */
  adapt(formula: string, at?: SheetCell): string {
    const text = this.withExactSheets(formula.trim().replace(/^=/, ''))
    const lowersNames = !this.#capabilities.structuredReferences && this.layout.tables.length > 0
    if (!text.includes('[') && !lowersNames) return text
    return tokenizeFormula(text)
      .map((token) => {
        const part = this.partOf(token, at)
        return !part || this.keepsAsTyped(part) || (part.thisRow && !at)
          ? token.value
          : lowerTablePart(part, at?.sheetName, at?.row)
      })
      .join('')
  }

  /** `tablePartOf`, except that an unknown table is an error. */
  partOf(token: Token, at: SheetCell | undefined, nearby?: ReadonlyMap<string, Table>): TablePart | undefined {
    const part = tablePartOf(token, this.layout, at, nearby)
    const table = !part && token.type === 'structured' && parseStructured(token.value)?.table
    if (!table) return part
    throw notFound(
      `table ${JSON.stringify(table)} for the reference ${token.value}`,
      table,
      this.layout.tables.map(({ name }) => name),
    )
  }

  withExactSheets(formula: string): string {
    if (!formula.includes('!')) return formula
    return rewriteReferences(withNeededQuotes(formula), (reference) => {
      const { sheetName, lastSheetName } = reference
      // `Book.xlsx!Rate` names a file.
      if (sheetName === undefined || (!reference.range && /\.xl\w+$/i.test(sheetName))) return reference
      const [first, last] = [this.#resolver.sheet(sheetName), lastSheetName && this.#resolver.sheet(lastSheetName)]
      return first === sheetName && last === lastSheetName
        ? reference
        : { ...reference, prefix: formatSheetPrefix(first, last) }
    })
  }

  /** The embedded workbook takes any function, and marks the cell unproven if it cannot calculate it. */
  requireFunctions(formula: string): void {
    const { functions, engine } = this.#capabilities
    if (!functions || engine === 'embedded' || !formula.includes('(')) return
    const known = functionSets.get(functions) ?? new Set([...functions, 'TRUE', 'FALSE'])
    functionSets.set(functions, known)
    // Parsing is slow, and is only needed to clear a suspect: a LET variable.
    if (calledNames(formula).every((name) => known.has(name))) return
    const missing = formulaFunctionNames(formula, Infinity).find(
      (name) => !known.has(name) && !named(this.layout.names, name),
    )
    if (missing === undefined) return
    throw refusal(
      'unsupported_function',
      `The formula =${withoutDigests(formula)} calls ${missing}, which ${engine} does not have.${didYouMean(missing, functions)}`,
    )
  }
}
