import { formatAddress, formatArea, heightOf, widthOf, type SheetArea } from '../../grid/address.js'
import type { ValueInput } from '../../grid/values.js'
import type { CommandOf } from '../../plan/commands/types.js'
import type { CellStyle } from '../../plan/ops/types.js'
import { refusal } from '../../run/failure.js'
import { areasOfCells, forEachCell, totalSize } from '../cells/areas.js'
import { formatsIn, opsForFormats, patchStyle } from '../cells/formats.js'
import { Snapshot } from '../cells/snapshot.js'
import { bodyOf, isDeclared, showTable } from '../draft/tables.js'
import { compileFormula } from '../formulas/fill.js'
import { areasOf, type Place } from '../resolve/resolver.js'
import { supports, type CommandContext } from './context.js'
import { DateWrites } from './date-writes.js'

export type CellCommand = CommandOf<'writeValue' | 'writeValues' | 'writeDate' | 'writeFormula' | 'clear' | 'format'>

/** Up to this size, `clear` does not ask which cells are filled. */
const BLIND_CLEAR_CELLS = 1024

/** Turns a command on cells into ops. Returns a promise only if it has to read. */
export function writeCells(context: CommandContext, command: CellCommand, place: Place): Promise<void> | undefined {
  const areas = areasOf(place)
  if (areas.length === 0) {
    context.warnings.push({
      code: 'no_rows',
      message: `${command.target.label} has no rows, so ${command.kind} changed nothing.`,
    })
  }
  if (command.kind === 'clear' && command.target.kind === 'rows') warnOfSplit(context, place)
  if (command.kind === 'writeValue') return writeValues(context, areas, () => command.value)
  if (command.kind === 'writeValues') return writeBlock(context, command, areas)
  if (command.kind === 'writeDate') return writeValues(context, areas, () => ({ date: command.date }))
  if (command.kind === 'writeFormula') return writeFormula(context, command, place)
  if (command.kind === 'format') return format(context, command, areas)
  if (totalSize(areas) > BLIND_CLEAR_CELLS) return clearFilled(context, areas)
  clear(context, areas)
  return undefined
}

/** Later runs find a table of plain cells only as far as its first blank row. */
function warnOfSplit({ warnings }: CommandContext, { areas: [first], table }: Place): void {
  if (!first || !table || isDeclared(table) || first.bottom >= bodyOf(table).bottom) return
  const message = `Clearing row ${first.top + 1} ends ${showTable(table)} there. Use deleteRows to keep the rows under it.`
  warnings.push({ code: 'table_split', message, sheetName: first.sheetName, address: formatArea(first) })
}

export function writeValues(
  context: CommandContext,
  areas: readonly SheetArea[],
  valueAt: (line: number, column: number) => ValueInput,
): Promise<void> | undefined {
  const dates = new DateWrites(context)
  context.footprint.add(areas, 'write')
  forEachCell(areas, (sheetName, row, column, line) => {
    const value = dates.literalOf(valueAt(line, column), sheetName, row, column)
    context.draft.add({ kind: 'setCellValue', sheetName, address: formatAddress(row, column), value })
  })
  return dates.format()
}

function writeBlock(
  context: CommandContext,
  { target, values }: CommandOf<'writeValues'>,
  areas: readonly SheetArea[],
): Promise<void> | undefined {
  const [first] = areas
  const height = areas.reduce((sum, area) => sum + heightOf(area), 0)
  const width = first ? widthOf(first) : 0
  if (values.length !== height || values.some((row) => row.length !== width)) {
    const given = `${values.length} by ${values[0]?.length ?? 0}`
    throw refusal(
      'invalid_target',
      `${target.label} has ${height} by ${width} cells, but writeValues was given ${given}.`,
    )
  }
  const left = first?.left ?? 0
  return writeValues(context, areas, (line, column) => values[line]?.[column - left] ?? null)
}

async function writeFormula(context: CommandContext, command: CommandOf<'writeFormula'>, place: Place): Promise<void> {
  const { draft, footprint, dialect, resolver, namedTables } = context
  dialect.requireFunctions(command.formula)
  footprint.add(place.areas, 'write')
  const formulaAt = await compileFormula(command, command.target, place, resolver, namedTables)
  forEachCell(place.areas, (sheetName, row, column, line) => {
    draft.add({
      kind: 'setCellFormula',
      sheetName,
      address: formatAddress(row, column),
      formula: formulaAt(row, column, line),
    })
  })
}

function clear({ draft, footprint }: CommandContext, areas: readonly SheetArea[]): void {
  footprint.add(areas, 'write')
  forEachCell(areas, (sheetName, row, column) =>
    draft.add({ kind: 'clearCell', sheetName, address: formatAddress(row, column) }),
  )
}

async function clearFilled(context: CommandContext, areas: readonly SheetArea[]): Promise<void> {
  const cells = await new Snapshot((area) => context.draft.read(area)).load(areas)
  const filled = areas.flatMap((area) =>
    cells
      .within(area)
      .flatMap(({ row, column, spilled }) => (spilled ? [] : { sheetName: area.sheetName, row, column })),
  )
  clear(context, areasOfCells(filled))
}

async function format(
  context: CommandContext,
  { style: patch, numberFormat }: CommandOf<'format'>,
  areas: readonly SheetArea[],
): Promise<void> {
  const { draft, footprint } = context
  footprint.add(areas, 'upkeep')
  if (numberFormat !== undefined) {
    forEachCell(areas, (sheetName, row, column) => {
      draft.add({ kind: 'setCellFormat', sheetName, address: formatAddress(row, column), format: numberFormat })
    })
  }
  if (!patch) return
  if (!supports(context, 'setStyleRange')) {
    throw refusal(
      'unsupported_op',
      `A style needs the op setStyleRange, which ${draft.driver.capabilities.engine} does not support.`,
    )
  }
  const patched = new Map<CellStyle, CellStyle>()
  const cells = (await formatsIn(draft, areas)).map(({ sheetName, row, column, style }) => {
    if (!patched.has(style)) patched.set(style, patchStyle(style, patch))
    return { sheetName, row, column, style: patched.get(style) }
  })
  for (const op of opsForFormats(cells)) draft.add(op)
}
