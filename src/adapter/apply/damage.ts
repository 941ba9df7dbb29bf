import { mayUseTable } from '../../formula/mentions.js'
import { rangesOn } from '../../formula/references.js'
import { areasEqual, areasOverlap, type Area, type Position, type SheetArea } from '../../grid/address.js'
import {
  invertAxisEdit,
  isInBand,
  shiftArea,
  shiftIndex,
  spanOf,
  withSpan,
  type Axis,
  type GridEdit,
} from '../../grid/axis-edit.js'
import type { WorkbookOp } from '../../plan/ops/types.js'
import { areaAt, boundsOf, sizeOf, type SheetCell } from '../cells/areas.js'
import { opForCell } from '../cells/content.js'
import { formatsIn, isPlainStyle, opsForFormats, settableFormats, type CellFormat } from '../cells/formats.js'
import { formulasWhere, opsForFormulas } from '../cells/formula-scan.js'
import { exactSnapshot, richCellsIn, type Snapshot } from '../cells/snapshot.js'
import { opForName } from '../draft/layout.js'
import { deletedAreas, followArea, followFormula, type Move } from '../draft/moves.js'
import { opForTable } from '../draft/tables.js'
import type { WorkbookDriver, WorkbookLayout } from '../driver.js'

/** What a move destroys or bends in a way that the opposite move does not mend. */
export interface Damage {
  /** The ops that mend it once the cells are back in place; undefined if ops cannot. */
  readonly repairs: readonly WorkbookOp[] | undefined
  /** The formulas among it that survive, where the move leaves them. */
  readonly survivors: readonly SheetArea[]
  /** The deleted cells that held rich text or a picture. */
  readonly losses: readonly SheetCell[]
}

/** How far from the start of deleted lines blank cells are looked at for a format. */
const MARGIN = 31
/** With more blocks than this, only the cells around filled ones are. */
const MANY_BLOCKS = 100

/** Whether the opposite edit gives back an area that this one has shifted. */
function comesBack(area: Area, edit: GridEdit): boolean {
  if (edit.kind === 'move' || edit.kind === 'insert') {
    const shifted = shiftArea(area, edit)
    const back = shifted && shiftArea(shifted, invertAxisEdit(edit))
    return !!back && areasEqual(back, area)
  }
  return !isInBand(area, edit) || spanOf(area, edit.axis).every((index) => shiftIndex(index, edit) !== undefined)
}

export async function assessDamage(driver: WorkbookDriver, layout: WorkbookLayout, move: Move): Promise<Damage> {
  const edit = 'edit' in move ? move.edit : undefined
  const deleted = deletedAreas(move)
  const tables = layout.tables.filter(({ area }) => {
    if (area.sheetName !== move.sheetName) return false
    return (
      !edit || !comesBack(area, edit) || (edit.axis === 'column' && deleted.some((lines) => areasOverlap(lines, area)))
    )
  })
  const losesColumns = tables.some(({ area }) => edit?.axis !== 'row' || !followArea(area, move))
  const isBent = (formula: string, ownSheet: string | undefined): boolean => {
    if (losesColumns && tables.some(({ name }) => mayUseTable(formula, name))) return true
    if (ownSheet !== move.sheetName && !formula.includes('!')) return false
    if (!edit) return followFormula(formula, ownSheet, move) !== formula
    const spansAxis = edit.axis === 'row' ? 'columns' : 'rows'
    return rangesOn(formula, ownSheet, move.sheetName).some(
      (range) => range.shape !== spansAxis && !comesBack(range, edit),
    )
  }

  const names = layout.names.filter(
    ({ formula, scope }) => (!edit && scope === move.sheetName) || isBent(formula, scope),
  )
  const survivors: SheetArea[] = []
  const bent = await formulasWhere(driver, layout, ({ sheetName, row, column, formula }) => {
    const survivor = isBent(formula, sheetName) && followArea(areaAt(sheetName, row, column), move)
    return !!survivor && survivors.push(survivor) > 0
  })
  const cells = await exactSnapshot(driver).load(deleted)
  const lost = deleted.flatMap((area) => cells.within(area)).filter((cell) => !cell.spilled)
  const repairs = [
    ...lost.map((cell) => opForCell(move.sheetName, cell)),
    ...opsForFormats(await lostFormats(driver, deleted, cells, edit?.axis)),
  ]
  const declarations = [
    ...(driver.growsTables ? [] : tables).map(opForTable),
    ...names.map(({ name, formula }) => opForName(name, formula)),
  ]
  const isExpressible = names.every(({ scope }) => scope === undefined)
  // Formulas come after the names and tables that they may use.
  const isFormula = (op: WorkbookOp): boolean => op.kind === 'setCellFormula'
  const ordered = [
    ...repairs.filter((op) => !isFormula(op)),
    ...declarations,
    ...repairs.filter(isFormula),
    ...(await opsForFormulas(driver, bent)),
  ]
  return { repairs: isExpressible ? ordered : undefined, survivors, losses: richCellsIn(cells, deleted) }
}

/** Drivers list no formatted cells, so formats are kept around the filled ones: in their bounds if those are dense. */
async function lostFormats(
  driver: WorkbookDriver,
  deleted: readonly SheetArea[],
  cells: Snapshot,
  axis: Axis | undefined,
): Promise<CellFormat[]> {
  const { numbers, styles } = settableFormats(driver.capabilities)
  if (!numbers && !styles) return []
  const margin = deleted.length > MANY_BLOCKS ? 0 : MARGIN
  const areas = deleted.flatMap((lines) => {
    const filled = cells.within(lines).map(({ row, column }) => areaAt(lines.sheetName, row, column))
    const corner = {
      ...lines,
      bottom: Math.min(lines.bottom, lines.top + margin),
      right: Math.min(lines.right, lines.left + margin),
    }
    const bounds = boundsOf(corner, filled)
    return sizeOf(bounds) <= MARGIN * filled.length + sizeOf(corner) ? bounds : [corner, ...filled]
  })
  const neighbours = areas.flatMap((area) => {
    const line = axis ? spanOf(area, axis)[0] - 1 : -1
    return axis && line >= 0 ? withSpan(area, axis, [line, line]) : []
  })
  // An inserted line may take on the formats of the one before it, so even a plain cell is set where that has any.
  const across = (cell: Position): number => (axis === 'row' ? cell.column : cell.row)
  const formats = await formatsIn(driver, areas)
  const inherited = await formatsIn(driver, neighbours)
  const all = formats
    .concat(inherited)
    .filter(({ numberFormat, style }) => numberFormat !== null || !isPlainStyle(style))
  const withNumbers = new Set(all.filter(({ numberFormat }) => numbers && numberFormat !== null).map(across))
  const withStyles = new Set(all.filter(({ style }) => styles && !isPlainStyle(style)).map(across))
  return formats.flatMap((cell) => {
    const [numberFormat, style] = [
      withNumbers.has(across(cell)) ? cell.numberFormat : undefined,
      withStyles.has(across(cell)) ? cell.style : undefined,
    ]
    return numberFormat === undefined && !style ? [] : { ...cell, numberFormat, style }
  })
}
