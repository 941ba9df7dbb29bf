import { groupBy, type SheetCell } from '../../adapter/cells/areas.js'
import type { DriverRestore } from '../../adapter/driver.js'
import { formatAddress, formatColumn } from '../../grid/address.js'
import { invertAxisEdit, shiftIndex, type Axis, type AxisEdit } from '../../grid/axis-edit.js'
import { shiftFormula } from '../../formula/rewrite.js'
import { editRefused } from '../shared/writes.js'
import { cornersOf, formulaAt, formulasOf, sheetNamed, sheetsOf } from './book.js'
import { toExcel } from './dialect.js'
import type { GridSheetPoint, GridSheetRegistry, GridSheetSheet } from './types.js'

type Formula = GridSheetPoint & { readonly formula: string }
type Formulas = readonly (readonly [sheet: GridSheetSheet, formulas: readonly Formula[]])[]

export function lengthOf(sheet: GridSheetSheet, axis: Axis): number {
  return axis === 'row' ? sheet.numRows : sheet.numCols
}

/**
 * Makes GridSheet's fixed grids behave as a spreadsheet's endless ones: they grow when something reaches past the
 * edge, shrink back when that is undone, and keep their references right through inserts and deletes.
 */
export class Grids {
  /** The lines that were added only to make room, by sheet name. */
  private readonly added = { row: new Map<string, number>(), column: new Map<string, number>() }
  /** Counts the inserts and deletes that took place. */
  private edits = 0

  constructor(private readonly registry: GridSheetRegistry) {}

  private grow(sheet: GridSheetSheet, axis: Axis, length: number): void {
    const start = lengthOf(sheet, axis)
    if (length <= start) return
    resize(sheet, { kind: 'insert', axis, start, count: length - start })
    this.added[axis].set(sheet.name, (this.added[axis].get(sheet.name) ?? 0) + length - start)
  }

  /** Makes room for these cells. Past the edge a write would vanish, and a range may read rows deleted long ago. */
  reach(cells: readonly SheetCell[]): void {
    for (const [sheetName, own] of groupBy(cells, (cell) => cell.sheetName)) {
      for (const axis of ['row', 'column'] as const) {
        this.grow(
          sheetNamed(this.registry, sheetName),
          axis,
          own.reduce((most, cell) => Math.max(most, cell[axis]), 0) + 1,
        )
      }
    }
  }

  /** Takes away the added lines that hold nothing and end no reference. */
  trim(): void {
    for (const axis of ['row', 'column'] as const) {
      for (const [sheetName, added] of this.added[axis]) {
        const sheet = sheetsOf(this.registry).find(({ name }) => name === sheetName)
        if (!sheet) continue
        const length = lengthOf(sheet, axis)
        if (added === 0) continue
        const formulas = this.formulas()
        const corners = formulas.flatMap(([owner, cells]) =>
          cells.flatMap(({ formula }) => cornersOf(formula, owner.name)),
        )
        const referred = new Set(corners.flatMap((corner) => (corner.sheetName === sheetName ? corner[axis] + 1 : [])))
        const isSpare = (line: number): boolean => line > 1 && !referred.has(line) && isBlank(sheet, axis, line)
        let count = 0
        while (count < added && isSpare(length - count)) count++
        if (count === 0) continue
        resize(sheet, { kind: 'delete', axis, start: length - count, count })
        mend(formulas)
        this.added[axis].set(sheetName, added - count)
      }
    }
  }

  /** GridSheet corrupts a range whose last line is deleted, and does not move references that lie past its edge. */
  edit(sheetName: string, edit: AxisEdit): void {
    const sheet = sheetNamed(this.registry, sheetName)
    this.grow(sheet, edit.axis, edit.kind === 'delete' ? edit.start + edit.count + 1 : edit.start)
    const expected = this.formulas().map(([owner, formulas]) => {
      const moved = formulas.flatMap((cell): Formula[] => {
        const formula = shiftFormula(cell.formula, owner.name, sheetName, edit).replace(
          /(?:'[^']*'|\w+)!#REF!/g,
          '#REF!',
        )
        if (owner !== sheet) return [{ ...cell, formula }]
        const key = edit.axis === 'row' ? 'y' : 'x'
        const index = shiftIndex(cell[key] - 1, edit)
        return index === undefined ? [] : [{ ...cell, [key]: index + 1, formula }]
      })
      return [owner, moved] as const
    })
    resize(sheet, edit)
    this.edits++
    mend(expected)
  }

  /** Deleted lines hold more than ops can put back: sizes, labels, policies and the app's own data. */
  checkpoint(sheetName: string, edit: AxisEdit): DriverRestore {
    const sheet = sheetNamed(this.registry, sheetName)
    this.grow(sheet, edit.axis, edit.start + edit.count + 1)
    const [formulas, editsBefore] = [this.formulas(), this.edits]
    const diff: Record<string, object> = {}
    for (let line = edit.start + 1; line <= edit.start + edit.count; line++) {
      for (const point of pointsOf(sheet, edit.axis, line)) {
        const cell = sheet.getCell(point, { resolution: 'SYSTEM' })
        diff[addressOf(point)] = formulaAt(sheet, point) === undefined ? { ...cell } : { ...cell, value: null }
      }
    }
    return () => {
      const current = sheetNamed(this.registry, sheetName)
      if (this.edits === editsBefore) return
      resize(current, invertAxisEdit(edit))
      current.update({ diff, partial: false, ignoreFields: [] })
      mend(formulas)
    }
  }

  private formulas(): Formulas {
    return sheetsOf(this.registry).map((sheet) => [sheet, [...formulasOf(sheet)]] as const)
  }
}

/** Past a size limit it only logs a message. With no base line to copy, new lines start plain. */
function resize(sheet: GridSheetSheet, { kind, axis, start, count }: AxisEdit): void {
  const before = lengthOf(sheet, axis)
  if (kind === 'insert') {
    if (axis === 'row') sheet.insertRows({ y: start + 1, numRows: count, baseY: -1 })
    else sheet.insertCols({ x: start + 1, numCols: count, baseX: -1 })
  } else if (axis === 'row') sheet.removeRows({ y: start + 1, numRows: count })
  else sheet.removeCols({ x: start + 1, numCols: count })
  if (lengthOf(sheet, axis) !== before) return
  throw editRefused(`Cannot ${kind} ${count} ${axis}(s) on sheet "${sheet.name}": its limits keep it at ${before}.`)
}

/** Writes each formula that does not read as it should. */
function mend(expected: Formulas): void {
  for (const [sheet, formulas] of expected) {
    const wrong = formulas.filter((cell) => toExcel(formulaAt(sheet, cell) ?? '') !== `=${cell.formula}`)
    if (wrong.length === 0) continue
    sheet.update({ diff: Object.fromEntries(wrong.map((cell) => [addressOf(cell), { value: `=${cell.formula}` }])) })
  }
}

/** A line's header and cells. */
function pointsOf(sheet: GridSheetSheet, axis: Axis, line: number): GridSheetPoint[] {
  const length = lengthOf(sheet, axis === 'row' ? 'column' : 'row') + 1
  return Array.from({ length }, (_, i) => (axis === 'row' ? { y: line, x: i } : { y: i, x: line }))
}

function isBlank(sheet: GridSheetSheet, axis: Axis, line: number): boolean {
  return pointsOf(sheet, axis, line).every((point) => {
    const { value = null, style = {} } = sheet.getCell(point, { resolution: 'SYSTEM' }) ?? {}
    return value === null && Object.keys(style).length === 0
  })
}

function addressOf({ y, x }: GridSheetPoint): string {
  return x === 0 ? `0${y}` : y === 0 ? `${formatColumn(x - 1)}0` : formatAddress(y - 1, x - 1)
}
