import { wholeSheet } from '../../adapter/cells/areas.js'
import type { DriverCell, WorkbookLayout } from '../../adapter/driver.js'
import { splitReferences } from '../../formula/references.js'
import { renameSheetInFormula } from '../../formula/rewrite.js'
import { areaOfRange, formatAddress, type SheetArea } from '../../grid/address.js'
import { cellError, type CellValue } from '../../grid/values.js'
import { formulaOfName } from '../../plan/ops/formulas.js'
import { keyOf } from '../shared/originals.js'
import { clearing, formulaOp, writeOf, type CellWrite, type SheetOp } from '../shared/writes.js'
import type { BiligEngine, BiligMetadata, BiligValue } from './types.js'

const errors = ['#ERROR!', '#DIV/0!', '#REF!', '#VALUE!', '#NAME?', '#N/A', '#CYCLE!', '#SPILL!', '#BLOCKED!', '#NUM!']
const ERROR_TAG = 4

export function valueOf({ tag, value, code = 0 }: BiligValue): CellValue {
  if (tag === ERROR_TAG) return cellError(errors[code] ?? '#ERROR!')
  if (typeof value !== 'number') return value ?? null
  // It stores NaN and infinity, and -1*0 is negative zero.
  return Number.isFinite(value) ? value + 0 : cellError('#NUM!')
}

export function cellOf(
  row: number,
  column: number,
  tagged: BiligValue,
  formula: string | undefined,
  spilled: boolean,
): DriverCell | undefined {
  const value = valueOf(tagged)
  if (formula !== undefined) return { row, column, value: value ?? 0, formula: formula.replace(/^=/, '') }
  if (spilled) return { row, column, value: value ?? 0, spilled }
  return value === null ? undefined : { row, column, value }
}

export function metadataOf(engine: BiligEngine): BiligMetadata {
  const calculationSettings = engine.getCalculationSettings?.()
  return { definedNames: engine.getDefinedNames(), tables: engine.getTables(), calculationSettings }
}

export function layoutOf(sheetNames: readonly string[], metadata: BiligMetadata = {}): WorkbookLayout {
  const { definedNames = [], tables = [], calculationSettings: settings = {} } = metadata
  return {
    sheetNames,
    names: definedNames.map(({ name, value, scopeSheetName: scope }) => ({
      name,
      formula: formulaOfName(value).replace(/^=/, ''),
      scope,
    })),
    tables: tables.map((table) => {
      const { name, columnNames, headerRow, totalsRow } = table
      return { name, area: areaOfRange(table), columnNames, headerRow, totalsRow }
    }),
    dateSystem: 'dateSystem' in settings && settings.dateSystem === '1904' ? '1904' : '1900',
  }
}

/**
 * Its incremental calculation can leave results wrong: a SUM over several columns after a row is deleted, or in a
 * WorkPaper the readers of a cell that a SUM also reads. So every run ends with a full one. The epoch is put back.
 */
export function recalculateAll(engine: BiligEngine): void {
  const context = engine.getVolatileContext?.()
  engine.recalculateNow()
  if (context) engine.applyOps([{ kind: 'setVolatileContext', context }] as never, { captureUndo: false })
}

export function lastWrites(writes: readonly CellWrite[]): CellWrite[] {
  return [...new Map(writes.map((write) => [keyOf(write), write])).values()]
}

/** A formula that it has compiled before is not tied to a blank cell that has no record, and ignores it for good. */
export function ensurePrecedents({ workbook }: BiligEngine, writes: readonly CellWrite[]): void {
  for (const write of writes) {
    for (const part of write.formula === undefined ? [] : splitReferences(write.formula)) {
      if (typeof part === 'string' || part.range?.shape !== 'cell') continue
      const sheetName = part.sheetName ?? write.sheetName
      if (workbook.sheetsByName.has(sheetName))
        workbook.ensureCell?.(sheetName, formatAddress(part.range.top, part.range.left))
    }
  }
}

interface Book {
  sheetNames(): readonly string[]
  read(area: SheetArea): readonly DriverCell[]
  write(cells: readonly CellWrite[]): unknown
}

/**
 * bilig mishandles the formulas that name a sheet when it is renamed, removed or added: they go stale, or the next
 * row edit brings the old name back. So they are taken out before the change, and entered anew after it.
 */
export function changeSheet(op: SheetOp, book: Book, change: () => unknown): void {
  const [oldName, newName] = op.kind === 'renameSheet' ? [op.oldName, op.newName] : [op.name, op.name]
  const kept = book.sheetNames().filter((name) => op.kind !== 'deleteSheet' || name !== oldName)
  const cells = kept.flatMap((sheetName) =>
    book.read(wholeSheet(sheetName)).flatMap(({ row, column, formula }) => {
      if (!formula?.includes('!')) return []
      const names = splitReferences(formula).some((part) => typeof part !== 'string' && part.sheetName === oldName)
      return names ? [{ sheetName, row, column, formula }] : []
    }),
  )
  const under = (name: string): CellWrite[] =>
    cells.map((cell) => {
      const place = cell.sheetName === oldName ? { ...cell, sheetName: name } : cell
      return writeOf(formulaOp(place, renameSheetInFormula(cell.formula, oldName, name)))
    })
  if (cells.length > 0) book.write(under(oldName).map(clearing))
  try {
    change()
  } finally {
    if (cells.length > 0) book.write(under(book.sheetNames().includes(newName) ? newName : oldName))
  }
}
