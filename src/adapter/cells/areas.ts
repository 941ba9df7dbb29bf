import {
  areaHasCell,
  heightOf,
  MAX_COLUMNS,
  WHOLE_SHEET,
  widthOf,
  type Area,
  type Position,
  type SheetArea,
} from '../../grid/address.js'

/** A cell's place in a workbook. */
export interface SheetCell extends Position {
  readonly sheetName: string
}

type Growing = { -readonly [Key in keyof SheetArea]: SheetArea[Key] }

export function wholeSheet(sheetName: string): SheetArea {
  return { sheetName, ...WHOLE_SHEET }
}

export function wholeRows(sheetName: string, top: number, bottom: number): SheetArea {
  return { sheetName, top, left: 0, bottom, right: MAX_COLUMNS - 1 }
}

export function areaAt(sheetName: string, row: number, column: number): SheetArea {
  return { sheetName, top: row, left: column, bottom: row, right: column }
}

export function sizeOf(area: Area): number {
  return heightOf(area) * widthOf(area)
}

export function totalSize(areas: readonly Area[]): number {
  return areas.reduce((sum, area) => sum + sizeOf(area), 0)
}

/** Row by row. `line` counts the rows across all the areas. */
export function forEachCell(
  areas: readonly SheetArea[],
  visit: (sheetName: string, row: number, column: number, line: number) => void,
): void {
  let line = 0
  for (const { sheetName, top, left, bottom, right } of areas) {
    for (let row = top; row <= bottom; row++, line++) {
      for (let column = left; column <= right; column++) visit(sheetName, row, column, line)
    }
  }
}

export function comparePositions(a: Position, b: Position): number {
  return a.row - b.row || a.column - b.column
}

export function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>()
  for (const item of items) {
    const key = keyOf(item)
    const group = groups.get(key)
    if (group) group.push(item)
    else groups.set(key, [item])
  }
  return groups
}

/** The smallest area around `first` and the others, which are on the same sheet. */
export function boundsOf(first: SheetArea, others: readonly Area[]): SheetArea {
  const bounds = { ...first }
  for (const { top, left, bottom, right } of others) {
    bounds.top = Math.min(bounds.top, top)
    bounds.left = Math.min(bounds.left, left)
    bounds.bottom = Math.max(bounds.bottom, bottom)
    bounds.right = Math.max(bounds.right, right)
  }
  return bounds
}

/** Joins areas that span the same columns and have at most `gap` rows between them. */
export function mergeAreas(areas: readonly SheetArea[], gap = 0): SheetArea[] {
  if (areas.length < 2) return [...areas]
  const merged: Growing[] = []
  for (const onSheet of groupBy(areas, (area) => area.sheetName).values()) {
    let last: Growing | undefined
    for (const area of onSheet.sort((a, b) => a.left - b.left || a.right - b.right || a.top - b.top)) {
      if (last?.left === area.left && last.right === area.right && area.top <= last.bottom + 1 + gap) {
        last.bottom = Math.max(last.bottom, area.bottom)
      } else merged.push((last = { ...area }))
    }
  }
  return merged
}

/** Few areas that cover exactly these cells, which come row by row. */
export function areasOfCells(cells: readonly SheetCell[]): SheetArea[] {
  return areasOfItems(cells, (cell) => cell)
}

export function areasOfItems<T>(items: readonly T[], cellOf: (item: T) => SheetCell): SheetArea[] {
  const areas: Growing[] = []
  for (let i = 0; i < items.length;) {
    const { sheetName, row, column: left } = cellOf(items[i++] as T)
    let right = left
    for (; i < items.length; i++, right++) {
      const next = cellOf(items[i] as T)
      if (next.row !== row || next.column !== right + 1 || next.sheetName !== sheetName) break
    }
    const last = areas.at(-1)
    if (last?.bottom === row - 1 && last.left === left && last.right === right && last.sheetName === sheetName)
      last.bottom++
    else areas.push({ sheetName, top: row, left, bottom: row, right })
  }
  return mergeAreas(areas)
}

/** One area for each run of neighbouring rows, which come in ascending order. */
export function areasOfRows(rows: readonly number[], { sheetName, left, right }: SheetArea): SheetArea[] {
  const areas: Growing[] = []
  for (const row of rows) {
    const last = areas.at(-1)
    if (last?.bottom === row - 1) last.bottom = row
    else areas.push({ sheetName, top: row, left, bottom: row, right })
  }
  return areas
}

export function rowsOf(areas: readonly Area[]): number[] {
  const rows: number[] = []
  for (const { top, bottom } of areas) for (let row = top; row <= bottom; row++) rows.push(row)
  return rows
}

/** Few blocks that cover the areas and not much else, since each read of an engine has a cost of its own. */
export function coveringBlocks(areas: readonly SheetArea[]): SheetArea[] {
  if (areas.length < 2) return [...areas]
  const blocks: SheetArea[] = []
  for (const onSheet of groupBy(areas, (area) => area.sheetName).values()) {
    const bounds = boundsOf(onSheet[0] as SheetArea, onSheet)
    if (sizeOf(bounds) <= 4 * totalSize(onSheet) + 16) blocks.push(bounds)
    else for (const block of mergeAreas(onSheet, 32)) blocks.push(block)
  }
  return blocks
}

/** Whether a picture belongs to some records: it starts among their cells, and reaches at most one row past them. */
export function isPictureOf(picture: Area, records: Area): boolean {
  return areaHasCell(records, picture.top, picture.left) && picture.bottom <= records.bottom + 1
}
