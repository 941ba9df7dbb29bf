import { driverOf } from '../adapter/access.js'
import { wholeSheet } from '../adapter/cells/areas.js'
import type { DriverCell, WorkbookDriver } from '../adapter/driver.js'
import { cellKey, formatAddress, positionOfKey } from '../grid/address.js'
import { SheetplanError } from '../grid/errors.js'
import { valuesAgree, type CellValue } from '../grid/values.js'
import type { AtCell } from '../plan/ops/types.js'
import type { WorkbookActionPlan } from '../plan/types.js'
import type { WorkbookRunAdapter } from '../run/adapter-types.js'
import type { WorkbookRunOptions } from '../run/options.js'
import type { WorkbookRunError } from '../run/result-types.js'
import { previewWorkbookPlan } from '../run/run-plan.js'

/** Options of `compareEngines`. */
export interface CompareEnginesOptions extends Omit<WorkbookRunOptions, 'fingerprint'> {
  /** How far numbers may differ. Without it they have to agree at 15 significant digits. */
  readonly tolerance?: number
}

/** How the plan fared on one engine. */
export interface EngineOutcome {
  /** The adapter's key, or in a list its engine's short name. */
  readonly engine: string
  /** `failed`: the plan was applied, and a check failed. `refused`: it was not applied, so no cell is compared. */
  readonly status: 'passed' | 'failed' | 'refused'
  /** Why it failed or was refused. */
  readonly errors: readonly WorkbookRunError[]
}

/** A cell on which engines disagree. */
export interface EngineDisagreement extends AtCell {
  /** Its value after the plan, by engine. */
  readonly values: Readonly<Record<string, CellValue>>
}

/** What `compareEngines` found. */
export interface EngineComparison {
  /** `agree` when the plan fared alike on every engine, and no cell differs. */
  readonly status: 'agree' | 'disagree'
  /** An outcome for each adapter, in order. */
  readonly engines: readonly EngineOutcome[]
  /** The cells that differ, sheet by sheet and row by row. */
  readonly cells: readonly EngineDisagreement[]
}

type Sheets = ReadonlyMap<string, readonly DriverCell[]>

/**
 * Runs one plan on several adapters, each over its own copy of a workbook, and compares every filled cell
 * afterwards, whether or not the checks pass. Each workbook ends unchanged.
 *
 * @example
 * ```ts
 * import { planEdit } from 'sheetplan'
 * import { compareEngines } from 'sheetplan/testing'
 * import { createWorkbook } from 'sheetplan/workbook'
 *
 * const book = await createWorkbook({ sheets: { Loan: [['Rate', 0.04]] } })
 * const other = await createWorkbook({ sheets: { Loan: [['Rate', 0.04]] } })
 * const plan = planEdit((workbook) => workbook.writeValue('Loan!B1', 0.05))
 * console.log((await compareEngines(plan, { first: book.adapter, second: other.adapter })).cells) // []
 * ```
 */
export async function compareEngines(
  plan: WorkbookActionPlan,
  adapters: readonly WorkbookRunAdapter[] | Readonly<Record<string, WorkbookRunAdapter>>,
  { tolerance, ...options }: CompareEnginesOptions = {},
): Promise<EngineComparison> {
  const engines: EngineOutcome[] = []
  const results: (readonly [engine: string, sheets: Sheets])[] = []
  for (const [key, adapter] of Object.entries(adapters)) {
    const driver = driverOf(adapter)
    if (!driver) {
      throw new SheetplanError(
        'unsupported_adapter',
        `adapters[${key}] has to be a ready-made adapter, in this thread.`,
      )
    }
    const name = Array.isArray(adapters) ? driver.capabilities.engine : key
    const engine = engines.some((other) => other.engine === name) ? `${name} ${engines.length + 1}` : name
    const before = results.length
    const apply: WorkbookRunAdapter['apply'] = async (applied) => {
      const result = await adapter.apply(applied)
      if (result.status === 'applied') results.push([engine, await readSheets(driver)])
      return result
    }
    const { status, errors } = await previewWorkbookPlan(plan, { ...adapter, apply }, options)
    engines.push({
      engine,
      status: status === 'ready' ? 'passed' : results.length > before ? 'failed' : 'refused',
      errors,
    })
  }
  const cells = disagreements(results, tolerance)
  const agree = cells.length === 0 && engines.every(({ status }) => status === engines[0]?.status)
  return { status: agree ? 'agree' : 'disagree', engines, cells }
}

/** Called while the preview holds the workbook, so it reads the driver itself. */
async function readSheets(driver: WorkbookDriver): Promise<Sheets> {
  const sheets = new Map<string, readonly DriverCell[]>()
  for (const name of (await driver.describe()).sheetNames) sheets.set(name, await driver.read(wholeSheet(name)))
  return sheets
}

function disagreements(results: readonly (readonly [string, Sheets])[], tolerance?: number): EngineDisagreement[] {
  const sheetNames = new Set(results.flatMap(([, sheets]) => [...sheets.keys()]))
  return [...sheetNames].flatMap((sheetName) => {
    const byCell = new Map<number, CellValue[]>()
    for (const [i, [, sheets]] of results.entries()) {
      for (const { row, column, value } of sheets.get(sheetName) ?? []) {
        const values = byCell.get(cellKey(row, column)) ?? results.map((): CellValue => null)
        values[i] = value
        byCell.set(cellKey(row, column), values)
      }
    }
    return [...byCell]
      .filter(([, values]) => values.some((value) => !valuesAgree(value, values[0] ?? null, tolerance)))
      .sort(([a], [b]) => a - b)
      .map(([key, values]) => {
        const { row, column } = positionOfKey(key)
        const byEngine = Object.fromEntries(results.map(([engine], i) => [engine, values[i] ?? null]))
        return { sheetName, address: formatAddress(row, column), values: byEngine }
      })
  })
}
