import { formatSheetArea } from '../../formula/sheet-names.js'
import { formatAddress, type SheetArea } from '../../grid/address.js'
import { looseKey } from '../../grid/matching.js'
import { isDateInput, showValue, type CellValue, type ValueInput } from '../../grid/values.js'
import type { CommandOf } from '../../plan/commands/types.js'
import { refusal } from '../../run/failure.js'
import { warningAt } from '../../run/warnings.js'
import { areasOfCells, areasOfRows, rowsOf, type SheetCell } from '../cells/areas.js'
import { readCalculated } from '../commands/calculated.js'
import type { CommandContext } from '../commands/context.js'
import { DateWrites, serialIn } from '../commands/date-writes.js'
import { columnOf } from '../draft/tables.js'
import { atMostOne, findColumn } from '../resolve/lookup.js'
import { recordsOf } from '../resolve/spare-lines.js'
import { nearKeyOf, UNCLEAR } from '../resolve/tested-column.js'
import { captionOf } from '../resolve/text-search.js'
import { appendRows } from './append-rows.js'
import { valuesByColumn, type RecordValues } from './records.js'

type Key = readonly CellValue[]

export async function upsertRows(context: CommandContext, command: CommandOf<'upsertRows'>): Promise<void> {
  const { draft, resolver, footprint } = context
  const table = await resolver.table(command.target)
  const rows = valuesByColumn(table, command.records)
  const columns = command.key.map((header) => findColumn(table, header))
  const records = await recordsOf(draft, table)
  await resolver.doubtEnd(table)
  const index = await KeyIndex.of(context, records, columns)

  const updates = new Map<number, RecordValues>()
  const additions: RecordValues[] = []
  const seen = new Map<string, number>()
  for (const [i, values] of rows.entries()) {
    const key = keyOf(
      context,
      values,
      columns,
      () => `Record ${i + 1} has no value for the key ${command.key.join(', ')}.`,
    )
    const earlier = seen.get(exactly(key))
    if (earlier !== undefined)
      throw refusal('ambiguous_ref', `Records ${earlier + 1} and ${i + 1} have the same key, ${showKey(key)}.`)
    seen.set(exactly(key), i)
    const row = index.rowOf(key)
    if (row === undefined) additions.push(values)
    else updates.set(row, values)
  }

  const dates = new DateWrites(context)
  const written: (SheetCell & { readonly value: ValueInput })[] = []
  const updated = [...updates.keys()].sort((a, b) => a - b)
  for (const row of updated) {
    for (const [i, value] of updates.get(row)?.entries() ?? [])
      if (value !== undefined && !columns.includes(i))
        written.push({ sheetName: records.sheetName, row, column: records.left + i, value })
  }
  footprint.add(areasOfCells(written), 'write')
  for (const area of areasOfRows(updated, records)) for (const i of columns) footprint.addBorder(columnOf(area, i))
  for (const { sheetName, row, column, value } of written) {
    const literal = dates.literalOf(value, sheetName, row, column)
    draft.add({ kind: 'setCellValue', sheetName, address: formatAddress(row, column), value: literal })
  }
  await dates.format()
  await appendRows(context, command.target, additions)
}

function keyOf({ draft }: CommandContext, values: RecordValues, columns: readonly number[], fault: () => string): Key {
  const key = columns.map((i) => values[i])
  if (key.includes(undefined) || key.every((value) => value === null || value === ''))
    throw refusal('invalid_target', fault())
  return key.map((value) => (isDateInput(value) ? serialIn(draft.layout, value.date) : (value ?? null)))
}

/** Engines differ in the last bits of a fraction. Whole numbers may be long identifiers. */
function exactly(key: Key): string {
  const rounded = (value: CellValue): CellValue =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(14)) : value
  return JSON.stringify(key.map(rounded))
}

function showKey(key: Key): string {
  return key.map(showValue).join(', ')
}

/** The rows of a table by their key, and by what their key would be if case, spaces and type did not count. */
class KeyIndex {
  private readonly rows = new Map<string, number[]>()
  private near: Map<string, number> | undefined

  private constructor(
    private readonly context: CommandContext,
    private readonly records: SheetArea,
    private readonly keys: readonly Key[],
  ) {
    for (const [i, key] of keys.entries()) {
      const rows = this.rows.get(exactly(key)) ?? []
      if (rows.push(records.top + i) === 1) this.rows.set(exactly(key), rows)
    }
  }

  static async of(context: CommandContext, records: SheetArea, columns: readonly number[]): Promise<KeyIndex> {
    const areas = records.top > records.bottom ? [] : columns.map((i) => columnOf(records, i))
    const cells = await readCalculated(context, areas, 'upsertRows')
    const keyAt = (row: number): Key =>
      areas.map(({ sheetName, left }) => cells.at(sheetName, row, left)?.value ?? null)
    return new KeyIndex(context, records, rowsOf([records]).map(keyAt))
  }

  /** Where there is none, it raises a doubt if a row nearly has the key. */
  rowOf(key: Key): number | undefined {
    const { sheetName, top } = this.records
    const show = (row: number): string => formatSheetArea({ ...this.records, top: row, bottom: row })
    const row = atMostOne(this.rows.get(exactly(key)) ?? [], `row with the key ${showKey(key)} on ${sheetName}`, show)
    if (row !== undefined) return row
    const nearly = (one: Key): string =>
      one.map((value) => (nearKeyOf(value) === UNCLEAR ? showValue(value) : nearKeyOf(value))).join('\n')
    this.near ??= new Map(this.keys.map((other, i) => [nearly(other), i]))
    const near = this.near.get(nearly(key))
    const other = near === undefined ? undefined : this.keys[near]
    if (near === undefined || !other) return undefined
    const isOtherType = other.some((value, i) => typeof value !== typeof key[i])
    // As identifiers, "007" and "7" are rightly different.
    if (!isOtherType && other.some((value, i) => looseKey(captionOf(value)) !== looseKey(captionOf(key[i] ?? null))))
      return undefined
    const message = `The key ${showKey(key)} is appended, though ${show(top + near)} has ${showKey(other)}. Spell the two alike.`
    const at = { ...this.records, top: top + near, bottom: top + near }
    this.context.warnings.push(warningAt(isOtherType ? 'filter_type_mismatch' : 'filter_near_miss', at, message))
    return undefined
  }
}
