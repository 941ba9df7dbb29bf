import { Uncalculable } from '../../evaluate/contract.js'
import { serialOfTime } from '../../grid/dates.js'
import { UNPROVEN, valuesIdentical } from '../../grid/values.js'
import type { Book } from '../store/book.js'
import { standingCellsOf } from '../store/formula-runs.js'
import type { Calculator } from './calculator.js'
import type { Cell } from './cell-map.js'
import type { FormulaRun } from './dependency-index.js'

/** The time as a date serial. It stands still from one run to the next, so that all results agree on it. */
export class Clock {
  /** The time with which all results were last brought into line. */
  shownTime: number | undefined
  private time: number | undefined

  constructor(
    private readonly book: Book,
    private readonly read: () => Date,
  ) {}

  now(): number {
    if (this.time !== undefined) return this.time
    const date = this.read()
    return (this.time = serialOfTime(date.getTime() - date.getTimezoneOffset() * 60_000, this.book.dateSystem))
  }

  /** Lets time go on, and gives the formulas whose result that changes. */
  advance(calculator: Calculator): Cell[] {
    this.time = undefined
    const isBehind = ({ compiled: { clock } }: FormulaRun): boolean => {
      const precision = clock === 'day' ? Math.floor : Number
      return (
        clock !== undefined && (this.shownTime === undefined || precision(this.shownTime) !== precision(this.now()))
      )
    }
    const reader = calculator.newReader()
    return calculator.invalidation.index.volatileRuns.filter(isBehind).flatMap((run) =>
      standingCellsOf(run).filter(({ sheet, row, column }) => {
        const [outcome, held] = [reader.evaluate(run.compiled, sheet, row, column), sheet.value(row, column)]
        if (held === UNPROVEN) return false
        return outcome instanceof Uncalculable || Array.isArray(outcome) || !valuesIdentical(outcome, held)
      }),
    )
  }

  /** Call once the formulas that `advance` gave are calculated. A rollback of that takes this back too. */
  markShown(): void {
    this.book.journal.assign<Clock, 'shownTime'>(this, 'shownTime', this.time)
  }
}
