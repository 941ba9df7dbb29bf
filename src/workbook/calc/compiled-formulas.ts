import type { CompiledFormula, Evaluator } from '../../evaluate/contract.js'
import { refuse } from '../../evaluate/values/errors.js'
import type { Book, Layout } from '../store/book.js'
import type { Formula } from '../store/formula.js'
import type { Sheet } from '../store/sheet.js'

/** Its precedents depend on its area, so the dependency index adds them. */
const whatIfTable: CompiledFormula<Sheet> = {
  evaluate: () => refuse('is a what-if table, which only a spreadsheet program calculates'),
  precedents: [],
  symbols: new Set(),
  isReadable: true,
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
  /** Formulas hold their compiled form themselves, since a large WeakMap slows every garbage collection. */
  private token = {}

  constructor(
    private readonly book: Book,
    private readonly evaluator: Evaluator<Sheet>,
  ) {}

  of(formula: Formula, sheet: Sheet): CompiledFormula<Sheet> {
    if (formula.kind === 'dataTable') return whatIfTable
    if (this.layout !== this.book.layout) {
      this.layout = this.book.layout
      this.token = {}
    }
    if (formula.compiledFor !== this.token) {
      formula.compiled = this.evaluator.compile(formula, sheet)
      formula.compiledFor = this.token
    }
    return formula.compiled as CompiledFormula<Sheet>
  }
}
