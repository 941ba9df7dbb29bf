import { areaOfRange, formatAddress, rangeOfArea, type SheetArea } from '../../grid/address.js'
import type { WorkbookCapabilities } from '../../plan/capabilities.js'
import { canonicalJson } from '../../plan/json/canonical.js'
import type { CellStyle, CellStylePatch, WorkbookOp } from '../../plan/ops/types.js'
import { refusal } from '../../run/failure.js'
import type { DriverFormat, MaybePromise, WorkbookDriver } from '../driver.js'
import { areasOfCells, forEachCell, mergeAreas, type SheetCell } from './areas.js'
import { lastForEachCell } from './content.js'
import { Digest } from './digest.js'

/** A cell with its number format, its style or both. */
export interface CellFormat extends SheetCell, Partial<DriverFormat> {}

type FormatReader = Pick<WorkbookDriver, 'readFormats'>

export const NO_FORMAT: DriverFormat = { numberFormat: null, style: {} }

/** Which parts of a format an engine can set. */
export function settableFormats({ ops }: WorkbookCapabilities): { numbers: boolean; styles: boolean } {
  return { numbers: ops.includes('setCellFormat'), styles: ops.includes('setStyleRange') }
}

export function readFormats(reader: FormatReader, area: SheetArea): MaybePromise<readonly DriverFormat[]> {
  if (reader.readFormats) return reader.readFormats(area)
  throw refusal('unsupported_op', 'The driver has no readFormats, so it cannot restore a format.')
}

/** The format of each cell of the areas, sheet by sheet and row by row. */
export async function formatsIn(reader: FormatReader, areas: readonly SheetArea[]): Promise<Required<CellFormat>[]> {
  const cells: Required<CellFormat>[] = []
  const blocks = mergeAreas(areas)
  for (const block of blocks) {
    const formats = await readFormats(reader, block)
    let at = 0
    forEachCell([block], (sheetName, row, column) => {
      const { numberFormat, style } = formats[at++] ?? NO_FORMAT
      cells.push({ sheetName, row, column, numberFormat, style })
    })
  }
  return lastForEachCell(cells)
}

/** Equal for equal formats in the same order. */
export function digestOfFormats(cells: readonly CellFormat[]): string {
  const digest = new Digest()
  let last: CellStyle | undefined
  let lastText = ''
  for (const { numberFormat = null, style = NO_FORMAT.style } of cells) {
    const text = style === last ? lastText : canonicalJson(style)
    digest.value(numberFormat).value(text === lastText ? null : text)
    last = style
    lastText = text
  }
  return digest.hex()
}

/** The cells whose number format or style an op sets. */
export function formattedArea(op: WorkbookOp): SheetArea | undefined {
  if (op.kind === 'setStyleRange' || op.kind === 'setFormatRange') return areaOfRange(op.range)
  if (op.kind !== 'setCellFormat') return undefined
  return areaOfRange({ sheetName: op.sheetName, startAddress: op.address, endAddress: op.address })
}

/** The ops that give cells, which come row by row, these formats. A style's id follows from its content. */
export function opsForFormats(cells: readonly CellFormat[]): WorkbookOp[] {
  const ops: WorkbookOp[] = []
  const byText = new Map<string, CellFormat[]>()
  const byIdentity = new Map<CellStyle, CellFormat[]>()
  for (const cell of cells) {
    const { sheetName, row, column, numberFormat: format, style } = cell
    if (format !== undefined)
      ops.push({ kind: 'setCellFormat', sheetName, address: formatAddress(row, column), format })
    if (!style) continue
    let group = byIdentity.get(style)
    if (!group) {
      const text = canonicalJson(style)
      byText.set(text, (group = byText.get(text) ?? []))
      byIdentity.set(style, group)
    }
    group.push(cell)
  }
  for (const [text, group] of byText) {
    const id = `sheetplan-${new Digest().value(text).hex().slice(0, 24)}`
    ops.push({ kind: 'upsertCellStyle', style: { ...(JSON.parse(text) as CellStyle), id } })
    for (const area of areasOfCells(group)) ops.push({ kind: 'setStyleRange', range: rangeOfArea(area), styleId: id })
  }
  return ops
}

type Members = Readonly<Record<string, unknown>>

/** A `null` in the patch removes a member, and a part left empty goes too. */
export function patchStyle(style: CellStyle, patch: CellStylePatch): CellStyle {
  const merge = (base: Members, changes: Members): Members => {
    const members = Object.entries({ ...base, ...changes }).map(([key, value]): [string, unknown] => {
      if (typeof value !== 'object' || value === null || !(key in changes)) return [key, value]
      const inner = merge((base[key] ?? {}) as Members, value as Members)
      return [key, Object.keys(inner).length > 0 ? inner : null]
    })
    return Object.fromEntries(members.filter(([, value]) => value !== null && value !== undefined))
  }
  return merge(style as Members, patch)
}

export function isPlainStyle(style: CellStyle): boolean {
  return !(style.fill ?? style.font ?? style.alignment ?? style.borders ?? style.protection)
}
