import { resizeOf } from '../../formula/resize.js'
import { formatSheetCell } from '../../formula/sheet-names.js'
import {
  areaContains,
  areasOverlap,
  formatArea,
  MAX_COLUMNS,
  MAX_ROWS,
  type Area,
  type SheetArea,
} from '../../grid/address.js'
import { groupBy, wholeRows } from '../cells/areas.js'
import type { Draft } from '../draft/draft.js'
import { bodyOf, isDeclared, type Table } from '../draft/tables.js'
import type { DriverCell } from '../driver.js'

/** A merge, a table or an extra that takes up room. A validation lies on cells without filling them. */
export interface Occupant {
  readonly what: string
  readonly area: Area
  /** It can be stretched or left behind without harm to any figure. */
  readonly isLoose: boolean
}

export async function occupantsAround(draft: Draft, table: Table): Promise<Occupant[]> {
  const { sheetName } = table.area
  const tables = draft.layout.tables.filter(({ name, area }) => name !== table.name && area.sheetName === sheetName)
  return [
    ...tables.map(({ name, area }) => ({ what: `table ${name}`, area, isLoose: false })),
    ...(await draft.readPlaced(sheetName)).flatMap(({ kind, area }) =>
      kind === 'validation'
        ? []
        : { what: `the ${kind} at ${formatArea(area)}`, area, isLoose: kind === 'drawing' || kind === 'picture' },
    ),
  ]
}

/** What lies in the rows from a list's end downwards, and whether blocks of it can move on their own. */
export class Surroundings {
  private readonly rows: Map<number, DriverCell[]>

  private constructor(
    private readonly table: Table,
    cells: readonly DriverCell[],
    readonly occupants: readonly Occupant[],
  ) {
    this.rows = groupBy(cells, ({ row }) => row)
  }

  static async of(draft: Draft, table: Table, occupants: readonly Occupant[]): Promise<Surroundings> {
    const { sheetName, bottom } = bodyOf(table)
    return new Surroundings(table, await draft.read(wholeRows(sheetName, bottom, MAX_ROWS - 1)), occupants)
  }

  /** Whether whole rows inserted above `row` would cut something in two. The list itself may be cut at its end. */
  isCutAt(row: number): boolean {
    const isEnd = row === bodyOf(this.table).bottom + 1
    const above = new Set(this.columnsIn(row - 1).filter((column) => !isEnd || !this.isInList(column)))
    const { left, right } = this.table.area
    const crossed = this.occupants.filter(({ area, isLoose }) => !isLoose && area.top < row && area.bottom >= row)
    if (crossed.some(({ area }) => !isEnd || area.left < left || area.right > right)) return true
    // Cells that touch a table of plain cells are taken for part of its rows, such as labels with no header.
    if (isEnd && !isDeclared(this.table) && (above.has(left - 1) || above.has(right + 1))) return false
    return this.columnsIn(row).some((column) => above.has(column))
  }

  /** The list's columns, and the free ones on either side up to its neighbours. */
  bandAt(row: number): Pick<Area, 'left' | 'right'> {
    const crossing = this.occupants.filter(({ area }) => area.top < row && area.bottom >= row)
    const taken = [...this.columnsIn(row - 1), ...crossing.flatMap(({ area }) => [area.left, area.right])]
    const beside = this.columnsIn(row).filter((column) => this.columnsIn(row + 1).includes(column))
    const { left, right } = resizeOf(this.table.area, this.table.area, [...taken, ...beside]).clear
    return { left, right: Math.min(right, MAX_COLUMNS - 1) }
  }

  /** The last row of what lies in a block's columns from its top, down to the first gap of more than `gap` rows. */
  lastRowOf(block: Area, gap: number): number {
    const isInBlock = (left: number, right = left): boolean => left <= block.right && right >= block.left
    const filled = [...this.rows].flatMap(([row, cells]) =>
      cells.some(({ column }) => isInBlock(column)) ? { top: row, bottom: row } : [],
    )
    const occupied = this.occupants.map(({ area }) => area).filter(({ left, right }) => isInBlock(left, right))
    let last = Math.max(this.table.area.bottom, block.top - 1)
    for (const { top, bottom } of [...filled, ...occupied].sort((a, b) => a.top - b.top)) {
      if (top <= last + gap + 1 && top >= block.top) last = Math.max(last, bottom)
    }
    return last
  }

  /** Why the cells of a block cannot move without those beside them, if they cannot. */
  obstacleTo(block: SheetArea): string | undefined {
    if (block.bottom >= MAX_ROWS) return 'they would leave the sheet'
    const torn = this.occupants.find(
      ({ area, isLoose }) => !isLoose && areasOverlap(area, block) && !areaContains({ ...block, top: 0 }, area),
    )
    if (torn) return `${torn.what} would be torn apart`
    // Beside the list, a block that began higher up stays where it is. Further down, a row may be one line.
    let neighbourEnd = bodyOf(this.table).bottom
    while (this.columnsIn(neighbourEnd + 1).some((column) => column < block.left || column > block.right))
      neighbourEnd++
    for (let row = Math.max(block.top, this.table.area.bottom + 1); row <= block.bottom; row++) {
      const columns = this.columnsIn(row)
      const inside = columns.filter((column) => column >= block.left && column <= block.right)
      const touches = (edge: number, outer: number): boolean =>
        columns.includes(outer) && (this.isInList(edge) || columns.includes(edge))
      if (inside.length === 0 || inside.length === columns.length) continue
      const isOneLine =
        row > neighbourEnd || touches(block.left, block.left - 1) || touches(block.right, block.right + 1)
      const left = columns.find((index) => !inside.includes(index)) ?? 0
      if (isOneLine) return `${formatSheetCell(block.sheetName, row, left)} is in line with them and would stay behind`
    }
    return undefined
  }

  private columnsIn(row: number): number[] {
    return this.rows.get(row)?.map(({ column }) => column) ?? []
  }

  private isInList(column: number): boolean {
    return column >= this.table.area.left && column <= this.table.area.right
  }
}
