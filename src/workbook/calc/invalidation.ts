import { areasOverlap, positionOfKey, WHOLE_SHEET, type Area } from '../../grid/address.js'
import type { GridEdit } from '../../grid/axis-edit.js'
import { showValue } from '../../grid/values.js'
import { Uncalculable } from '../../evaluate/contract.js'
import type { Book } from '../store/book.js'
import { Flag } from '../store/flags.js'
import type { Sheet } from '../store/sheet.js'
import { CellMap, type Cell } from './cell-map.js'
import { CellReader, UnprovenInput, type Environment } from './cell-reader.js'
import type { ChangeNotices } from './change-notices.js'
import type { CompiledFormulas } from './compiled-formulas.js'
import { areaReadAt, DependencyIndex } from './dependency-index.js'
import { DependentsWalk } from './dependents-walk.js'
import { forEachResultCell } from './results.js'
import { reachShifted } from './shift-reach.js'
import { findDisagreement, type Disagreement } from './stored-results.js'

const TESTED = Flag.Trusted | Flag.Distrusted

/** A formula can be calculated, but not to its stored result. */
class Discrepancy extends Uncalculable {}

/**
 * Marks pending what a change reaches. A formula reached for the first time still has its old inputs, since any
 * earlier change to them would have reached it, so this is also where it is tested against its stored result.
 */
export class Invalidation implements ChangeNotices {
  /** Why each formula failed its test, for as long as it stays where it was. */
  readonly doubts = new CellMap<Uncalculable>()
  private builtIndex: DependencyIndex | undefined

  constructor(
    private readonly book: Book,
    private readonly formulas: CompiledFormulas,
    private readonly environment: Environment,
  ) {}

  get index(): DependencyIndex {
    if (this.builtIndex?.layout !== this.book.layout) this.builtIndex = new DependencyIndex(this.book, this.formulas)
    return this.builtIndex
  }

  /** An edit has met formulas that read another workbook, which a file may hold without a part for the link. */
  get knowsExternals(): boolean {
    return (this.builtIndex?.externalRuns.length ?? 0) > 0
  }

  willChange(sheet: Sheet, areas: readonly Area[]): void {
    this.mark((walk) => {
      for (const area of areas) walk.fromArea(sheet, area)
      reachBlockedSpills(walk, sheet)
    })
  }

  willShift(sheet: Sheet, edit: GridEdit): void {
    this.mark((walk) => {
      reachShifted(walk, this.index, sheet, edit)
      reachBlockedSpills(walk, sheet)
    })
    if (edit.kind === 'insert' && edit.axis === 'row') this.testTableRows(sheet, [edit.start - 1, edit.start])
  }

  willHide(sheet: Sheet, top: number, bottom: number): void {
    const rows = { ...WHOLE_SHEET, top, bottom }
    this.mark((walk) => {
      for (const run of this.index.runs.filter(({ compiled }) => compiled.readsHiddenRows)) {
        for (let row = run.top; row <= run.bottom; row++) {
          const reads = run.precedents.some(
            (read) => read.sheet === sheet && areasOverlap(areaReadAt(run, read.range, row), rows),
          )
          if (reads) walk.fromRun(run, row, row)
        }
      }
    })
  }

  willRedefine(symbols: readonly string[]): void {
    const ofSheets = symbols.some((symbol) => symbol.startsWith('sheet:'))
    this.mark((walk) => {
      for (const run of this.index.runs) {
        const { compiled } = run
        const isMoved = (ofSheets && compiled.positional) || compiled.readsFormulas
        if (isMoved || symbols.some((key) => compiled.symbols.has(key))) walk.fromRun(run)
      }
    })
  }

  /** These formulas have to be calculated again, though no cell that they read changes. */
  willRecalculate(cells: readonly Cell[]): void {
    this.mark((walk) => {
      for (const { sheet, row, column } of cells) walk.fromFormula(sheet, row, column)
    })
  }

  /** A lighter `willChange` for the middle of a calculation, which has to be followed by a full one. */
  willSpillInto(sheet: Sheet, area: Area): void {
    const walk = this.markingWalk()
    walk.fromArea(sheet, area)
    walk.finish()
  }

  /** Formulas were written into, or taken out of, these areas. */
  formulasChanged(sheet: Sheet, areas: readonly Area[]): void {
    const index = this.builtIndex
    if (index?.layout === this.book.layout && !index.overgrown) {
      for (const area of areas) index.add(sheet, area, this.book.journal)
      // An index that is built later knows nothing of the formulas that a rollback brings back.
      this.book.journal.record(() => {
        if (this.builtIndex !== index) this.builtIndex = undefined
      })
    } else {
      this.formulasRewritten()
    }
  }

  /** Formulas anywhere may have changed or moved. */
  formulasRewritten(): void {
    this.builtIndex = undefined
    this.book.journal.record(() => (this.builtIndex = undefined))
  }

  /** Whether the calculator can be trusted with a cell's formula, and so with copies of it. Tests it if need be. */
  trusts(cell: Cell): boolean {
    const { sheet, row, column } = cell
    let flags = sheet.flags(row, column)
    if (!(flags & TESTED)) sheet.column(column).setFlags(row, (flags |= this.test(cell, this.newReader())))
    return !(flags & Flag.Distrusted)
  }

  /** Those of the formulas whose stored result does not follow from the cells that they read. */
  outOfDate(cells: readonly Cell[]): Cell[] {
    const inputs = this.newReader()
    return cells.filter((cell) => {
      if (cell.sheet.flags(cell.row, cell.column) & TESTED) return false
      const doubt = this.doubt(cell, inputs)
      // What cannot be calculated at all keeps its stored result until an edit reaches it.
      return doubt instanceof Discrepancy || doubt instanceof UnprovenInput
    })
  }

  /** New rows of a table take their formulas from the rows beside them. */
  private testTableRows(sheet: Sheet, rows: readonly number[]): void {
    for (const { area } of this.book.layout.tables.filter((table) => table.sheet === sheet)) {
      for (const edge of rows.filter((row) => row >= area.top && row <= area.bottom)) {
        const cells = { ...area, top: edge, bottom: edge }
        sheet.forEachFormula((_formula, row, column) => this.trusts({ sheet, row, column }), cells)
      }
    }
  }

  private newReader(): CellReader {
    return new CellReader(this.environment)
  }

  private mark(start: (walk: DependentsWalk) => void): void {
    const walk = this.markingWalk()
    start(walk)
    // Where INDIRECT and OFFSET read is known only by calculating them, so any change reaches them.
    for (const run of this.index.indirectRuns) walk.fromRun(run)
    walk.finish()
  }

  private markingWalk(): DependentsWalk {
    const oldInputs = this.newReader()
    return new DependentsWalk(this.index, (sheet, row, column) => {
      const flags = sheet.flags(row, column)
      if (flags & Flag.Pending) return false
      const cell = { sheet, row, column }
      const verdict = flags & TESTED ? 0 : this.test(cell, oldInputs)
      sheet.column(column).setFlags(row, flags | verdict)
      markPending(cell)
      return true
    })
  }

  private test(cell: Cell, oldInputs: CellReader): number {
    const doubt = this.doubt(cell, oldInputs)
    if (doubt) this.doubts.set(cell.sheet, cell.row, cell.column, doubt)
    return doubt ? Flag.Distrusted : Flag.Trusted
  }

  private doubt(cell: Cell, oldInputs: CellReader): Uncalculable | undefined {
    const { sheet, row, column } = cell
    const formula = sheet.formula(row, column)
    if (!formula) return undefined
    const compiled = this.formulas.of(formula, sheet)
    // Its stored result came from another moment or another draw, so there is nothing to compare with.
    if (compiled.volatile) return undefined
    const outcome = oldInputs.evaluate(compiled, sheet, row, column)
    if (outcome instanceof Uncalculable) return outcome
    const found = findDisagreement(this.book, cell, formula, compiled, outcome)
    if (!found || this.isIterationRest(cell, found)) return undefined
    const [calculated, stored] = [showValue(found.calculated), showValue(found.stored)]
    return new Discrepancy(`calculated to ${calculated} before the edit, where the file has ${stored}`)
  }

  /** Excel stops iterating within the workbook's tolerance, so on a cycle one more round moves a result that far. */
  isIterationRest(cell: Cell, { stored, calculated }: Disagreement): boolean {
    const { iteration } = this.book
    if (!iteration || typeof stored !== 'number' || typeof calculated !== 'number') return false
    if (Math.abs(stored - calculated) > iteration.delta) return false
    const dependents = new CellMap<true>()
    const walk = new DependentsWalk(this.index, (sheet, row, column) => dependents.set(sheet, row, column, true))
    walk.fromArea(cell.sheet, cell.sheet.resultArea(cell.row, cell.column))
    walk.finish()
    return dependents.get(cell.sheet, cell.row, cell.column) ?? false
  }
}

export function markPending(cell: Cell): void {
  const { sheet } = cell
  forEachResultCell(cell, (row, column) => sheet.column(column).setFlags(row, sheet.flags(row, column) | Flag.Pending))
}

/** Any change to a sheet may clear the way for a spill on it. A blocked spill is an array of one cell. */
function reachBlockedSpills(walk: DependentsWalk, sheet: Sheet): void {
  for (const [key, area] of sheet.arrays) {
    if (area.top !== area.bottom || area.left !== area.right) continue
    const { row, column } = positionOfKey(key)
    if (sheet.formula(row, column)?.kind === 'dynamic') walk.fromFormula(sheet, row, column)
  }
}
