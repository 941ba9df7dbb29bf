import { sizeOf, wholeSheet, type SheetCell } from '../adapter/cells/areas.js'
import type { PlacedCell } from '../adapter/cells/snapshot.js'
import type { FormulaCell } from '../adapter/dependencies/graph.js'
import { ReferenceReader } from '../adapter/dependencies/reference-reader.js'
import { areaHasCell, type SheetArea } from '../grid/address.js'
import { formatSheetCell } from '../formula/sheet-names.js'
import { isCellError, valuesIdentical } from '../grid/values.js'
import type { WorkbookRunAdapter } from '../run/adapter-types.js'
import { WorkbookView, type CellDescription, type Describe } from './workbook-view.js'

/** Bounds on an explanation. */
export interface ExplainOptions {
  /** How many levels of formulas to open; 10 by default. */
  readonly depth?: number
  /** The most cells in the tree, and the most in `inputs`; 200 by default. Nearer ones are kept first. */
  readonly limit?: number
}

/** A cell, and the cells that its formula reads. */
export interface ExplainedCell extends CellDescription {
  /** The cells that its formula names, in order. Blank cells inside a range are left out. */
  readonly reads: readonly ExplainedCell[]
  /** How many more it reads, past the bounds. */
  readonly omitted?: number
  /** What it reads is listed at another place in the tree. */
  readonly isRepeat?: boolean
  /** It uses `OFFSET` or `INDIRECT`, so it may read other cells too. */
  readonly isDynamic?: boolean
}

/** The tree of formulas and inputs behind a cell. Plain data. */
export interface Explanation extends ExplainedCell {
  /** The constants and blanks that it rests on, nearest first. */
  readonly inputs: readonly CellDescription[]
  /** There are, or may be, more inputs than are listed. */
  readonly hasMoreInputs: boolean
  /** For an error or an unproven value, the cell where that starts. */
  readonly errorOrigin?: CellDescription
}

interface Step {
  readonly cell: SheetCell
  readonly depth: number
  readonly reads: Step[]
  notes?: Pick<ExplainedCell, 'omitted' | 'isRepeat' | 'isDynamic'>
}

/** So that one long range does not use up the whole tree. */
const MOST_READS_LISTED = 24
const MOST_CELLS_SEARCHED = 200_000

const keyOf = ({ sheetName, row, column }: SheetCell): string => formatSheetCell(sheetName, row, column)

/** Follows formulas backwards from a cell. It goes by their text, so it serves every engine. */
export class Explainer {
  readonly view: WorkbookView
  readonly #references: ReferenceReader
  readonly #arrays: readonly FormulaCell[]
  readonly #describe: Describe
  readonly #origins = new Map<string, SheetCell>()

  /** It explains the workbook as it is now, however that changes later. */
  static async of(adapter: WorkbookRunAdapter): Promise<Explainer> {
    return Explainer.ofView(await WorkbookView.of(adapter))
  }

  static async ofView(view: WorkbookView): Promise<Explainer> {
    const hasSpills = view.layout.sheetNames.some((name) => view.read(wholeSheet(name)).some(({ spilled }) => spilled))
    const arrays = hasSpills ? (await view.graph()).formulas.filter(({ output }) => sizeOf(output) > 1) : []
    return new Explainer(view, arrays, await view.describer())
  }

  private constructor(view: WorkbookView, arrays: readonly FormulaCell[], describe: Describe) {
    this.view = view
    this.#references = new ReferenceReader(view.layout)
    this.#arrays = arrays
    this.#describe = describe
  }

  explain(cell: SheetCell, { depth = 10, limit = 200 }: ExplainOptions = {}): Explanation {
    const steps = this.#walk(cell, depth, limit)
    const nodes = new Map<Step, ExplainedCell>()
    // Backwards, since a cell comes before those that it reads.
    for (let i = steps.length - 1, step; (step = steps[i]); i--) {
      const reads = step.reads.map((read) => nodes.get(read) as ExplainedCell)
      nodes.set(step, { ...this.#describe(step.cell), reads, ...step.notes })
    }
    const { inputs, hasMoreInputs } = this.#inputsOf(cell, limit)
    const errorOrigin = this.errorOrigin(cell)
    return {
      ...(nodes.get(steps[0] as Step) as ExplainedCell),
      inputs: inputs.map(this.#describe),
      hasMoreInputs,
      ...(errorOrigin && { errorOrigin }),
    }
  }

  #walk(root: SheetCell, depth: number, limit: number): Step[] {
    const steps: Step[] = [{ cell: root, depth: 0, reads: [] }]
    const opened = new Set<string>()
    // An array's loop also visits what is pushed meanwhile.
    for (const step of steps) {
      const { cells, isDynamic } = this.#readBy(step.cell)
      if (cells.length > 0 && opened.has(keyOf(step.cell))) {
        step.notes = { isRepeat: true }
        continue
      }
      const room = step.depth < depth ? Math.min(MOST_READS_LISTED, Math.max(0, limit - steps.length)) : 0
      for (const cell of cells.slice(0, room)) step.reads.push({ cell, depth: step.depth + 1, reads: [] })
      for (const read of step.reads) steps.push(read)
      if (room > 0) opened.add(keyOf(step.cell))
      step.notes = { ...(cells.length > room && { omitted: cells.length - room }), ...(isDynamic && { isDynamic }) }
    }
    return steps
  }

  #inputsOf(root: SheetCell, limit: number): { inputs: SheetCell[]; hasMoreInputs: boolean } {
    const inputs: SheetCell[] = []
    const reached = new Map([[keyOf(root), root]])
    let [searched, hasMoreInputs] = [0, false]
    for (const cell of reached.values()) {
      if (inputs.length >= limit) return { inputs, hasMoreInputs: true }
      const { formula, spilled } = this.view.at(cell) ?? {}
      if (formula === undefined && !spilled) {
        if (cell !== root) inputs.push(cell)
      } else if (searched > MOST_CELLS_SEARCHED) hasMoreInputs = true
      else {
        const { cells, isDynamic } = this.#readBy(cell)
        for (const read of cells) if (!reached.has(keyOf(read))) reached.set(keyOf(read), read)
        searched += cells.length
        hasMoreInputs ||= isDynamic
      }
    }
    return { inputs, hasMoreInputs }
  }

  /** An error passes through a formula unchanged, so it starts in the cell that reads no other with the same one. */
  errorOrigin(root: SheetCell): CellDescription | undefined {
    const error = this.view.at(root)?.value
    if (!isCellError(error)) return undefined
    const passed = new Set<string>()
    let cell = root
    while (!this.#origins.has(keyOf(cell))) {
      passed.add(keyOf(cell))
      const next = this.#readBy(cell).cells.find(
        (read) => valuesIdentical(this.view.at(read)?.value ?? null, error) && !passed.has(keyOf(read)),
      )
      if (!next) break
      cell = next
    }
    const origin = this.#origins.get(keyOf(cell)) ?? cell
    for (const key of passed) this.#origins.set(key, origin)
    return this.#describe(origin)
  }

  #readBy(cell: SheetCell): { cells: SheetCell[]; isDynamic: boolean } {
    const { formula, spilled } = this.view.at(cell) ?? {}
    if (formula === undefined) return { cells: spilled ? this.#anchorOf(cell) : [], isDynamic: false }
    const { areas, isDynamic } = this.#references.readsOf(formula, cell)
    const cells = areas.flatMap((area) => this.#cellsIn(area))
    return {
      cells: areas.length > 1 ? [...new Map(cells.map((read) => [keyOf(read), read])).values()] : cells,
      isDynamic,
    }
  }

  /** A blank that a formula names on its own is listed, since it is often the cause. */
  #cellsIn(area: SheetArea): SheetCell[] {
    const { sheetName } = area
    if (sizeOf(area) === 1) return [{ sheetName, row: area.top, column: area.left }]
    return this.view.read(area).map(({ row, column }) => ({ sheetName, row, column }))
  }

  #anchorOf({ sheetName, row, column }: SheetCell): PlacedCell[] {
    return this.#arrays
      .filter(({ output }) => output.sheetName === sheetName && areaHasCell(output, row, column))
      .slice(0, 1)
  }
}
