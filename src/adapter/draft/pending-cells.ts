import { areaHasCell, cellKey, positionOf, type Position, type SheetArea } from '../../grid/address.js'
import { UNPROVEN } from '../../grid/values.js'
import type { CellStyle, WorkbookOp } from '../../plan/ops/types.js'
import { forEachCell, sizeOf } from '../cells/areas.js'
import { isContentOp } from '../cells/content.js'
import { formattedArea } from '../cells/formats.js'
import type { DriverCell, DriverFormat } from '../driver.js'

export type FormatChange = Position & Partial<DriverFormat>

/** What upserted style and number format ids stand for. */
export interface Palette {
  readonly styles: Map<string, CellStyle>
  readonly codes: Map<string, string>
}

type BySheet<T> = Map<string, Map<number, T>>

/** Records that have changed places, or have made way for others. */
export interface Rearrangement {
  readonly area: SheetArea
  /** Undefined if the records were replaced. */
  readonly newRowOf?: (row: number) => number
}

/** The cell and format ops between two moves. They are indexed only if a later command reads the workbook. */
export class PendingCells {
  readonly kind = 'cells'
  readonly ops: WorkbookOp[] = []
  readonly #palette: Palette
  readonly #contents: BySheet<DriverCell> = new Map()
  readonly #formats: BySheet<FormatChange> = new Map()
  #contentsIndexed = 0
  #formatsIndexed = 0

  constructor(
    palette: Palette,
    readonly rearranged?: Rearrangement,
  ) {
    this.#palette = palette
  }

  /** A cleared cell has the value `null`, and a formula has no result yet. */
  contentsIn(area: SheetArea): DriverCell[] {
    for (const op of this.ops.slice(this.#contentsIndexed)) {
      if (!isContentOp(op)) continue
      const { row, column } = positionOf(op.address)
      const content =
        'formula' in op
          ? { value: UNPROVEN, formula: op.formula, form: op.form }
          : { value: 'value' in op ? op.value : null }
      cellsOf(this.#contents, op.sheetName).set(cellKey(row, column), { row, column, ...content })
    }
    this.#contentsIndexed = this.ops.length
    return itemsIn(this.#contents, area)
  }

  formatsIn(area: SheetArea): FormatChange[] {
    for (const op of this.ops.slice(this.#formatsIndexed)) {
      const formatted = formattedArea(op)
      if (!formatted) continue
      const cells = cellsOf(this.#formats, formatted.sheetName)
      const change = this.#changeOf(op)
      forEachCell([formatted], (_, row, column) => {
        cells.set(cellKey(row, column), { ...cells.get(cellKey(row, column)), row, column, ...change })
      })
    }
    this.#formatsIndexed = this.ops.length
    return itemsIn(this.#formats, area)
  }

  #changeOf(op: WorkbookOp): Partial<DriverFormat> {
    if (op.kind === 'setStyleRange') return { style: this.#palette.styles.get(op.styleId) ?? {} }
    if (op.kind === 'setFormatRange') return { numberFormat: this.#palette.codes.get(op.formatId) ?? null }
    return op.kind === 'setCellFormat' ? { numberFormat: op.format } : {}
  }
}

function cellsOf<T>(sheets: BySheet<T>, sheetName: string): Map<number, T> {
  let cells = sheets.get(sheetName)
  if (!cells) sheets.set(sheetName, (cells = new Map<number, T>()))
  return cells
}

function itemsIn<T extends Position>(sheets: BySheet<T>, area: SheetArea): T[] {
  const cells = cellsOf(sheets, area.sheetName)
  if (sizeOf(area) > cells.size) return [...cells.values()].filter(({ row, column }) => areaHasCell(area, row, column))
  const found: T[] = []
  forEachCell([area], (_, row, column) => {
    const item = cells.get(cellKey(row, column))
    if (item) found.push(item)
  })
  return found
}
