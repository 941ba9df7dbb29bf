import { SheetplanError } from '../../grid/errors.js'
import type { WorkbookWarning } from '../../run/warnings.js'
import { translateFormula, type Dialect } from './dialect.js'

/** A run's formulas in one engine's dialect. Each is translated once, for vetting, writing and checking. */
export class FormulaTranslations {
  private readonly translated = new Map<string, string>()

  constructor(
    private readonly engine: string,
    private readonly dialect: Dialect,
  ) {}

  /** Throws `unsupported_formula`, naming `place`, if the engine has no way to say it. */
  require(formula: string, place: () => string): string {
    try {
      return this.translate(formula)
    } catch (error) {
      if (!(error instanceof SheetplanError) || error.code !== 'unsupported_formula') throw error
      const shown = formula.length > 120 ? `${formula.slice(0, 120)}…` : formula
      throw new SheetplanError(
        error.code,
        `Cannot write =${shown} to ${place()}: ${this.engine} has no ${error.message}.`,
      )
    }
  }

  /** Text with no translation stays as it is: it was read from the engine, and is being put back. */
  respell(formula: string): string {
    try {
      return this.translate(formula)
    } catch (error) {
      if (error instanceof SheetplanError) return formula
      throw error
    }
  }

  forget(): void {
    this.translated.clear()
  }

  private translate(formula: string): string {
    let text = this.translated.get(formula)
    if (text === undefined) this.translated.set(formula, (text = translateFormula(formula, this.dialect)))
    return text
  }
}

/** A known way in which an engine calculates otherwise than Excel, and which respelling cannot mend. */
export interface Difference {
  /** Matches the formulas concerned, once their text literals are emptied. */
  readonly pattern: RegExp
  /** Follows the engine's name. */
  readonly message: string
}

/** One warning for each difference that the formulas meet, at the first cell that does. */
export function warnOfDifferences(
  engine: string,
  differences: readonly Difference[],
  cells: readonly { readonly sheetName: string; readonly address: string; readonly formula: string }[],
): WorkbookWarning[] {
  return differences.flatMap(({ pattern, message }) => {
    const cell = cells.find(({ formula }) => pattern.test(formula) && pattern.test(formula.replace(/"[^"]*"/g, '""')))
    if (!cell) return []
    const { sheetName, address } = cell
    return [{ code: 'engine_differs', message: `${engine} ${message}.`, sheetName, address }]
  })
}
