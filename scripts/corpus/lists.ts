import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import {
  findRange,
  findRows,
  undoWorkbookRun,
  type LiteralInput,
  type WorkbookRunResult,
  type WorkbookTableRef,
} from 'sheetplan'
import type { DriverCell } from 'sheetplan/adapter'
import { inspectWorkbook, type InspectedTable } from 'sheetplan/testing'
import type { Workbook } from 'sheetplan/workbook'
import { accessOf } from '../../src/adapter/access.js'
import { formatAddress, parseArea, positionOf, WHOLE_SHEET, type Area } from '../../src/grid/address.js'
import { isCellError, isUnproven, showValue, valuesAgree } from '../../src/grid/values.js'
import { doubtsOf, listWorkbooks, openForEditing, runOn, tally, type Findings } from './files.js'
import { checkPackage } from './package-check.js'

const MARK = 'the appended record'
const RELATIVE_TOLERANCE = 1e-9
const pinned = { now: () => new Date('2025-06-15T12:00:00Z'), random: () => 0.5 }

type Outcome = 'same' | 'same, with a doubt' | 'changed, with a doubt' | Change['kind'] | 'refused' | 'no record'

interface Change {
  /** `moved` is a result that tells where cells are, as `ADDRESS` does. */
  readonly kind: 'wrong' | 'unproven' | 'moved'
  readonly text: string
}

/**
 * On every table that `inspect` finds, appends a copy of the last record, deletes it, and compares all results.
 * After the first table of each workbook, the saved package is checked too.
 */
export async function checkLists(folder: string): Promise<Findings> {
  const lines: string[] = []
  const failures: string[] = []
  const outcomes: Outcome[] = []
  for (const file of listWorkbooks(folder)) {
    const bytes = readFileSync(join(folder, file))
    const book = await openForEditing(bytes, pinned)
    const { tables } = await inspectWorkbook(book.adapter)
    if (tables.length === 0) continue
    // Any insertion brings what follows the clock or chance up to date.
    await runOn(book, undefined, (workbook) => {
      const rows = { sheetName: tables[0]?.sheetName ?? '', start: 500_000, count: 1 }
      workbook.addOp({ kind: 'insertRows', ...rows })
      workbook.addOp({ kind: 'deleteRows', ...rows })
    })
    let before: Columns | undefined
    for (const [i, table] of tables.entries()) {
      if (!before || table.sheetName !== tables[i - 1]?.sheetName) before = await readColumns(book, table.sheetName)
      const runs: WorkbookRunResult[] = []
      const [outcome, detail] = await appendAndDelete(book, table, before, runs)
      const damage = table === tables[0] ? checkPackage(await book.save(), bytes) : []
      for (const result of runs.reverse()) if (result.status === 'done') await undoWorkbookRun(result, book.adapter)
      outcomes.push(outcome)
      const line = `${file} ${table.sheetName}!${table.range}: ${outcome}: ${[detail, ...damage].join(' ')}`
      if (outcome === 'wrong' || damage.length > 0) failures.push(line)
      else if (detail) lines.push(line)
    }
  }
  return { lines: [...lines, `${outcomes.length} tables: ${tally(outcomes)}`], failures }
}

async function appendAndDelete(
  book: Workbook,
  inspected: InspectedTable,
  before: Columns,
  runs: WorkbookRunResult[],
): Promise<[Outcome, string?]> {
  const table = inspected.ref as WorkbookTableRef
  const area = parseArea(inspected.range) as Area
  const record = await lastRecordOf(book, table, inspected.columns, area.left)
  if (!record) return ['no record']
  const appended = await runOn(book, table, (workbook) => {
    workbook.appendRows(table, [record])
  })
  runs.push(appended)
  if (appended.status === 'failed') return ['refused', appended.errors[0]?.message]

  // No filter tells a copy from its original, so the copy is marked first.
  const written = appended.applied?.ops?.findLast((op) => op.kind === 'setCellValue' && op.value !== null)
  if (written?.kind !== 'setCellValue') return ['wrong', 'The record was not written.']
  const cell = findRange({ sheetName: written.sheetName, address: written.address })
  const { row, column } = positionOf(written.address)
  runs.push(
    await runOn(book, cell, (workbook) => {
      workbook.writeValue(cell, MARK)
    }),
  )
  const copy = findRows({
    table,
    where: { column: inspected.columns[column - area.left] ?? '', op: 'eq', value: MARK },
  })
  const deleted = await runOn(book, table, (workbook) => {
    workbook.deleteRows(copy)
  })
  runs.push(deleted)
  if (deleted.status === 'failed') return ['refused', deleted.errors[0]?.message]

  // A record that filled a spare line takes that line with it.
  const isSpareLine = (sheetName: string, cell: DriverCell): boolean =>
    sheetName === inspected.sheetName && row <= area.bottom && cell.row === row
  const change = firstChange(
    before,
    await readColumns(book, inspected.sheetName),
    (sheetName, cell) =>
      isSpareLine(sheetName, cell) && cell.column >= area.left && cell.column <= area.right && isFilledIn(appended),
  )
  const [doubt] = [...doubtsOf(appended), ...doubtsOf(deleted)]
  if (doubt) {
    const told = `${doubt.code}: ${doubt.message}`
    return change ? ['changed, with a doubt', `${change.text} ${told}`] : ['same, with a doubt', told]
  }
  return change ? [change.kind, change.text] : ['same']
}

function isFilledIn(result: WorkbookRunResult): boolean {
  return result.status === 'done' && !result.applied?.ops?.some(({ kind }) => kind.startsWith('insert'))
}

/** The constants of the last data row that has any. */
async function lastRecordOf(
  book: Workbook,
  table: WorkbookTableRef,
  columns: readonly string[],
  left: number,
): Promise<Record<string, LiteralInput> | undefined> {
  const isNamed = (name: string): boolean => name.trim() !== '' && columns.indexOf(name) === columns.lastIndexOf(name)
  const [readback] = await book.adapter.read(
    columns
      .filter(isNamed)
      .slice(0, 1)
      .map((name) => table.column(name)),
  )
  const [first, end] = [readback?.cells?.[0], readback?.cells?.at(-1)]
  if (!first || !end) return undefined
  const rows = { top: positionOf(first.address).row, bottom: positionOf(end.address).row }
  const body = { sheetName: first.sheetName, ...rows, left, right: left + columns.length - 1 }
  const [cells = []] = await accessOf(book.adapter).readCells([body])
  const constants = cells.flatMap(({ row, column, value, formula, spilled }) => {
    const name = columns[column - left] ?? ''
    return formula !== undefined || spilled || isCellError(value) || value === '' || !isNamed(name)
      ? []
      : { row, entry: [name, value] as const }
  })
  const last = constants.filter(({ row }) => row === constants.at(-1)?.row)
  return last.length > 0 ? Object.fromEntries(last.map(({ entry }) => entry)) : undefined
}

/** The filled cells of each column from the top, since what lies under a list may end up a row higher or lower. */
type Columns = Map<string, { readonly sheetName: string; readonly cells: DriverCell[] }>

/** Of the sheets besides the list's own, only the results. */
async function readColumns(book: Workbook, own: string): Promise<Columns> {
  const columns: Columns = new Map()
  for (const [i, sheetName] of book.sheetNames.entries()) {
    const only = sheetName === own ? undefined : 'formulas'
    const [cells = []] = await accessOf(book.adapter).readCells([{ sheetName, ...WHOLE_SHEET }], only)
    for (const cell of cells) {
      const key = `${i} ${cell.column}`
      const column = columns.get(key) ?? { sheetName, cells: [] }
      columns.set(key, column)
      column.cells.push(cell)
    }
  }
  return columns
}

/** The first result that differs, or else the first that has only moved or become unproven. */
function firstChange(
  before: Columns,
  after: Columns,
  isGone: (sheetName: string, cell: DriverCell) => boolean,
): Change | undefined {
  let lesser: Change | undefined
  for (const [key, { sheetName, cells }] of new Map([...after, ...before])) {
    const now = after.get(key)?.cells ?? []
    const all = before.has(key) ? cells : []
    const old = all.length > now.length ? all.filter((cell) => !isGone(sheetName, cell)) : all
    for (let i = 0; i < Math.max(old.length, now.length); i++) {
      const [was, is] = [old[i]?.value ?? null, now[i]?.value ?? null]
      if (isUnproven(was) || valuesAgree(was, is, RELATIVE_TOLERANCE * Math.max(1, Math.abs(Number(was)) || 0)))
        continue
      const { row = 0, column = 0 } = old[i] ?? now[i] ?? {}
      const text = `${sheetName}!${formatAddress(row, column)} was ${showValue(was)} and is ${showValue(is)}.`
      const kind = isUnproven(is)
        ? 'unproven'
        : /\b(ADDRESS|ROW|CELL)\(/.test(old[i]?.formula ?? '')
          ? 'moved'
          : 'wrong'
      if (kind === 'wrong') return { kind, text }
      lesser ??= { kind, text }
    }
  }
  return lesser
}
