import { Uncalculable, type CompiledFormula, type Evaluation } from '../../evaluate/contract.js'
import { formatSheetCell } from '../../formula/sheet-names.js'
import { intersectAreas, type Area } from '../../grid/address.js'
import { UNPROVEN, type CellValue } from '../../grid/values.js'
import type { Sheet } from '../store/sheet.js'

/** The clock, as a date serial, and the random source. */
export interface Environment {
  now(): number
  random(): number
}

/** What evaluating a formula came to. */
export type Outcome = CellValue | CellValue[][] | Uncalculable

/** A formula has no result only because a cell that it reads has none. */
export class UnprovenInput extends Uncalculable {}

/** Evaluates formulas on the values that cells hold now, up to date or not. */
export class CellReader implements Evaluation<Sheet> {
  sheet!: Sheet
  row = 0
  column = 0
  pass: object = {}
  private time: number | undefined

  constructor(private readonly environment: Environment) {}

  evaluate(compiled: CompiledFormula<Sheet>, sheet: Sheet, row: number, column: number): Outcome {
    this.sheet = sheet
    this.row = row
    this.column = column
    try {
      return compiled.evaluate(this)
    } catch (thrown) {
      if (thrown instanceof Uncalculable) return thrown
      throw thrown
    }
  }

  value(sheet: Sheet, row: number, column: number): CellValue {
    const value = sheet.provenValue(row, column)
    if (value === UNPROVEN) refuseUnproven(sheet, row, column)
    return value
  }

  settle(sheet: Sheet, area: Area): void {
    for (const outdated of sheet.outdated) {
      const met = intersectAreas(outdated, area)
      if (met) refuseUnproven(sheet, met.top, met.left)
    }
    for (let column = area.left; column <= area.right && column < sheet.columns.length; column++) {
      const row = sheet.columns[column]?.firstUnproven(area.top, area.bottom) ?? -1
      if (row >= 0) refuseUnproven(sheet, row, column)
    }
  }

  /** Every formula of one calculation sees the same moment. */
  now(): number {
    return (this.time ??= this.environment.now())
  }

  random(): number {
    return this.environment.random()
  }
}

function refuseUnproven(sheet: Sheet, row: number, column: number): never {
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- a stack trace is slow and of no use
  throw new UnprovenInput(`depends on ${formatSheetCell(sheet.name, row, column)}, which is unproven`)
}
