import type { Area, SheetArea } from '../../grid/address.js'
import { areaAt, groupBy, mergeAreas, wholeSheet } from '../cells/areas.js'
import { Snapshot, type PlacedCell } from '../cells/snapshot.js'
import type { BookView } from '../draft/draft.js'
import type { DriverCell, WorkbookLayout } from '../driver.js'
import { AreaPool } from './area-pool.js'
import { ReferenceReader, type FormulaReads } from './references.js'

/** A formula cell and what it reads. */
export interface FormulaCell extends PlacedCell {
  readonly formula: string
  readonly reads: FormulaReads
  /** The cell itself, and those that its result spills into. */
  readonly output: SheetArea
}

/** Which formulas read which cells, worked out from formula text alone, so that it serves every engine. */
export class FormulaGraph {
  readonly layout: WorkbookLayout
  /** Every filled cell of the workbook. */
  readonly cells: Snapshot
  /** Every formula, sheet by sheet and row by row. */
  readonly formulas: FormulaCell[] = []
  readonly references: ReferenceReader

  static async of(view: BookView): Promise<FormulaGraph> {
    const cells = new Snapshot((area) => view.read(area))
    return new FormulaGraph(view.layout, await cells.load(view.layout.sheetNames.map(wholeSheet)))
  }

  private constructor(layout: WorkbookLayout, cells: Snapshot) {
    this.layout = layout
    this.cells = cells
    this.references = new ReferenceReader(layout)
    for (const sheetName of layout.sheetNames) {
      const onSheet = cells.within(wholeSheet(sheetName))
      const hasSpills = onSheet.some((cell) => cell.spilled)
      for (const cell of onSheet) {
        const { row, column, value, formula } = cell
        if (formula === undefined) continue
        const output = hasSpills ? this.#outputOf(sheetName, cell) : areaAt(sheetName, row, column)
        const reads = this.references.readsOf(formula, { sheetName, row, column })
        this.formulas.push({ sheetName, row, column, value, formula, reads, output })
      }
    }
  }

  /** The formulas that read any of these cells, directly or through others. */
  dependents(areas: readonly SheetArea[]): Set<FormulaCell> {
    const references: Tagged[] = []
    for (const cell of this.formulas) for (const area of cell.reads.areas) references.push(tagged(area, cell))
    const pools = poolsOf(references)
    const found = new Set<FormulaCell>()
    const pending = [...areas]
    for (let area; (area = pending.pop());) {
      pools.get(area.sheetName)?.take(area, ({ cell }) => {
        if (!found.has(cell)) pending.push(cell.output)
        found.add(cell)
      })
    }
    return found
  }

  /** The formulas in these cells and behind them, with the areas that they read. The areas given are among those. */
  precedents(areas: readonly SheetArea[]): { formulas: Set<FormulaCell>; areas: SheetArea[] } {
    const pools = poolsOf(this.formulas.map((cell) => tagged(cell.output, cell)))
    const formulas = new Set<FormulaCell>()
    const reached = [...areas]
    // An array's loop also visits what is pushed meanwhile.
    for (const area of reached) {
      pools.get(area.sheetName)?.take(area, ({ cell }) => {
        formulas.add(cell)
        const { reads, formula } = cell
        for (const read of reads.isDynamic ? this.references.dynamicReach(formula, reads) : reads.areas)
          reached.push(read)
      })
    }
    return { formulas, areas: reached }
  }

  /** Each filled cell in any of the areas, once, sheet by sheet and row by row. */
  cellsIn(areas: readonly SheetArea[]): PlacedCell[] {
    const bySheet = groupBy(mergeAreas(areas), (area) => area.sheetName)
    return this.layout.sheetNames.flatMap((sheetName) => {
      const wanted = bySheet.get(sheetName)
      if (!wanted) return []
      const cells = this.cells.within(wholeSheet(sheetName))
      const pool = new AreaPool(
        cells.map(({ row, column }, index) => ({ top: row, left: column, bottom: row, right: column, index })),
      )
      const isIn = new Uint8Array(cells.length)
      for (const area of wanted) pool.take(area, ({ index }) => (isIn[index] = 1))
      return cells
        .filter((_, index) => isIn[index])
        .map(({ row, column, value, formula, spilled }) => ({ sheetName, row, column, value, formula, spilled }))
    })
  }

  /** Drivers mark spilled cells but not their anchor, so a spill is taken to be those that adjoin a formula. */
  #outputOf(sheetName: string, { row, column }: DriverCell): SheetArea {
    let [bottom, right] = [row, column]
    while (this.cells.at(sheetName, row, right + 1)?.spilled) right++
    while (this.cells.at(sheetName, bottom + 1, column)?.spilled) bottom++
    return { sheetName, top: row, left: column, bottom, right }
  }
}

interface Tagged extends Area {
  readonly sheetName: string
  readonly cell: FormulaCell
}

function tagged({ sheetName, top, left, bottom, right }: SheetArea, cell: FormulaCell): Tagged {
  return { sheetName, top, left, bottom, right, cell }
}

function poolsOf(items: readonly Tagged[]): Map<string, AreaPool<Tagged>> {
  const bySheet = groupBy(items, (item) => item.sheetName)
  return new Map([...bySheet].map(([sheetName, onSheet]) => [sheetName, new AreaPool(onSheet)]))
}
