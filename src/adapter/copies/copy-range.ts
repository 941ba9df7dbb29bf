import { copyFormula, splitReferences } from '../../formula/references.js'
import { formatSheetArea, formatSheetCell } from '../../formula/sheet-names.js'
import {
  areaContains,
  areaHasCell,
  areasEqual,
  areasOverlap,
  cellKey,
  heightOf,
  MAX_COLUMNS,
  MAX_ROWS,
  rangeOfArea,
  widthOf,
  type Area,
  type SheetArea,
} from '../../grid/address.js'
import type { CellValue } from '../../grid/values.js'
import type { CommandOf } from '../../plan/commands/types.js'
import type { WorkbookRef } from '../../plan/refs/types.js'
import { refusal } from '../../run/failure.js'
import { warningAt } from '../../run/warnings.js'
import { comparePositions, forEachCell } from '../cells/areas.js'
import { opForCell } from '../cells/content.js'
import { NO_FORMAT, opsForFormats, settableFormats, type CellFormat } from '../cells/formats.js'
import { readCalculated } from '../commands/calculated.js'
import { supports, type CommandContext } from '../commands/context.js'
import type { DriverCell } from '../driver.js'
import { areasOf } from '../resolve/resolver.js'

export async function copyRange(context: CommandContext, command: CommandOf<'copyRange'>): Promise<void> {
  const { what = 'all' } = command
  const source = await blockOf(context, command.source)
  const target = pastedArea(source, await blockOf(context, command.target))
  if (what === 'all') await unmerge(context, source, target)
  if (what !== 'formats') await copyContents(context, source, target, what === 'values')
  if (what === 'all' || what === 'formats') await copyFormats(context, source, target, what)
  context.draft.closeStep()
}

/** The target's own merges go with its formats. One that would hide a pasted cell has to go before that is written. */
async function unmerge(context: CommandContext, source: SheetArea, target: SheetArea): Promise<void> {
  const { draft } = context
  if (!supports(context, 'copyFormats')) return
  const merges = (await draft.readMerges(target.sheetName)).filter((merge) => areaContains(target, merge))
  const filled = new Set(
    merges.length > 0 ? (await draft.read(source)).map(({ row, column }) => cellKey(row, column)) : [],
  )
  for (const merge of merges.map((area) => ({ ...area, sheetName: target.sheetName }))) {
    const hidden: number[] = []
    forEachCell([merge], (_, row, column) => {
      const [down, across] = [(row - target.top) % heightOf(source), (column - target.left) % widthOf(source)]
      hidden.push(cellKey(source.top + down, source.left + across))
    })
    if (hidden.slice(1).some((key) => filled.has(key))) draft.add({ kind: 'unmergeCells', range: rangeOfArea(merge) })
  }
}

async function blockOf({ resolver }: CommandContext, ref: WorkbookRef): Promise<SheetArea> {
  const [area, another] = areasOf(await resolver.place(ref))
  if (area && !another) return area
  throw refusal(
    'invalid_target',
    `copyRange needs one block of cells, but ${ref.label} has ${area ? 'several' : 'none'}.`,
  )
}

/** As in Excel, a target is filled along each side that the source fits into a whole number of times. */
function pastedArea(source: SheetArea, target: SheetArea): SheetArea {
  const length = (own: number, given: number): number => (given % own === 0 ? given : own)
  const [height, width] = [length(heightOf(source), heightOf(target)), length(widthOf(source), widthOf(target))]
  const area = { ...target, bottom: target.top + height - 1, right: target.left + width - 1 }
  const fault =
    area.bottom >= MAX_ROWS || area.right >= MAX_COLUMNS
      ? 'it would leave the sheet'
      : !areaContains(area, target) && 'copies of it do not fill that evenly. Give one cell, or a multiple of its size'
  if (!fault) return area
  throw refusal(
    'invalid_target',
    `${formatSheetArea(source)} cannot be copied to ${formatSheetArea(target)}: ${fault}.`,
  )
}

/** Calls `visit` with how far each copy of the source lies from it. */
function forEachCopy(source: Area, target: Area, visit: (rows: number, columns: number) => void): void {
  for (let top = target.top; top <= target.bottom; top += heightOf(source))
    for (let left = target.left; left <= target.right; left += widthOf(source))
      visit(top - source.top, left - source.left)
}

async function copyContents(
  context: CommandContext,
  source: SheetArea,
  target: SheetArea,
  asValues: boolean,
): Promise<void> {
  const { draft, footprint } = context
  const cells = asValues ? await resultsIn(context, source) : await contentsIn(context, source)
  const parts = cells.map(({ formula }) => (formula === undefined ? undefined : splitReferences(formula)))
  footprint.add([target], 'write')
  const written = new Map<number, DriverCell>()
  for (const { row, column, spilled } of await draft.read(target))
    if (!spilled) written.set(cellKey(row, column), { row, column, value: null })
  forEachCopy(source, target, (rows, columns) => {
    for (const [i, cell] of cells.entries()) {
      const [row, column, formula] = [cell.row + rows, cell.column + columns, parts[i]]
      written.set(cellKey(row, column), {
        ...cell,
        row,
        column,
        formula: formula && copyFormula(formula, rows, columns),
      })
    }
  })
  // To paste values over their own formulas is the very point of the copy.
  const isInPlace = source.sheetName === target.sheetName && areasEqual(source, target)
  for (const cell of [...written.values()].sort(comparePositions)) {
    const op = opForCell(target.sheetName, cell)
    if (isInPlace) footprint.upkeep.add(op)
    draft.add(op)
  }
}

async function resultsIn(context: CommandContext, source: SheetArea): Promise<DriverCell[]> {
  const cells = (await readCalculated(context, [source], 'Copying values')).within(source)
  return cells.map(({ row, column, value }) => ({ row, column, value }))
}

/** A formula spills again by itself. Where it is not among the cells, what it spilled is copied as values. */
async function contentsIn(context: CommandContext, source: SheetArea): Promise<DriverCell[]> {
  const cells = await context.draft.readExact(source)
  const cut = cells.find(({ row, column, form: { kind, size } = { kind: 'plain' } }) => {
    const corner = { row: row + (size?.rows ?? 1) - 1, column: column + (size?.cols ?? 1) - 1 }
    return kind === 'dataTable' || (kind === 'array' && !areaHasCell(source, corner.row, corner.column))
  })
  if (cut) {
    const at = formatSheetCell(source.sheetName, cut.row, cut.column)
    throw refusal(
      'edit_refused',
      `${at} is a what-if table, or an array that reaches past the copied cells. Copy its values.`,
    )
  }
  const own = new Set<number>()
  const strays = cells.filter(({ row, column, formula, spilled }) => {
    const isOwn = spilled
      ? own.has(cellKey(row - 1, column)) || own.has(cellKey(row, column - 1))
      : formula !== undefined
    if (isOwn) own.add(cellKey(row, column))
    return spilled && !isOwn
  })
  const results = strays.length > 0 ? await readCalculated(context, [source], 'Copying spilled cells') : undefined
  const valueAt = (row: number, column: number): CellValue => results?.at(source.sheetName, row, column)?.value ?? null
  return [
    ...cells.filter(({ spilled }) => !spilled),
    ...strays.map(({ row, column }) => ({ row, column, value: valueAt(row, column) })),
  ]
}

/** `what` is `formats` where an engine that has none must refuse. */
export async function copyFormats(
  context: CommandContext,
  source: SheetArea,
  target: SheetArea,
  what: 'all' | 'formats' | 'upkeep',
): Promise<void> {
  const { draft, footprint, warnings } = context
  const { numbers, styles } = settableFormats(draft.driver.capabilities)
  if (!numbers && what === 'formats')
    throw refusal(
      'unsupported_op',
      `Copying formats needs the op setCellFormat, which ${draft.driver.capabilities.engine} does not support.`,
    )
  if (!numbers && !styles) return
  footprint.add([target], 'upkeep')
  const formats = await draft.readFormats(source)
  const cells: CellFormat[] = []
  forEachCell([target], (sheetName, row, column) => {
    const at = ((row - target.top) % heightOf(source)) * widthOf(source) + ((column - target.left) % widthOf(source))
    const { numberFormat, style } = formats[at] ?? NO_FORMAT
    cells.push({ sheetName, row, column, ...(numbers && { numberFormat }), ...(styles && { style }) })
  })
  if (supports(context, 'copyFormats')) {
    const op = { kind: 'copyFormats', range: rangeOfArea(target), source: rangeOfArea(source) } as const
    draft.addWithEffect(what === 'all' ? { ...op, withExtras: true } : op, opsForFormats(cells))
    return
  }
  for (const op of opsForFormats(cells)) draft.add(op)
  const isMerged = (await draft.readMerges(source.sheetName)).some((merge) => areasOverlap(merge, source))
  if (isMerged)
    warnings.push(warningAt('copy_incomplete', target, `The merges of ${formatSheetArea(source)} were not copied.`))
}
