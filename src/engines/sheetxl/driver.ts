import { named } from '../../adapter/draft/layout.js'
import type { DriverName, DriverTable, WorkbookDriver } from '../../adapter/driver.js'
import { parseSheetArea } from '../../formula/sheet-names.js'
import { areaOfRange, cellArea, formatColumn } from '../../grid/address.js'
import { formulaOfName } from '../../plan/ops/formulas.js'
import type { TableRecord, WorkbookOp } from '../../plan/ops/types.js'
import { createEngineDriver, dispatch, type OpHandlers } from '../shared/engine-driver.js'
import { createFormatSupport } from '../shared/formats.js'
import { axisEditOf, missingSheet, editRefused, type AxisOp } from '../shared/writes.js'
import { sheetXLCapabilities, type structureOpKinds } from './capabilities.js'
import { coordsOf, readCells, writeCells } from './cells.js'
import { formatCodec } from './formats.js'
import type { SheetXLSheet, SheetXLTable, SheetXLWorkbook } from './types.js'

const label = 'SheetXL'

export function createSheetXLDriver(workbook: SheetXLWorkbook): WorkbookDriver {
  const sheetNamed = (name: string): SheetXLSheet => workbook.getSheets().getByName(name) ?? missingSheet(name)
  const formats = createFormatSupport(
    label,
    formatCodec(({ sheetName, row, column }) => sheetNamed(sheetName).getRange(coordsOf(cellArea(row, column)))),
  )

  /** The declarations leave open whether a plain list has the hidden sheets. */
  function sheets(): SheetXLSheet[] {
    const all = workbook.getSheets()
    const listed = [
      ...all.getItems(),
      ...all.getItems({ visibility: 'hidden' }),
      ...all.getItems({ visibility: 'veryHidden' }),
    ]
    return [...new Map(listed.map((sheet) => [sheet.getName(), sheet])).values()]
  }

  function names(): DriverName[] {
    return workbook
      .getNames()
      .getItems({ scope: 'all' })
      .flatMap((item) => {
        const formula = item.getType() === 'reference' ? item.toJSON?.()?.ref?.replace(/^=/, '') : undefined
        return formula === undefined ? [] : [{ name: item.getName(), formula, scope: item.getScope() ?? undefined }]
      })
  }

  function describeTable(sheetName: string, table: SheetXLTable): DriverTable {
    const { rowStart: top, colStart: left, rowEnd: bottom, colEnd: right } = table.getRange().getCoords()
    const body = table.getUsedRange()?.getCoords()
    return {
      name: table.getName(),
      area: { sheetName, top, left, bottom, right },
      columnNames: table.getColumns().map(({ name }) => name),
      headerRow: !body || body.rowStart > top,
      totalsRow: body !== undefined && body.rowEnd < bottom,
    }
  }

  function tables(): (readonly [DriverTable, SheetXLTable])[] {
    return sheets().flatMap((sheet) =>
      sheet
        .getTables()
        .getItems()
        .map((table) => [describeTable(sheet.getName(), table), table] as const),
    )
  }

  const findTable = (name: string): readonly [DriverTable, SheetXLTable] | undefined =>
    named(
      tables().map((entry) => ({ name: entry[0].name, entry })),
      name,
    )?.entry

  function upsertTable(record: TableRecord): void {
    const area = areaOfRange(record)
    const [old, table] = findTable(record.name) ?? []
    if (old?.area.sheetName === area.sheetName) table?.resize(coordsOf(area))
    else {
      table?.convertToRange()
      sheetNamed(area.sheetName).getTables().add(coordsOf(area), { hasHeader: true }).setName(record.name)
    }
  }

  /** Whole lines and an orientation: otherwise it guesses a direction, and moves only the cells of the range. */
  function editAxis(op: AxisOp): void {
    const { kind, axis, start, count } = axisEditOf(op)
    const span =
      axis === 'row' ? `${start + 1}:${start + count}` : `${formatColumn(start)}:${formatColumn(start + count - 1)}`
    sheetNamed(op.sheetName).getRange(span)[kind === 'insert' ? 'insert' : 'delete']({ orientation: axis })
  }

  function vetOp(op: WorkbookOp): void {
    if (op.kind === 'upsertDefinedName' && parseSheetArea(formulaOfName(op.value))?.sheetName === undefined) {
      throw editRefused(
        `Cannot define ${op.name} as ${formulaOfName(op.value)}: a name in ${label} 0.7 stands for cells.`,
      )
    }
    if (op.kind !== 'upsertTable' && op.kind !== 'deleteTable') return
    const name = op.kind === 'upsertTable' ? op.table.name : op.name
    const plain = { headerRow: true, totalsRow: false }
    const [before, after] = [findTable(name)?.[0] ?? plain, op.kind === 'upsertTable' ? op.table : plain]
    if (before.headerRow === after.headerRow && before.totalsRow === after.totalsRow) return
    throw editRefused(
      `Cannot ${op.kind} ${name}: the ${label} driver makes only tables with a header row and no totals row.`,
    )
  }

  const handlers: OpHandlers<(typeof structureOpKinds)[number]> = {
    insertRows: editAxis,
    deleteRows: editAxis,
    insertColumns: editAxis,
    deleteColumns: editAxis,
    upsertSheet({ name, order }) {
      const [sheet, count] = [workbook.getSheets().getByName(name), sheets().length]
      if (sheet) sheet.setPosition(Math.min(order, count - 1))
      else workbook.addSheet({ name, index: Math.min(order, count) })
    },
    renameSheet: ({ oldName, newName }) => sheetNamed(oldName).setName(newName),
    deleteSheet: ({ name }) => sheetNamed(name).delete(),
    upsertDefinedName: ({ name, value }) => workbook.getNames().addReference(name, formulaOfName(value), true),
    deleteDefinedName: ({ name }) => workbook.getNames().getByName(name)?.delete?.(),
    upsertTable: ({ table }) => upsertTable(table),
    deleteTable: ({ name }) => findTable(name)?.[1].convertToRange(),
  }

  async function calculate(): Promise<undefined> {
    const calculation = workbook.getCalculation()
    if (calculation.getStatus() === 'off') await calculation.start()
    await calculation.ready()
  }

  return createEngineDriver<unknown>({
    label,
    workbook,
    capabilities: sheetXLCapabilities,
    dialect: {},
    async describe() {
      await calculate()
      return {
        sheetNames: sheets().map((sheet) => sheet.getName()),
        names: names(),
        tables: tables().map(([table]) => table),
        dateSystem: workbook.isDate1904?.() ? '1904' : '1900',
      }
    },
    read: (area) => readCells(sheetNamed(area.sheetName), area),
    readFormats: formats.readFormats,
    vet(ops) {
      formats.vet(ops)
      ops.forEach(vetOp)
      return undefined
    },
    apply(writes, others) {
      writeCells(sheetNamed, writes)
      dispatch(others, { ...handlers, ...formats.handlers })
      return undefined
    },
    recalculate: calculate,
  })
}
