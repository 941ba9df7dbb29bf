import { aggregates, argumentsOf, isOneOfSeveral, takesRange, type Argument } from '../../formula/range-parameters.js'
import { copyFormula, splitReferences } from '../../formula/references.js'
import { formatSheetArea, formatSheetPrefix } from '../../formula/sheet-names.js'
import { formatStructured } from '../../formula/structured.js'
import { tokenizeFormula, type Token } from '../../formula/tokens.js'
import { formatFixedArea } from '../../formula/written-range.js'
import { areaHasCell, formatColumn, widthOf, type SheetArea } from '../../grid/address.js'
import { tokensOfInputs, type ColumnReading } from '../../plan/formulas/tokens.js'
import type { WorkbookRef, WorkbookTableRef } from '../../plan/refs/types.js'
import { refusal } from '../../run/failure.js'
import { rowsOf, sizeOf, totalSize } from '../cells/areas.js'
import { bodyOf, columnOf, type Table } from '../draft/tables.js'
import { findColumn } from '../resolve/lookup.js'
import type { Place, Resolver } from '../resolve/resolver.js'
import { Dialect } from './dialect.js'
import { lowerTablePart, structuredArea } from './structured.js'

/** The formula for one cell of a target. `line` counts the target's rows from 0. */
export type Filler = (row: number, column: number, line: number) => string

interface Operand extends Place {
  readonly kind: WorkbookRef['kind']
  readonly label: string
  readonly reading?: ColumnReading | undefined
  /** How it was typed, if that can stay. */
  readonly typed?: string | undefined
}

interface Target {
  readonly ref: WorkbookRef
  readonly areas: readonly SheetArea[]
  readonly first: SheetArea
  /** One cell by its nature, unlike a column that happens to have one row. */
  readonly isOneCell: boolean
}

const MAX_ARGUMENTS = 250

/**
 * Works out a formula for each cell of a target. Typed A1 references move as in a fill from its first cell, or from
 * a table's first data row. A ref stays fixed, unless it lines up with the target where one value is wanted.
 */
export async function compileFormula(
  { formula: source, inputs }: { formula: string; inputs: readonly WorkbookRef[] },
  ref: WorkbookRef,
  place: Place,
  resolver: Resolver,
  namedTables: readonly WorkbookTableRef[],
): Promise<Filler> {
  const formula = source.trim().replace(/^=/, '')
  const [first] = place.areas
  if (!first) return () => formula
  const dialect = new Dialect(resolver)
  const at = { sheetName: first.sheetName, row: first.top, column: first.left }
  const isOneCell = !place.table && sizeOf(first) === 1
  const isAsPlanned = isOneCell && ref.kind === 'range' && !resolver.draft.hasMoves
  if (isAsPlanned && !formula.includes('[') && inputs.every((input) => input.kind === 'range')) {
    const text = dialect.adapt(formula, at)
    return () => text
  }

  const target: Target = { ref, areas: place.areas, first, isOneCell }
  const nearby = new Map<string, Table>(place.table ? [['', place.table]] : [])
  for (const table of namedTables) {
    const name = table.name?.toLowerCase() ?? ''
    if (formula.toLowerCase().includes(`${name}[`)) nearby.set(name, await resolver.table(table))
  }
  const meanings = tokensOfInputs(inputs)
  const tokens = tokenizeFormula(formula)
  const places = argumentsOf(tokens)
  const originRow = place.table && ref.kind !== 'table' ? bodyOf(place.table).top : first.top
  const spell = (operand: Operand, i: number): string | Filler => {
    const { kind, reading, label, typed } = operand
    const isRange = reading !== 'sameRow' && takesRange(places[i], tokens, places)
    if (isRange && ref.kind === 'column' && kind === 'column' && !reading && !typed && isOneOfSeveral(places[i])) {
      const message =
        `${places[i]?.call.name ?? ''} reads all of ${label} in every row of ${ref.label}. ` +
        'Use formula.sameRow for one row, or formula.wholeColumn if that is meant.'
      if (!resolver.warnings.some((warning) => warning.message === message))
        resolver.warnings.push({ code: 'column_read_whole', message })
    }
    return (isRange ? undefined : alongside(operand, target)) ?? whole(operand, target, places[i], dialect)
  }

  const parts: (string | Filler)[] = []
  for (const [i, token] of tokens.entries()) {
    const meaning = token.type === 'string' ? undefined : meanings.get(token.value)
    const part = meaning ? undefined : dialect.partOf(token, at, nearby)
    if (meaning) {
      const { kind, label } = meaning.ref
      const found = withFirstRow(await resolver.place(meaning.ref), meaning.ref)
      parts.push(spell({ ...found, kind, label, reading: meaning.reading }, i))
    } else if (!part) parts.push(typedToken(token, dialect, originRow, first.left))
    else {
      const typed = dialect.keepsAsTyped(part) ? token.value : undefined
      const area = structuredArea(part.owner, part)
      const isColumn = area && part.columns.length === 1 && part.sections.length === 0
      if (isColumn)
        parts.push(spell({ kind: 'column', label: token.value, areas: [area], table: part.owner, typed }, i))
      else parts.push(typed ?? ((row) => lowerTablePart(part, first.sheetName, row)))
    }
  }
  return joinParts(parts)
}

/** A column under a bare header is read as the cell that its first record will fill, so that the formula follows. */
function withFirstRow(place: Place, ref: WorkbookRef): Place {
  const { table, areas } = place
  if (ref.kind !== 'column' || ref.rows || areas.length > 0 || !table || table.totalsRow) return place
  const body = bodyOf(table)
  return { ...place, areas: [columnOf({ ...body, bottom: body.top }, findColumn(table, ref.name))] }
}

function typedToken(
  { type, value }: Token,
  dialect: Dialect,
  originRow: number,
  originColumn: number,
): string | Filler {
  if (!type.startsWith('range')) return value
  const text = dialect.withExactSheets(value)
  const references = splitReferences(text)
  return (row, column) =>
    row === originRow && column === originColumn
      ? text
      : copyFormula(references, row - originRow, column - originColumn)
}

function joinParts(parts: readonly (string | Filler)[]): Filler {
  const joined: (string | Filler)[] = []
  for (const part of parts) {
    const last = joined.at(-1)
    if (typeof part === 'string' && typeof last === 'string') joined[joined.length - 1] = last + part
    else joined.push(part)
  }
  return (row, column, line) => {
    let text = ''
    for (const part of joined) text += typeof part === 'string' ? part : part(row, column, line)
    return text
  }
}

/** The operand's cell that goes with each cell of the target, if the two line up. */
function alongside(operand: Operand, target: Target): Filler | undefined {
  const { areas, kind, table, reading, label } = operand
  const [source] = areas
  const { first } = target
  const isForced = reading === 'sameRow'
  if (reading === 'wholeColumn' || kind === 'table' || kind === 'rows') return undefined
  if (!source || (kind !== 'column' && sizeOf(source) === 1)) return undefined
  const isSameSheet = source.sheetName === first.sheetName
  const isInTable = isSameSheet && table && areaHasCell(bodyOf(table), first.top, first.left)
  if (target.isOneCell && !isInTable && !isForced) return undefined

  const prefix = isSameSheet ? '' : formatSheetPrefix(source.sheetName)
  const [rows, targetRows] = [rowsOf(areas), rowsOf(target.areas)]
  const isSameWidth = widthOf(source) === widthOf(first)
  const columnFor = (column: number): string =>
    isSameWidth ? formatColumn(source.left + column - first.left) : `$${formatColumn(source.left)}`
  if (isSameWidth || widthOf(source) === 1) {
    const covered = new Set(rows)
    const isCovered = targetRows.every((row) => covered.has(row))
    const isSameHeight = rows.length === targetRows.length
    const mayUseOwnRow = isSameSheet || isForced || (!isSameHeight && kind !== 'column')
    if (isCovered && mayUseOwnRow) return (row, column) => `${prefix}${columnFor(column)}${row + 1}`
    if (isSameHeight && rows.length > 1)
      return (_, column, line) => `${prefix}${columnFor(column)}${(rows[line] ?? 0) + 1}`
    if (rows.length === 1 && widthOf(source) > 1)
      return (_, column) => `${prefix}${columnFor(column)}$${source.top + 1}`
  }
  if (kind !== 'column' || (rows.length === 1 && !isForced)) return undefined
  throw refusal(
    'invalid_target',
    `${label} (${formatSheetArea(source)}) does not line up with ${target.ref.label} (${formatSheetArea(first)}), so it cannot ` +
      'be read row by row. Use a lookup, or formula.wholeColumn to read all of it.',
  )
}

/** The operand as one reference that stays the same in every cell. */
function whole(operand: Operand, target: Target, argument: Argument | undefined, dialect: Dialect): string {
  const { areas, kind, table, name, matched, typed } = operand
  const ownSheet = target.first.sheetName
  const [area] = areas
  if (typed) return typed
  if (name)
    return (name.scope === undefined || name.scope === ownSheet ? '' : formatSheetPrefix(name.scope)) + name.name
  if (table && area && matched === undefined) {
    if (!dialect.keepsStructured(table)) return formatFixedArea(area, ownSheet, 'range')
    const column = table.columnNames[area.left - table.area.left] ?? ''
    return kind === 'table' ? `${table.name}[#All]` : formatStructured(table.name, column)
  }
  if (area && areas.length === 1) {
    return kind === 'range' && target.isOneCell
      ? formatSheetArea(area)
      : formatFixedArea(area, kind === 'range' ? undefined : ownSheet)
  }

  const call = argument?.tokens.length === 1 ? argument.call.name : ''
  if (!area && call === 'SUM') return '0'
  const takesList = aggregates.has(call) && areas.length <= MAX_ARGUMENTS
  if (area && takesList) return areas.map((block) => formatFixedArea(block, ownSheet)).join(',')
  const found = area ? `is ${totalSize(areas)} cells in ${areas.length} separate blocks` : 'has no cells'
  throw refusal(
    'invalid_target',
    `${operand.label} ${found}, which this formula cannot read as a range. Use SUMIFS or FILTER on whole columns.`,
  )
}
