import type { SheetArea } from '../../grid/address.js'
import { serialOfIsoDate } from '../../grid/dates.js'
import { numberIn, readsAsFigure } from '../../grid/figures.js'
import { looseKey } from '../../grid/matching.js'
import { isUnproven, showValue, type CellValue } from '../../grid/values.js'
import type { WorkbookRowFilter } from '../../plan/refs/types.js'
import { groupBy } from '../cells/areas.js'
import type { DriverCell } from '../driver.js'

/** The cells of a column that filters test. A plan that updates by key tests it again and again, so it has an index. */
export class TestedColumn {
  readonly #byRow: Map<number, DriverCell>
  #rowsByKey: Map<string, number[]> | undefined
  #searches = 0

  constructor(
    readonly area: SheetArea,
    readonly cells: readonly DriverCell[],
  ) {
    this.#byRow = new Map(cells.map((cell) => [cell.row, cell]))
  }

  at(row: number): DriverCell | undefined {
    return this.#byRow.get(row)
  }

  /** The rows that may match a condition or nearly do, in order. Undefined if that may be any. */
  candidates({ op, value }: WorkbookRowFilter): number[] | undefined {
    const isKey =
      typeof value === 'number' || (typeof value === 'string' && serialOfIsoDate(value, '1900') === undefined)
    if (op !== 'eq' || !isKey || value === '' || this.#searches++ === 0) return undefined
    if (!this.#rowsByKey) {
      const groups = groupBy(this.cells, (cell) => nearKeyOf(cell.value))
      this.#rowsByKey = new Map([...groups].map(([key, cells]) => [key, cells.map(({ row }) => row)]))
    }
    const keys = new Set([nearKeyOf(value), UNCLEAR])
    return [...keys].flatMap((key) => this.#rowsByKey?.get(key) ?? []).sort((a, b) => a - b)
  }
}

/** The key of a value that may be near any other. */
export const UNCLEAR = '?'

/** The same for values that differ only in case, spaces or type. */
export function nearKeyOf(value: CellValue): string {
  if (isUnproven(value)) return UNCLEAR
  const number = typeof value === 'string' ? numberIn(value) : value
  if (typeof number === 'number') return String(Number(number.toPrecision(14)))
  if (typeof value !== 'string') return showValue(value)
  return readsAsFigure(value) ? UNCLEAR : `"${looseKey(value)}`
}
