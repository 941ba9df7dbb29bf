import type { SheetCell } from '../../adapter/cells/areas.js'
import { splitReferences } from '../../formula/references.js'
import type { SheetArea } from '../../grid/address.js'
import { serialOfLocalDate } from '../shared/dates.js'
import { cellError, isLiteral, type CellValue } from '../../grid/values.js'
import type { EngineCell } from '../shared/engine-driver.js'
import { missingSheet, type CellWrite } from '../shared/writes.js'
import { toExcel } from './dialect.js'
import type { GridSheetPoint, GridSheetRegistry, GridSheetSheet } from './types.js'

interface SheetContext {
  readonly store: { readonly sheetReactive: { readonly current: GridSheetSheet | null } }
}

export function sheetsOf(registry: GridSheetRegistry): GridSheetSheet[] {
  const ids = Object.values(registry.sheetIdsByName).sort((a, b) => a - b)
  return ids.flatMap(
    (id) => (registry.contextsBySheetId[id] as SheetContext | undefined)?.store.sheetReactive.current ?? [],
  )
}

export function sheetNamed(registry: GridSheetRegistry, name: string): GridSheetSheet {
  return sheetsOf(registry).find((sheet) => sheet.name === name) ?? missingSheet(name)
}

/** A cell's formula as GridSheet holds it, with its `=`. */
export function formulaAt(sheet: GridSheetSheet, point: GridSheetPoint): string | undefined {
  const { value, formulaEnabled } = sheet.getCell(point, { resolution: 'SYSTEM' }) ?? {}
  if (typeof value !== 'string' || !value.startsWith('=') || formulaEnabled === false) return undefined
  return String(sheet.getCell(point, { resolution: 'RAW' })?.value)
}

export function* formulasOf(sheet: GridSheetSheet): Generator<GridSheetPoint & { readonly formula: string }> {
  for (let y = 1; y <= sheet.numRows; y++) {
    for (let x = 1; x <= sheet.numCols; x++) {
      const formula = formulaAt(sheet, { y, x })
      if (formula !== undefined) yield { y, x, formula: toExcel(formula.slice(1)) }
    }
  }
}

/** The last cell of each reference in a formula on `ownSheet`. A whole row or column has none. */
export function cornersOf(formula: string, ownSheet: string): SheetCell[] {
  return splitReferences(formula).flatMap((part) => {
    if (typeof part === 'string' || !part.range) return []
    const { shape, bottom, right } = part.range
    return {
      sheetName: part.sheetName ?? ownSheet,
      row: shape === 'columns' ? 0 : bottom,
      column: shape === 'rows' ? 0 : right,
    }
  })
}

/** It throws some errors, such as a cycle or a blocked spill, where it returns the others. */
export function resultAt(sheet: GridSheetSheet, point: GridSheetPoint): unknown {
  try {
    return sheet.getCell(point)?.value
  } catch (error) {
    return error
  }
}

export function isPending(result: unknown): boolean {
  return typeof result === 'object' && result !== null && '__gsType' in result && result.__gsType === 'Pending'
}

function valueOf(result: unknown): CellValue {
  if (isLiteral(result)) return result
  if (result === undefined) return null
  if (typeof result === 'number') return cellError('#NUM!')
  if (result instanceof Date) return serialOfLocalDate(result)
  if (isPending(result)) return cellError('#BUSY!')
  const { code, days } = result as { readonly code?: unknown; readonly days?: unknown }
  return typeof days === 'number' ? days : cellError(typeof code === 'string' ? code : '#VALUE!')
}

/** `native` keeps a Date or a Time, which read as serial numbers. */
export function readCells(sheet: GridSheetSheet, area: SheetArea): EngineCell<unknown>[] {
  const cells: EngineCell<unknown>[] = []
  for (let row = area.top; row <= area.bottom && row < sheet.numRows; row++) {
    for (let column = area.left; column <= area.right && column < sheet.numCols; column++) {
      const point = { y: row + 1, x: column + 1 }
      const stored = sheet.getCell(point, { resolution: 'SYSTEM' })?.value ?? null
      const formula = formulaAt(sheet, point)
      const value = valueOf(resultAt(sheet, point))
      if (formula !== undefined) cells.push({ row, column, value: value ?? 0, formula: toExcel(formula.slice(1)) })
      else if (stored === null && value !== null) cells.push({ row, column, value, spilled: true })
      else if (value !== null) cells.push({ row, column, value, native: isLiteral(stored) ? undefined : stored })
    }
  }
  return cells
}

/** The change to one cell. A cell that does not calculate takes text as it is, and has to calculate to take a formula. */
export function patchOf(sheet: GridSheetSheet, { row, column, value, formula, native }: CellWrite<unknown>): object {
  const isLiteralCell = sheet.getCell({ y: row + 1, x: column + 1 }, { resolution: 'SYSTEM' })?.formulaEnabled === false
  if (formula !== undefined) return { value: `=${formula}`, ...(isLiteralCell && { formulaEnabled: true }) }
  return { value: native ?? (typeof value === 'string' && /^['=]/.test(value) && !isLiteralCell ? `'${value}` : value) }
}
