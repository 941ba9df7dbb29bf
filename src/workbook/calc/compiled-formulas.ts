import { Uncalculable, type CompiledFormula, type Evaluator } from '../evaluate/contract.js'
import type { Book, Layout } from '../store/book.js'
import type { Formula } from '../store/formula.js'
import type { Sheet } from '../store/sheet.js'

/** Its precedents depend on its area, so the dependency index adds them. */
const whatIfTable: CompiledFormula = {
  evaluate() {
    throw new Uncalculable('is a what-if table, which only a spreadsheet program calculates')
  },
  precedents: [],
  symbols: new Set(),
  needsArrayEvaluation: false,
  indirect: false,
  volatile: false,
  positional: false,
  readsHiddenRows: false,
  external: false,
}

/** Compiles each formula once for as long as the layout stands. */
export class CompiledFormulas {
  private layout: Layout | undefined
  private compiled = new WeakMap<Formula, CompiledFormula>()

  constructor(
    private readonly book: Book,
    private readonly evaluator: Evaluator,
  ) {}

  of(formula: Formula, sheet: Sheet): CompiledFormula {
    if (formula.kind === 'dataTable') return whatIfTable
    if (this.layout !== this.book.layout) {
      this.layout = this.book.layout
      this.compiled = new WeakMap()
    }
    let compiled = this.compiled.get(formula)
    if (!compiled) this.compiled.set(formula, (compiled = this.evaluator.compile(formula, sheet)))
    return compiled
  }
}
