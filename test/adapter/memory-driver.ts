import type { CellValue, WorkbookOp } from 'sheetplan'
import type { DriverCell, DriverFormat, DriverName, DriverTable, WorkbookDriver } from 'sheetplan/adapter'
import { deleteSheetInFormula, renameSheetInFormula, shiftFormula } from '../../src/formula/rewrite.js'
import { parseSheetArea } from '../../src/formula/sheet-names.js'
import { parseFormula } from '../../src/formula/syntax.js'
import { areaHasCell, areaOfRange, positionOf, type SheetArea } from '../../src/grid/address.js'
import { shiftArea, shiftIndex, type AxisEdit } from '../../src/grid/axis-edit.js'
import { formulaOfName } from '../../src/plan/ops/formulas.js'
import type { BookData } from './helpers.js'

interface Cell {
  numberFormat?: string | null
  style?: DriverFormat['style']
  sheetName: string
  row: number
  column: number
  value?: CellValue
  formula?: string
}

const ops = (
  'setCellValue setCellFormula clearCell setCellFormat upsertCellStyle setStyleRange upsertSheet renameSheet ' +
  'deleteSheet insertRows insertColumns deleteRows deleteColumns moveRows moveColumns upsertDefinedName ' +
  'deleteDefinedName upsertTable deleteTable'
).split(' ') as WorkbookOp['kind'][]

/** A small engine with no checkpoints and no revision. It calculates `+`, `*` and SUM. */
export function memoryDriver(data: BookData): WorkbookDriver {
  let sheetNames = Object.keys(data.sheets)
  let cells: Cell[] = Object.entries(data.sheets).flatMap(([sheetName, rows]) =>
    rows.flatMap((line, row) =>
      line.map((content: any, column) => ({
        sheetName,
        row,
        column,
        ...(content?.formula ? content : { value: content }),
      })),
    ),
  )
  let names: DriverName[] = Object.entries(data.names ?? {}).map(([name, formula]) => ({ name, formula }))
  let tables: DriverTable[] = (data.tables ?? []).map(({ name, sheetName, range }) => {
    const area = { ...parseSheetArea(range)!, sheetName }
    const columnNames = data.sheets[sheetName]![area.top]!.slice(area.left, area.right + 1) as string[]
    return { name, area, columnNames, headerRow: true, totalsRow: false }
  })
  const styles = new Map<string, DriverFormat['style']>()

  const within = (area: SheetArea) =>
    cells.filter((cell) => cell.sheetName === area.sheetName && areaHasCell(area, cell.row, cell.column))
  const cellAt = (sheetName: string, row: number, column: number): Cell =>
    within({ sheetName, top: row, left: column, bottom: row, right: column })[0] ??
    cells[cells.push({ sheetName, row, column }) - 1]!
  const rewrite = (change: (formula: string, sheet?: string) => string) => {
    for (const cell of cells) cell.formula &&= change(cell.formula, cell.sheetName)
    names = names.map(({ name, formula }) => ({ name, formula: change(formula) }))
  }

  function calculate(node: any, sheetName: string, path: Cell[]): number {
    if (node.type === 'Literal') return Number(node.value)
    if (node.type === 'ReferenceIdentifier') {
      const area = parseSheetArea(names.find(({ name }) => name === node.value)?.formula ?? node.value)
      if (!area) return NaN
      const values = within({ sheetName, ...area }).map((cell) => valueOf(cell, path))
      return values.reduce<number>(
        (sum, value) => sum + (typeof value === 'number' ? value : typeof value === 'object' && value ? NaN : 0),
        0,
      )
    }
    const operands: number[] = node.arguments?.map((child: unknown) => calculate(child, sheetName, path)) ?? [NaN]
    return operands.reduce((a, b) => (node.operator === '*' ? a * b : a + b))
  }
  function valueOf(cell: Cell, path: Cell[] = []): CellValue {
    if (!cell.formula) return cell.value ?? null
    const result =
      path.includes(cell) || path.length > 4
        ? NaN
        : calculate(parseFormula(cell.formula), cell.sheetName, [...path, cell])
    return Number.isNaN(result) ? { error: '#REF!' } : result
  }

  function applyOne(op: any): void {
    const { kind, sheetName, name } = op
    if ('address' in op) {
      const { row, column } = positionOf(op.address)
      const change = kind === 'setCellFormat' ? { numberFormat: op.format } : { value: op.value, formula: op.formula }
      Object.assign(cellAt(sheetName, row, column), change)
    } else if (kind === 'upsertCellStyle')
      styles.set(op.style.id, JSON.parse(JSON.stringify({ ...op.style, id: undefined })))
    else if (kind === 'setStyleRange') {
      const area = areaOfRange(op.range)
      for (let row = area.top; row <= area.bottom; row++) {
        for (let column = area.left; column <= area.right; column++)
          cellAt(area.sheetName, row, column).style = styles.get(op.styleId)
      }
    } else if (kind === 'upsertSheet')
      sheetNames = sheetNames.filter((other) => other !== name).toSpliced(op.order, 0, name)
    else if (kind === 'renameSheet') {
      const renamed = (sheet: string) => (sheet === op.oldName ? op.newName : sheet)
      rewrite((formula) => renameSheetInFormula(formula, op.oldName, op.newName))
      sheetNames = sheetNames.map(renamed)
      for (const cell of cells) cell.sheetName = renamed(cell.sheetName)
      tables = tables.map((table) => ({ ...table, area: { ...table.area, sheetName: renamed(table.area.sheetName) } }))
    } else if (kind === 'deleteSheet') {
      rewrite((formula) => deleteSheetInFormula(formula, name, sheetNames))
      sheetNames = sheetNames.filter((other) => other !== name)
      cells = cells.filter((cell) => cell.sheetName !== name)
      tables = tables.filter((table) => table.area.sheetName !== name)
    } else if (kind.endsWith('DefinedName')) {
      names = names.filter((other) => other.name !== name)
      if ('value' in op) names.push({ name, formula: formulaOfName(op.value) })
    } else if (kind.endsWith('Table')) {
      tables = tables.filter((table) => table.name !== (name ?? op.table.name))
      const { columnNames, headerRow, totalsRow } = op.table ?? {}
      if (op.table) tables.push({ name: op.table.name, area: areaOfRange(op.table), columnNames, headerRow, totalsRow })
    } else {
      const axis = kind.endsWith('Rows') ? 'row' : 'column'
      const edit: AxisEdit = { ...op, axis, kind: kind.replace(/Rows|Columns/, '') }
      rewrite((formula, sheet) => shiftFormula(formula, sheet, sheetName, edit))
      cells = cells.filter(
        (cell) => cell.sheetName !== sheetName || (cell[axis] = shiftIndex(cell[axis], edit) ?? -1) >= 0,
      )
      tables = tables.flatMap((table) => {
        if (table.area.sheetName !== sheetName) return table
        const area = shiftArea(table.area, edit)
        if (!area) return []
        const columnNames = Array.from(
          { length: area.right - area.left + 1 },
          (_, i) => cellAt(sheetName, area.top, area.left + i).value,
        )
        return {
          ...table,
          area,
          columnNames: axis === 'row' ? table.columnNames : columnNames.map((value) => String(value ?? '')),
        }
      })
    }
  }

  const byName = <T extends { name: string }>(items: T[]) => items.toSorted((a, b) => a.name.localeCompare(b.name))
  return {
    capabilities: { engine: 'memory', ops, functions: ['SUM'], structuredReferences: false, spills: false },
    workbook: {},
    describe: () => ({ sheetNames, names: byName(names), tables: byName(tables) }),
    read: (area): DriverCell[] =>
      within(area)
        .filter((cell) => cell.formula || (cell.value ?? null) !== null)
        .sort((a, b) => a.row - b.row || a.column - b.column)
        .map((cell) => ({ row: cell.row, column: cell.column, value: valueOf(cell), formula: cell.formula })),
    readFormats(area) {
      const width = area.right - area.left + 1
      const formats = new Array<DriverFormat>((area.bottom - area.top + 1) * width).fill({
        numberFormat: null,
        style: {},
      })
      for (const { row, column, numberFormat = null, style = {} } of within(area)) {
        formats[(row - area.top) * width + column - area.left] = { numberFormat, style }
      }
      return formats
    },
    apply: (batch) => batch.forEach(applyOne),
    recalculate: () => undefined,
  }
}
