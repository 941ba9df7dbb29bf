import { accessOf } from '../adapter/access.js'
import { forEachCell } from '../adapter/cells/areas.js'
import { formatAddress } from '../grid/address.js'
import { SheetplanError } from '../grid/errors.js'
import type { WorkbookRef } from '../plan/refs/types.js'
import { Explainer, type ExplainOptions, type Explanation } from '../report/explain.js'
import type { CellDescription } from '../report/workbook-view.js'
import type { WorkbookRunAdapter } from '../run/adapter-types.js'
import { refOf } from './ref-names.js'

/** One cell at one moment. */
export interface CheckedCell extends Pick<CellDescription, 'sheetName' | 'address' | 'value' | 'formula'> {
  /** Its label, its formula and the inputs behind it, as they were at that moment. */
  readonly explain: (options?: ExplainOptions) => Explanation
}

/** The cells behind a ref, for a matcher to judge. */
export interface CheckedCells {
  /** The ref's name. */
  readonly name: string
  /** Its cells, row by row. */
  readonly rows: readonly (readonly CheckedCell[])[]
}

/**
 * The tree of formulas and inputs behind a cell and, for an error value, the cell where it starts.
 * `target` is a ref of one cell, an address such as `'P&L'!B2`, or a defined name.
 *
 * @example
 * ```ts
 * import { explain } from 'sheetplan/testing'
 * import { createWorkbook } from 'sheetplan/workbook'
 *
 * const book = await createWorkbook({ sheets: { Loan: [[100, { formula: 'A1*2' }]] } })
 * console.log(await explain('Loan!B1', book.adapter, { depth: 2 }))
 * ```
 */
export async function explain(
  target: string | WorkbookRef,
  adapter: WorkbookRunAdapter,
  options?: ExplainOptions,
): Promise<Explanation> {
  const ref = refOf(target)
  const cells = (await checkedCells(ref.label, ref, adapter)).rows.flat()
  if (cells[0] && cells.length === 1) return cells[0].explain(options)
  throw new SheetplanError('invalid_target', `Expected one cell to explain, but ${ref.label} has ${cells.length}.`)
}

export async function checkedCells(
  name: string,
  ref: WorkbookRef,
  adapter: WorkbookRunAdapter,
  known?: Explainer,
): Promise<CheckedCells> {
  const [reading] = await accessOf(adapter).readRefs([ref])
  const explainer = known ?? (await Explainer.of(adapter))
  const rows: CheckedCell[][] = []
  forEachCell(reading?.areas ?? [], (sheetName, row, column, line) => {
    const site = { sheetName, row, column }
    const { value = null, formula } = explainer.view.at(site) ?? {}
    ;(rows[line] ??= []).push({
      sheetName,
      address: formatAddress(row, column),
      value,
      ...(formula !== undefined && { formula }),
      explain: (options) => explainer.explain(site, options),
    })
  })
  return { name, rows }
}
