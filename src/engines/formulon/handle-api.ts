import { named } from '../../adapter/draft/layout.js'
import type { DriverTable } from '../../adapter/driver.js'
import { areaOfRange, cellArea, widthOf, type Area, type SheetArea } from '../../grid/address.js'
import { isLiteral } from '../../grid/values.js'
import { formulaOfName } from '../../plan/ops/formulas.js'
import type { TableRecord } from '../../plan/ops/types.js'
import type { EngineCell } from '../shared/engine-driver.js'
import { flatten, nest } from '../shared/formats.js'
import type { AxisOp, CellWrite } from '../shared/writes.js'
import { cellOf, withoutEquals, type FormulonApi } from './api.js'
import { decode, encode } from './formats.js'
import type { FormulonHandleWorkbook, FormulonName, FormulonRect, FormulonSheet, FormulonTable } from './types.js'

const CALC_ERROR = 9

function rectOf({ top, left, bottom, right }: Area): FormulonRect {
  return { firstRow: top, firstCol: left, lastRow: bottom, lastCol: right }
}

/** Formulon 0.19: sheets and tables are handles that the workbook owns, and failures throw. */
export function handleApi(workbook: FormulonHandleWorkbook): FormulonApi {
  function tables(): (DriverTable & { readonly sheet: FormulonSheet; readonly handle: FormulonTable })[] {
    return workbook.listSheets().flatMap((sheet) =>
      sheet.listTables().map((handle) => {
        const { name, range, headerRow, totalsRow, columns } = handle.getProperties()
        const { firstRow: top, firstCol: left, lastRow: bottom, lastCol: right } = range.rect
        const area = { sheetName: sheet.name, top, left, bottom, right }
        return { name, area, headerRow, totalsRow, columnNames: columns.map((column) => column.name), sheet, handle }
      }),
    )
  }

  /** Resizing keeps a table's style, but cannot change its width or sheet. */
  function upsertTable(table: TableRecord): void {
    const { name, headerRow, totalsRow } = table
    const area = areaOfRange(table)
    const old = named(tables(), name)
    if (old?.area.sheetName === area.sheetName && widthOf(old.area) === widthOf(area)) {
      const sameRows = old.headerRow === headerRow && old.totalsRow === totalsRow
      old.handle.update({ range: rectOf(area), ...(!sameRows && { headerRow, totalsRow }) })
      return
    }
    old?.sheet.removeTable(old.name)
    workbook.sheet(area.sheetName).addTable({ range: rectOf(area), name, headerRow, totalsRow })
  }

  function globalName(name: string): FormulonName | undefined {
    return named(
      workbook.listDefinedNames().filter(({ scope }) => typeof scope !== 'number'),
      name,
    )
  }

  function read(area: SheetArea): EngineCell<number>[] {
    const sheet = workbook.sheet(area.sheetName)
    return sheet.listCells(rectOf(area)).flatMap(({ row, col, formula, value }) => {
      const held: unknown = Array.isArray(value) ? value.flat()[0] : value
      const content = isLiteral(held) ? { value: held } : { errorCode: (held as { code?: number }).code ?? CALC_ERROR }
      return cellOf(row, col, content, formula, () => sheet.getSpill(row, col) !== null) ?? []
    })
  }

  /** Typed setters, one cell at a time: `setValue` and `setValues` take text that starts with `=` for a formula. */
  function write({ sheetName, row, column, value, formula, native }: CellWrite<number>): void {
    const sheet = workbook.sheet(sheetName)
    if (native !== undefined) sheet.setError(row, column, native as never)
    else if (formula !== undefined) sheet.setFormula(row, column, `=${formula}`)
    else if (value === null) sheet.setBlank(row, column)
    else if (typeof value === 'string') sheet.setText(row, column, value)
    else if (typeof value === 'number') sheet.setNumber(row, column, value)
    else sheet.setBool(row, column, value)
  }

  const editAxis = ({ kind, sheetName, start, count }: AxisOp): void =>
    workbook.sheet(sheetName)[kind](start, start + count - 1)

  return {
    changesTables: true,
    describe() {
      const sheetNames = workbook.listSheets().map(({ name }) => name)
      return {
        sheetNames,
        names: workbook.listDefinedNames().map(({ name, formula, scope }) => ({
          name,
          formula: withoutEquals(formula),
          scope: typeof scope === 'number' ? sheetNames[scope] : undefined,
        })),
        tables: tables().map(({ name, area, columnNames, headerRow, totalsRow }) => ({
          name,
          area,
          columnNames,
          headerRow,
          totalsRow,
        })),
        dateSystem: workbook.getDate1904?.() ? '1904' : '1900',
      }
    },
    read,
    write: (writes) => writes.forEach(write),
    recalculate: () => workbook.recalc(),
    formats: {
      lacks: [],
      decode,
      encode,
      get: ({ sheetName, row, column }) =>
        flatten(workbook.sheet(sheetName).getCellFormat(row, column), (path) => /color$|ground$/.test(path)),
      set: ({ sheetName, row, column }, changes) =>
        workbook.sheet(sheetName).updateCellFormat(rectOf(cellArea(row, column)), nest(changes)),
    },
    handlers: {
      insertRows: editAxis,
      deleteRows: editAxis,
      insertColumns: editAxis,
      deleteColumns: editAxis,
      upsertSheet({ name, order }) {
        const sheet = workbook.listSheets().find((other) => other.name === name) ?? workbook.addSheet(name)
        const place = Math.min(order, workbook.listSheets().length - 1)
        if (place !== sheet.index) sheet.move(place > sheet.index ? place + 1 : place)
      },
      renameSheet: ({ oldName, newName }) => workbook.sheet(oldName).rename(newName),
      deleteSheet: ({ name }) => workbook.removeSheet(name),
      // Setting a name replaces its comment and visibility too.
      upsertDefinedName: ({ name, value }) =>
        workbook.setDefinedName({ ...globalName(name), name, formula: `=${formulaOfName(value)}` }),
      deleteDefinedName: ({ name }) => globalName(name) && workbook.removeDefinedName(name),
      upsertTable: ({ table }) => upsertTable(table),
      deleteTable({ name }) {
        const table = named(tables(), name)
        table?.sheet.removeTable(table.name)
      },
    },
  }
}
