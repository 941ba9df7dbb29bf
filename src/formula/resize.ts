import { areaHasCell, heightOf, MAX_ROWS, type Area, type Position, type SheetArea } from '../grid/address.js'
import type { Axis } from '../grid/axis-edit.js'
import { aggregates, argumentsOf, pairingOf, type Argument } from './range-parameters.js'
import { pointsAt, referenceTo } from './references.js'
import { scanFormula, type Lexeme } from './scanner.js'
import { tokenOf } from './tokens.js'
import { formatWrittenRange, type WrittenRange } from './written-range.js'

/** A list that gains or loses rows at its ends. */
export interface Resize {
  /** Its data rows as they were. */
  readonly from: SheetArea
  /** The same as they are to be. */
  readonly to: SheetArea
  /** The columns, the list's own among them, in which the rows that come or go at the end hold nothing else. */
  readonly clear: Pick<Area, 'left' | 'right'>
  /** The list gains or loses columns. The areas here are then turned, with rows for columns. */
  readonly isTurned?: boolean
  /** Whether some of the list's cells hold nothing, if that is known. */
  readonly isBlank?: (area: Area) => boolean
}

/** What holds a formula: a cell, a name, a rule or a chart. */
export interface Holder {
  /** The sheet of references that name none. */
  readonly sheetName: string | undefined
  readonly cell?: Position | undefined
  /** Whether the formula also stands in the rows next to it, so that an edge without `$` is a distance. */
  readonly isFilled: () => boolean
  /** It is the points of a chart series: one cell can become a range, and one row must stay one. */
  readonly isSeries?: boolean | undefined
}

/** Why a range that may be meant to cover the list was left as it is. Each follows the name of its holder. */
const hindrances = {
  paired: 'pairs the earlier rows of the list with a range of the same height elsewhere',
  partial: 'reads most of the earlier rows of the list, but not the first',
  crowded: 'reads the earlier rows of the list together with other cells beside them',
  byRow: 'has a series for each earlier row of the list',
} as const

type Hindrance = keyof typeof hindrances

export interface Resized {
  readonly formula: string
  /** Set if the list grew and the formula may now miss rows. It follows the name of the holder. */
  readonly doubt?: string | undefined
}

/** The rows that come or go at the end of a list; `top` is past `bottom` if there are none. */
export function rowsAtEnd(from: Area, to: Area): Pick<Area, 'top' | 'bottom'> {
  return { top: Math.min(from.bottom, to.bottom) + 1, bottom: Math.max(from.bottom, to.bottom) }
}

/** `filledColumns` are those of the cells in `rowsAtEnd`. */
export function resizeOf(from: SheetArea, to: SheetArea, filledColumns: readonly number[]): Resize {
  const clear = { left: 0, right: MAX_ROWS - 1 }
  for (const column of filledColumns) {
    if (column < from.left) clear.left = Math.max(clear.left, column + 1)
    else if (column > from.right) clear.right = Math.min(clear.right, column - 1)
  }
  return { from, to, clear }
}

/** `resizeOf` along either axis. `filled` are the cells in the lines that come or go at the end. */
export function resizeAlong(axis: Axis, from: SheetArea, to: SheetArea, filled: readonly Position[]): Resize {
  if (axis === 'row')
    return resizeOf(
      from,
      to,
      filled.map(({ column }) => column),
    )
  return {
    ...resizeOf(
      turned(from),
      turned(to),
      filled.map(({ row }) => row),
    ),
    isTurned: true,
  }
}

export function turned<T extends Area>(area: T): T {
  return { ...area, top: area.left, left: area.top, bottom: area.right, right: area.bottom }
}

function turnedRange(range: WrittenRange): WrittenRange {
  const { fixedTop, fixedLeft, fixedBottom, fixedRight } = range
  return {
    ...turned(range),
    fixedTop: fixedLeft,
    fixedLeft: fixedTop,
    fixedBottom: fixedRight,
    fixedRight: fixedBottom,
  }
}

/** The area after the resize, if it covered all of the list's rows. Spare rows under them are used up first. */
export function resizeArea<T extends Area>(area: T, { from, to, clear }: Resize): T {
  if (area.top > from.top || area.bottom < from.bottom || area.left > from.right || area.right < from.left) return area
  const isInside = area.left >= from.left && area.right <= from.right
  const endsWithList = area.bottom === from.bottom || area.bottom < to.bottom
  const top = isInside && area.top === from.top ? to.top : area.top
  const bottom = endsWithList && area.left >= clear.left && area.right <= clear.right ? to.bottom : area.bottom
  return top === area.top && bottom === area.bottom ? area : { ...area, top, bottom }
}

/** Makes each range that covers all of a list's rows cover them after the resize, as a structured reference does. */
export function resizeFormula(formula: string, given: Holder, resize: Resize): Resized {
  const { from, to, isTurned } = resize
  const { cell } = given
  const holder = isTurned && cell ? { ...given, cell: { row: cell.column, column: cell.row } } : given
  const turn = (range: WrittenRange): WrittenRange => (isTurned ? turnedRange(range) : range)
  const mayHaveRange = formula.includes(':') || from.top === from.bottom
  if (!mayHaveRange || (holder.sheetName !== from.sheetName && !formula.includes('!'))) return { formula }
  const scanned = scanFormula(formula)
  const lexemes = isTurned ? scanned.map((one) => ({ ...one, range: one.range && turn(one.range) })) : scanned
  let places: ReturnType<typeof argumentsOf> | undefined
  const placeOf = (index: number): Argument | undefined =>
    (places ??= argumentsOf(lexemes.map(({ kind, text }) => tokenOf(kind, text))))[index]

  const fates = lexemes.map(({ prefix, range }, index) => {
    if (!range || !pointsAt(referenceTo(prefix), holder.sheetName, from.sheetName)) return undefined
    if (range.shape === 'area') return fateOfRange(range, holder, resize)
    const isAllOfList = range.shape === 'cell' && from.top === from.bottom && range.top === from.top
    const standsForRange = isAllOfList && (holder.isSeries ?? isSummedAlone(placeOf(index)))
    return standsForRange && !isInRecord(holder, resize) ? fateOfRange(range, holder, resize) : undefined
  })
  const doubtOf = (hindrance: Hindrance | undefined): string | undefined => {
    if (!hindrance || to.bottom <= from.bottom) return undefined
    const text = `${hindrances[hindrance]}, and was not extended to the new ones`
    return isTurned ? text.replace('row', 'column').replace('height', 'width') : text
  }
  const doubt = doubtOf(fates.find((fate) => typeof fate === 'string'))
  if (!fates.some((fate) => typeof fate === 'object')) return { formula, doubt }
  if (leavesPartnerBehind(lexemes, fates, placeOf)) return { formula, doubt: doubtOf('paired') }
  const texts = lexemes.map(({ text, prefix }, index) => {
    const fate = fates[index]
    return typeof fate === 'object' ? prefix + formatWrittenRange({ ...turn(fate), shape: 'area' }) : text
  })
  return { formula: texts.join(''), doubt }
}

/** The range that it becomes, why it cannot, or undefined if it is not about the list as a whole. */
type Fate = WrittenRange | Hindrance | undefined

function fateOfRange(range: WrittenRange, holder: Holder, resize: Resize): Fate {
  const { from, to } = resize
  const isNearEnd = range.bottom >= from.bottom && range.top <= from.bottom
  if (!isNearEnd || range.left > from.right || range.right < from.left) return undefined
  // A lone formula above the last record, such as one that spills down the list, is not one of a series.
  const isLone = !resize.isTurned && holder.cell !== undefined && holder.cell.row < from.bottom && range.top <= from.top
  const repeats = (): boolean => (isInRecord(holder, resize) && !isLone) || holder.isFilled()
  // A running total or a moving window reaches the list's last row in just one of its cells.
  if (!range.fixedBottom && repeats()) return undefined
  if (holder.isSeries && range.left < range.right && range.top === range.bottom)
    return range.bottom === from.bottom ? 'byRow' : undefined
  // `B5:B$9` in each row is the rest of the list.
  if (!range.fixedTop && repeats()) {
    const { bottom } = resizeArea({ ...range, top: from.top }, resize)
    return bottom === range.bottom || bottom < range.top ? undefined : { ...range, bottom }
  }
  const resized = resizeArea(range, resize)
  if (resized !== range) return resized
  // A column of changes has nothing in its first row, so a range from the second covers all of it.
  if (range.top > from.top && resize.isBlank?.({ ...range, top: from.top, bottom: range.top - 1 })) {
    const { bottom } = resizeArea({ ...range, top: from.top }, resize)
    const isMostOfList = heightOf(range) > Math.max(1, heightOf(from) / 2)
    if (isMostOfList && bottom !== range.bottom && bottom >= range.top) return { ...range, bottom }
  }
  if (range.bottom >= to.bottom) return undefined
  if (range.top <= from.top) return 'crowded'
  return heightOf(range) > Math.max(1, heightOf(from) / 2) ? 'partial' : undefined
}

/** Whether the formula is in one of the list's rows, or touches one as a column with no header does. */
function isInRecord({ sheetName, cell }: Holder, { from, to }: Resize): boolean {
  if (!cell || sheetName !== from.sheetName) return false
  const rows = { top: Math.min(from.top, to.top), bottom: Math.max(from.bottom, to.bottom) }
  return areaHasCell({ ...rows, left: from.left - 1, right: from.right + 1 }, cell.row, cell.column)
}

/** `SUM(B2)` is how a total over one row may be spelled. */
function isSummedAlone(argument: Argument | undefined): boolean {
  const { name = '', arguments: all = [] } = argument?.call ?? {}
  return (
    argument?.tokens.length === 1 && (name === 'SUBTOTAL' ? all.length === 2 : aggregates.has(name) && all.length === 1)
  )
}

/** Whether a range that changes is matched row by row with one that does not, as in `SUMPRODUCT(B2:B4,Other!C2:C4)`. */
function leavesPartnerBehind(
  lexemes: readonly Lexeme[],
  fates: readonly Fate[],
  placeOf: (index: number) => Argument | undefined,
): boolean {
  const ranges = lexemes.flatMap(({ range }, index) =>
    range?.shape === 'area' ? { index, range, height: heightOf(range), changes: typeof fates[index] === 'object' } : [],
  )
  // A list's only record is read across, as in `SUMIF(B1:F1,"x",B2:F2)`. Else a lone row is the headers for a MATCH.
  const isReadAcross = ranges.every(({ changes, range }) => !changes || isOneRowOfMany(range))
  const left = ranges.filter(({ changes, range }) => !changes && (isReadAcross || !isOneRowOfMany(range)))
  return ranges.some(
    (one) =>
      one.changes &&
      left.some(
        (other) => other.height === one.height && pairingOf(placeOf(other.index)) === pairingOf(placeOf(one.index)),
      ),
  )
}

function isOneRowOfMany(range: WrittenRange): boolean {
  return range.top === range.bottom && range.left < range.right
}
