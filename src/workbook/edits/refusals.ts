import { areasOverlap, formatAddress, formatArea, heightOf, widthOf, type Area } from '../../grid/address.js'
import { SheetplanError } from '../../grid/errors.js'
import { formatSheetArea } from '../../formula/sheet-names.js'
import { findSheet } from '../find-sheet.js'
import { isFilled, type Sheet } from '../store/sheet.js'
import type { EditContext } from './context.js'
import { pivotsOn } from './pivots.js'

/** `action` follows "Cannot": "merge Sheet1!A1:B2". */
export function cannot(action: string, reason: string): SheetplanError {
  return new SheetplanError('edit_refused', `Cannot ${action}: ${reason}.`)
}

export function placeOf(sheet: Sheet, area: Area): string {
  return formatSheetArea({ ...area, sheetName: sheet.name })
}

export function findWorksheet({ book }: EditContext, name: string): Sheet {
  const sheet = findSheet(book, name)
  if (sheet.hasCells) return sheet
  throw cannot(`edit the cells of "${sheet.name}"`, 'it is a chart, dialog or macro sheet')
}

/** `lock` is the attribute of `<sheetProtection>` that can permit the action, if there is one. */
export function refuseProtected(context: EditContext, sheet: Sheet, action: string, lock?: string): void {
  if (!sheet.protected || context.ignoreProtection) return
  if (lock && context.document.sheetXml(sheet).child('sheetProtection')?.flag(lock, true) === false) return
  throw protection(action, `the sheet "${sheet.name}"`)
}

export function refuseLockedStructure({ document, ignoreProtection }: EditContext, action: string): void {
  if (ignoreProtection || !document.workbookXml.child('workbookProtection')?.flag('lockStructure')) return
  throw protection(action, "the workbook's structure")
}

function protection(action: string, what: string): SheetplanError {
  return new SheetplanError(
    'protected_cell',
    `Cannot ${action}: ${what} is protected. Set ignoreProtection to do it anyway.`,
  )
}

/** Cells that belong together, with words for a message: "the merge A1:B2". */
export interface Block {
  readonly kind: 'merge' | 'table' | 'pivot' | 'array' | 'dataTable' | 'spill'
  readonly area: Area
  readonly name?: string
}

const blockWords: Record<Block['kind'], string> = {
  merge: 'merge',
  table: 'table',
  pivot: 'pivot table',
  array: 'array formula',
  dataTable: 'what-if table',
  spill: 'spill',
}

export function describeBlock({ kind, area, name }: Block): string {
  return `the ${blockWords[kind]} ${name === undefined ? '' : `"${name}" at `}${formatArea(area)}`
}

export function* blocksOn(context: EditContext, sheet: Sheet): Generator<Block> {
  for (const area of sheet.merges) yield { kind: 'merge', area }
  for (const { sheet: own, area, name } of context.book.layout.tables)
    if (own === sheet) yield { kind: 'table', area, name }
  for (const { area, name } of pivotsOn(context, sheet)) yield { kind: 'pivot', area, name }
  for (const area of sheet.arrays.values()) {
    const kind = sheet.formula(area.top, area.left)?.kind
    if (heightOf(area) * widthOf(area) > 1)
      yield { kind: kind === 'array' || kind === 'dataTable' ? kind : 'spill', area }
  }
}

/** Throws if the area meets a block, other than the table `ownTable`. */
export function refuseOverlap(context: EditContext, sheet: Sheet, area: Area, action: string, ownTable?: string): void {
  for (const block of blocksOn(context, sheet)) {
    if (!areasOverlap(block.area, area) || (block.kind === 'table' && block.name === ownTable)) continue
    throw cannot(action, `${formatArea(area)} would overlap ${describeBlock(block)}`)
  }
}

/** The address of the first cell with content in any of the areas. */
export function firstFilledCell(sheet: Sheet, ...areas: Area[]): string | undefined {
  let address: string | undefined
  for (const area of areas) {
    sheet.forEachCell(area, (row, column, chunk, offset) => {
      if (isFilled(chunk, offset)) address ??= formatAddress(row, column)
    })
  }
  return address
}
