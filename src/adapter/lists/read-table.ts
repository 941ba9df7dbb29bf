import type { SheetArea } from '../../grid/address.js'
import type { DateSystem } from '../../grid/dates.js'
import type { CellValue } from '../../grid/values.js'
import type { WorkbookTableRef } from '../../plan/refs/types.js'
import { graded, type WorkbookWarning } from '../../run/warnings.js'
import { forEachCell } from '../cells/areas.js'
import { Snapshot } from '../cells/snapshot.js'
import { Draft } from '../draft/draft.js'
import { bodyOf } from '../draft/tables.js'
import type { WorkbookDriver } from '../driver.js'
import { Resolver } from '../resolve/resolver.js'
import { recordsOf } from '../resolve/spare-lines.js'
import { calculatedColumns } from './calculated-columns.js'

/** A cell of a record. */
export interface TableCell {
  readonly value: CellValue
  readonly formula?: string | undefined
  readonly numberFormat: string | null
}

/** A table's records, without its totals and its spare lines. */
export interface TableReading {
  readonly columnNames: readonly string[]
  readonly dateSystem: DateSystem
  /** Where the records are. With none, `bottom` is one less than `top`. */
  readonly area: SheetArea
  readonly rows: readonly (readonly TableCell[])[]
  /** The formats and formulas that the next record would get. */
  readonly blankRow: readonly TableCell[]
  /** Why these may not be all of the records. */
  readonly warnings: readonly WorkbookWarning[]
}

export async function readTableOf(driver: WorkbookDriver, ref: WorkbookTableRef): Promise<TableReading> {
  const restore = await driver.refresh?.()
  try {
    const draft = new Draft(driver, await driver.describe())
    const resolver = new Resolver(draft)
    const table = await resolver.table(ref)
    await resolver.doubtEnd(table)
    const [body, area] = [bodyOf(table), await recordsOf(draft, table)]
    const next = Math.max(body.top, Math.min(area.bottom + 1, body.bottom))
    const [last = []] = await cellsOf(driver, { ...body, top: next, bottom: next })
    const templates = await calculatedColumns(draft, table, body)
    return {
      columnNames: table.columnNames,
      dateSystem: draft.layout.dateSystem ?? '1900',
      area,
      rows: area.top > area.bottom ? [] : await cellsOf(driver, area),
      blankRow: last.map(({ numberFormat }, i) => ({ value: null, formula: templates[i]?.at(next), numberFormat })),
      warnings: graded(resolver.warnings),
    }
  } finally {
    await restore?.()
  }
}

async function cellsOf(driver: WorkbookDriver, area: SheetArea): Promise<TableCell[][]> {
  const cells = await new Snapshot((part) => driver.read(part)).load([area])
  const formats = (await driver.readFormats?.(area)) ?? []
  const rows: TableCell[][] = []
  let at = 0
  forEachCell([area], (sheetName, row, column, line) => {
    const { value = null, formula } = cells.at(sheetName, row, column) ?? {}
    ;(rows[line] ??= []).push({ value, formula, numberFormat: formats[at++]?.numberFormat ?? null })
  })
  return rows
}
