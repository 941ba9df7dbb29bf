import { copiedArea, FIXED, type WrittenRange } from '../../formula/written-range.js'
import { MAX_COLUMNS, MAX_ROWS, type Area } from '../../grid/address.js'
import type { CellError, CellValue } from '../../grid/values.js'
import type { SheetSource } from '../source.js'
import { REF } from '../values/errors.js'
import { LinkedSheet } from '../values/linked-sheet.js'
import { Range, rangeOf, Union } from '../values/range.js'
import type { Run, Term } from './term.js'
import type { Origin, Unit } from './unit.js'

export function fixedRange({ top, left, bottom, right }: Area): WrittenRange {
  return { top, left, bottom, right, shape: 'area', ...FIXED }
}

export function isFixed(range: WrittenRange): boolean {
  return range.fixedTop && range.fixedLeft && range.fixedBottom && range.fixedRight
}

/** A range of a name as it reads in a cell. Names wrap around the grid, which is how they point up or left. */
export function wrappedRange(range: WrittenRange, row: number, column: number): WrittenRange {
  const down = (edge: number, fixed: boolean): number => (fixed ? edge : (edge + row) % MAX_ROWS)
  const across = (edge: number, fixed: boolean): number => (fixed ? edge : (edge + column) % MAX_COLUMNS)
  return {
    ...range,
    top: down(range.top, range.fixedTop),
    left: across(range.left, range.fixedLeft),
    bottom: down(range.bottom, range.fixedBottom),
    right: across(range.right, range.fixedRight),
  }
}

export function rangeTerm(sheet: SheetSource, range: WrittenRange, unit: Unit): Term {
  const precedent = { sheet, range }
  const isLinked = sheet instanceof LinkedSheet
  if (!isLinked) unit.precedents.push(precedent)
  const tall = range.top !== range.bottom || range.fixedTop !== range.fixedBottom
  const wide = range.left !== range.right || range.fixedLeft !== range.fixedRight
  if (!range.fixedTop || !range.fixedBottom) unit.varyingParts++
  else if (!isFixed(range)) unit.columnParts++
  if (tall || wide) unit.largeParts++
  const isOwnCell = !tall && !wide && !isLinked && (unit.origin.kind !== 'name' || isFixed(range))
  const scalar = isOwnCell ? cellReader(sheet, range, unit.origin) : undefined
  return { run: locator(sheet, range, unit.origin), scalar, tall, wide, bounds: [precedent], isWritten: true }
}

/** The same range on each of a run of sheets. */
export function sheetSpanTerm(sheets: readonly SheetSource[], range: WrittenRange, unit: Unit): Term {
  unit.has('positional')
  const terms = sheets.map((sheet) => rangeTerm(sheet, range, unit))
  const run: Run = (context) => {
    const ranges = terms.map((term) => term.run(context))
    return ranges.every((each) => each instanceof Range) ? new Union(ranges, true) : REF
  }
  // No array evaluation makes more than #REF! of it, so it counts as one value.
  return { run, tall: false, wide: false, bounds: undefined }
}

function locator(sheet: SheetSource, range: WrittenRange, origin: Origin): Run<Range | CellError> {
  if (isFixed(range)) {
    const fixed = rangeOf(sheet, range)
    return () => fixed
  }
  if (origin.kind === 'name') {
    return ({ row, column }) => rangeOf(sheet, copiedArea(wrappedRange(range, row, column), 0, 0))
  }
  return ({ row, column }) => {
    const area = copiedArea(range, row - origin.row, column - origin.column)
    const onGrid = area.top >= 0 && area.left >= 0 && area.bottom < MAX_ROWS && area.right < MAX_COLUMNS
    return onGrid ? rangeOf(sheet, area) : REF
  }
}

function cellReader(
  sheet: SheetSource,
  { top, left, fixedTop, fixedLeft }: WrittenRange,
  origin: Origin,
): Run<CellValue> {
  const down = top - origin.row
  const across = left - origin.column
  return (context) => {
    const row = fixedTop ? top : context.row + down
    const column = fixedLeft ? left : context.column + across
    const onGrid = row >= 0 && column >= 0 && row < MAX_ROWS && column < MAX_COLUMNS
    return onGrid ? context.evaluation.value(sheet, row, column) : REF
  }
}
