import { sizeOf } from '../../adapter/cells/areas.js'
import { named } from '../../adapter/draft/layout.js'
import type { DriverName, DriverTable } from '../../adapter/driver.js'
import {
  areaHasCell,
  areaOfRange,
  cellKey,
  formatArea,
  intersectAreas,
  parseArea,
  positionOfKey,
  widthOf,
  type SheetArea,
} from '../../grid/address.js'
import { isCellError } from '../../grid/values.js'
import { formulaOfName } from '../../plan/ops/formulas.js'
import type { TableRecord, WorkbookOp } from '../../plan/ops/types.js'
import type { EngineCell } from '../shared/engine-driver.js'
import { cellsOf } from '../shared/formats.js'
import { missingSheet, editRefused, type CellWrite } from '../shared/writes.js'
import { cellOf, withoutEquals, type FormulonApi } from './api.js'
import { checked, listOf } from './status.js'
import { statusFormats } from './status-formats.js'
import type { FormulonStatus, FormulonStatusWorkbook, FormulonValue } from './types.js'

/** Up to this size an area is read cell by cell, where the version can; otherwise the sheet is walked. */
const SMALL_AREA = 4096
const CALC_ERROR = 9

function contentOf({ kind, number, boolean, text, errorCode }: FormulonValue): Parameters<typeof cellOf>[2] {
  const value = [null, number, Boolean(boolean), text][kind]
  return value === undefined ? { errorCode: kind === 4 ? errorCode : CALC_ERROR } : { value }
}

function indexOfTable(tables: readonly DriverTable[], name: string): number {
  const table = named(tables, name)
  return table ? tables.indexOf(table) : -1
}

/** Formulon up to 0.18: every call is on the workbook, and returns a status. No call used here returns a handle. */
export function statusApi(workbook: FormulonStatusWorkbook): FormulonApi {
  const sheetNames = (): string[] => listOf(workbook.sheetCount(), (i) => checked(workbook.sheetName(i)).value)

  function indexOf(sheetName: string): number {
    const index = sheetNames().indexOf(sheetName)
    return index < 0 ? missingSheet(sheetName) : index
  }

  /** The formula, if any, of each place in an area that may hold something. */
  function formulasIn(sheet: number, area: SheetArea): Map<number, string | null | undefined> {
    const formulas = new Map<number, string | null | undefined>()
    if (workbook.getFormula && sizeOf(area) <= SMALL_AREA) {
      for (const { row, column } of cellsOf(area)) {
        formulas.set(cellKey(row, column), checked(workbook.getFormula(sheet, row, column)).formula)
      }
      return formulas
    }
    for (const { row = 0, col = 0, formula } of listOf(workbook.cellCount(sheet), (i) =>
      checked(workbook.cellAt(sheet, i)),
    )) {
      if (areaHasCell(area, row, col)) formulas.set(cellKey(row, col), formula)
      if (!formula || row > area.bottom || col > area.right) continue
      // Spilled cells need not be among the stored ones.
      const { engaged, rows, cols } = checked(workbook.spillInfo(sheet, row, col))
      const spill =
        engaged && intersectAreas(area, { top: row, left: col, bottom: row + rows - 1, right: col + cols - 1 })
      for (const cell of spill ? cellsOf({ ...area, ...spill }) : []) {
        if (!formulas.has(cellKey(cell.row, cell.column))) formulas.set(cellKey(cell.row, cell.column), null)
      }
    }
    return formulas
  }

  function read(area: SheetArea): EngineCell<number>[] {
    const sheet = indexOf(area.sheetName)
    return [...formulasIn(sheet, area)]
      .sort(([a], [b]) => a - b)
      .flatMap(([key, formula]) => {
        const { row, column } = positionOfKey(key)
        const content = contentOf(checked(workbook.getValue(sheet, row, column)).value)
        return (
          cellOf(row, column, content, formula, () => checked(workbook.spillInfo(sheet, row, column)).engaged) ?? []
        )
      })
  }

  function write(sheet: number, { row, column, value, formula, native }: CellWrite<number>): FormulonStatus {
    if (native !== undefined && workbook.setError) return workbook.setError(sheet, row, column, native as never)
    if (formula !== undefined) return workbook.setFormula(sheet, row, column, `=${formula}`)
    if (value === null) return workbook.setBlank(sheet, row, column)
    if (typeof value === 'string') return workbook.setText(sheet, row, column, value)
    return typeof value === 'number'
      ? workbook.setNumber(sheet, row, column, value)
      : workbook.setBool(sheet, row, column, value)
  }

  function names(): DriverName[] {
    const sheets = sheetNames()
    return listOf(workbook.definedNameCount(), (i) => {
      const { name = '', formula = '', localSheetId, scope = localSheetId ?? -1 } = checked(workbook.definedNameAt(i))
      return { name, formula: withoutEquals(formula), scope: sheets[scope] }
    })
  }

  /** A table tells only its range. Its columns are read from its first row, and a SUBTOTAL marks a totals row. */
  function tables(): DriverTable[] {
    const sheets = sheetNames()
    return listOf(workbook.tableCount(), (i) => {
      const { name = '', displayName = '', ref = '', sheetIndex = 0 } = checked(workbook.tableAt(i))
      const area = { sheetName: sheets[sheetIndex] ?? '', top: 0, left: 0, bottom: 0, right: 0, ...parseArea(ref) }
      const columnNames = Array.from({ length: widthOf(area) }, () => '')
      for (const { column, value } of read({ ...area, bottom: area.top })) {
        columnNames[column - area.left] = isCellError(value) ? value.error : String(value)
      }
      const totalsRow = read({ ...area, top: area.bottom }).some(({ formula }) =>
        /^SUBTOTAL\(1\d\d,/i.test(formula ?? ''),
      )
      return { name: displayName || name, area, columnNames, headerRow: true, totalsRow }
    })
  }

  function deleteTable(name: string): void {
    const index = indexOfTable(tables(), name)
    if (index >= 0 && workbook.removeTable) checked(workbook.removeTable(index))
  }

  function upsertTable(table: TableRecord): void {
    const [area, all] = [areaOfRange(table), tables()]
    const index = indexOfTable(all, table.name)
    const [old, ref] = [all[index]?.area, formatArea(area)]
    if (old?.sheetName === area.sheetName && widthOf(old) === widthOf(area) && workbook.updateTable) {
      checked(workbook.updateTable(index, { ref }))
    } else if (workbook.createTable) {
      deleteTable(table.name)
      checked(
        workbook.createTable({
          sheetIndex: indexOf(area.sheetName),
          ref,
          name: table.name,
          columns: [...table.columnNames],
        }),
      )
    }
  }

  function vet(op: WorkbookOp): void {
    if (op.kind !== 'upsertTable') return
    const { name, headerRow, totalsRow } = op.table
    if (headerRow && totalsRow === (named(tables(), name)?.totalsRow ?? false)) return
    throw editRefused(`Cannot change whether table ${name} has a header or totals row: that needs Formulon 0.19.`)
  }

  return {
    changesTables: ['createTable', 'updateTable', 'removeTable'].every((call) => call in workbook),
    describe: () => ({ sheetNames: sheetNames(), names: names(), tables: tables() }),
    read,
    vet,
    write(writes) {
      const sheets = sheetNames()
      for (const cell of writes) checked(write(sheets.indexOf(cell.sheetName), cell))
    },
    recalculate: () => void checked(workbook.recalc()),
    formats: statusFormats(workbook, indexOf),
    handlers: {
      insertRows: (op) => checked(workbook.insertRows(indexOf(op.sheetName), op.start, op.count)),
      deleteRows: (op) => checked(workbook.deleteRows(indexOf(op.sheetName), op.start, op.count)),
      insertColumns: (op) => checked(workbook.insertCols(indexOf(op.sheetName), op.start, op.count)),
      deleteColumns: (op) => checked(workbook.deleteCols(indexOf(op.sheetName), op.start, op.count)),
      upsertSheet({ name, order }) {
        if (!sheetNames().includes(name)) checked(workbook.addSheet(name))
        const [from, to] = [indexOf(name), Math.min(order, sheetNames().length - 1)]
        if (from !== to) checked(workbook.moveSheet(from, to))
      },
      renameSheet: ({ oldName, newName }) => checked(workbook.renameSheet(indexOf(oldName), newName)),
      deleteSheet: ({ name }) => checked(workbook.removeSheet(indexOf(name))),
      upsertDefinedName: ({ name, value }) => checked(workbook.setDefinedName(name, `=${formulaOfName(value)}`)),
      deleteDefinedName: ({ name }) =>
        named(
          names().filter(({ scope }) => scope === undefined),
          name,
        ) && checked(workbook.setDefinedName(name, '')),
      upsertTable: ({ table }) => upsertTable(table),
      deleteTable: ({ name }) => deleteTable(name),
    },
  }
}
