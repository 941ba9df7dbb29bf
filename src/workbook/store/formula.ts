import { splitReferences, type FormulaParts } from '../../grid/formula-references.js'
import { copyFormula } from '../../grid/formula-rewrite.js'

/**
 * - `plain` gives one value, and intersects implicitly where it meets a range.
 * - `array` is a Ctrl+Shift+Enter formula over a fixed area.
 * - `dynamic` is evaluated as an array and spills.
 * - `dataTable` is a what-if table over a fixed area. Its text is `TABLE(rowInput,columnInput)`.
 */
export type FormulaKind = 'plain' | 'array' | 'dynamic' | 'dataTable'

/** One formula for all the cells that it was filled into, so that it is parsed, compiled and indexed once. */
export class Formula {
  private cachedParts: FormulaParts | undefined

  /** `text` is how it reads at `row` and `column`, as a user would type it: no `=`, no file-only prefixes. */
  constructor(
    readonly text: string,
    readonly row: number,
    readonly column: number,
    readonly kind: FormulaKind,
  ) {}

  get parts(): FormulaParts {
    return (this.cachedParts ??= splitReferences(this.text))
  }

  textAt(row: number, column: number): string {
    if (row === this.row && column === this.column) return this.text
    return copyFormula(this.parts, row - this.row, column - this.column)
  }

  /** Whether filling this formula into a cell gives `text` there. */
  readsAs(text: string, row: number, column: number): boolean {
    // A reference pushed off the grid reads as #REF! but would not calculate as one.
    return this.textAt(row, column) === text && (text === this.text || !text.includes('#REF!'))
  }
}
