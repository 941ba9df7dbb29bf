import { fromFileFormula } from '../../formula/file/spelling.js'
import { withNeededQuotes } from '../../formula/rewrite.js'
import { formatSheetCell } from '../../formula/sheet-names.js'
import { parseFormula } from '../../formula/syntax.js'
import type { Area } from '../../grid/address.js'
import { messageOf, SheetplanError } from '../../grid/errors.js'
import type { Calculator } from '../calc/calculator.js'
import { CellMap, type Cell } from '../calc/cell-map.js'
import { Flag } from '../store/flags.js'
import { Formula } from '../store/formula.js'

interface Entered {
  readonly formula: Formula
  readonly trusted: boolean
  /** The fixed area of an array formula or a what-if table that comes back. */
  readonly area?: Area | undefined
}

const LONGEST_FORMULA = 8192

/** Turns formula text into a stored formula, as typing it into Excel would. */
export class FormulaEntry {
  /** Overwritten formulas that their text alone would not bring back as they were. */
  private readonly replaced = new CellMap<Entered>()

  constructor(
    private readonly calculator: Calculator,
    private readonly maxDepth: number,
  ) {}

  /** An undo writes a formula's text back. It must not thereby start to spill, lose its area, or stop being unproven. */
  remember({ sheet, row, column }: Cell, formula: Formula): void {
    const trusted = !(sheet.flags(row, column) & Flag.Distrusted)
    const intersects = formula.kind === 'plain' && this.calculator.formulas.of(formula, sheet).needsArrayEvaluation
    const area = formula.kind === 'array' || formula.kind === 'dataTable' ? sheet.resultArea(row, column) : undefined
    if (!trusted || intersects || area) this.replaced.set(sheet, row, column, { formula, trusted, area })
  }

  enter(cell: Cell, given: string): Entered {
    const { sheet, row, column } = cell
    const text = withNeededQuotes(fromFileFormula(given.trim().replace(/^=\s*/, '')))
    const earlier = this.replaced.get(sheet, row, column)
    if (earlier?.formula.readsAs(text, row, column)) return earlier
    // A formula filled on from a neighbour is the same formula, with the same doubts.
    const filled = this.filledFrom(cell, text, row - 1, column) ?? this.filledFrom(cell, text, row, column - 1)
    if (filled) return filled
    const plain = new Formula(text, row, column, 'plain')
    // Short text cannot break a limit, so the parse that compiles it is test enough.
    const isShort = text.length <= Math.min(this.maxDepth, LONGEST_FORMULA)
    if (!isShort || !this.calculator.formulas.of(plain, sheet).isReadable) this.validate(cell, text)
    const spills = this.calculator.formulas.of(plain, sheet).needsArrayEvaluation
    return { formula: spills ? new Formula(text, row, column, 'dynamic') : plain, trusted: true }
  }

  private filledFrom(cell: Cell, text: string, row: number, column: number): Entered | undefined {
    const { sheet } = cell
    const formula = sheet.formula(row, column)
    if (formula?.kind !== 'plain' && formula?.kind !== 'dynamic') return undefined
    if (!formula.readsAs(text, cell.row, cell.column)) return undefined
    return { formula, trusted: this.calculator.invalidation.trusts({ sheet, row, column }) }
  }

  private validate({ sheet, row, column }: Cell, text: string): void {
    try {
      if (text.length > LONGEST_FORMULA) throw new Error(`It has more than ${LONGEST_FORMULA} characters.`)
      parseFormula(text, this.maxDepth)
    } catch (cause) {
      const code = cause instanceof SheetplanError && cause.code === 'limit_exceeded' ? cause.code : 'invalid_formula'
      const place = formatSheetCell(sheet.name, row, column)
      throw new SheetplanError(code, `The formula for ${place} is not valid. ${messageOf(cause)}`, { cause })
    }
  }
}
