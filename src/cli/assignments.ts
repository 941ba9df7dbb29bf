import { accessOf } from '../adapter/access.js'
import { formatSheetArea } from '../formula/sheet-names.js'
import type { SheetArea } from '../grid/address.js'
import { SheetplanError } from '../grid/errors.js'
import { showValue, type CellFormula, type ValueInput } from '../grid/values.js'
import { refOfTarget } from '../plan/refs/selectors.js'
import type { Workbook } from '../workbook/workbook.js'
import { badUsage } from './outcome.js'
import { readTypedValue } from './typed-value.js'

/** One `<target>=<value>` of the command line. */
export interface Assignment {
  readonly target: string
  /** The cells that the target means, as an address. */
  readonly place: string
  readonly value: ValueInput | CellFormula
}

interface Split {
  readonly target: string
  readonly typed: string
  readonly areas: readonly SheetArea[]
}

export async function readAssignments(book: Workbook, args: readonly string[]): Promise<Assignment[]> {
  const assignments: Assignment[] = []
  for (const argument of args) {
    const { target, typed, areas } = await split(book, argument)
    const place = areas.map((area) => formatSheetArea(area)).join(', ')
    if (assignments.some((earlier) => earlier.place === place)) throw badUsage(`${place} is set twice. Set it once.`)
    const corners = areas.slice(0, 1).map((area) => ({ ...area, bottom: area.top, right: area.left }))
    const [formats] = await accessOf(book.adapter).readFormats(corners)
    assignments.push({ target, place, value: readTypedValue(typed, target, formats?.[0]?.numberFormat ?? null) })
  }
  return assignments
}

export function settingsFrom(assignments: readonly Assignment[]): Record<string, Assignment['value']> {
  return Object.fromEntries(assignments.map(({ target, value }) => [target, value]))
}

/** Labels, sheet names and values may all hold `=`, so the workbook decides which sign ends the target. */
async function split(book: Workbook, argument: string): Promise<Split> {
  const signs = [...argument.matchAll(/(?<=\S\s*)=/g)].map(({ index }) => index)
  if (signs.length === 0) throw badUsage(`Expected <target>=<value>, such as Rate=5%, but got ${showValue(argument)}.`)
  const found: Split[] = []
  const faults: SheetplanError[] = []
  for (const at of signs) {
    const [target, typed] = [argument.slice(0, at).trim(), argument.slice(at + 1)]
    // The second sign of `Total==B1*2` starts the formula.
    if (found.at(-1)?.typed.startsWith('=')) break
    try {
      const [reading] = await accessOf(book.adapter).readRefs([refOfTarget(target)])
      found.push({ target, typed, areas: reading?.areas ?? [] })
    } catch (thrown) {
      if (!(thrown instanceof SheetplanError) || thrown.code === 'ambiguous_ref') throw thrown
      faults.push(thrown)
    }
  }
  const [only, rival] = found
  if (!only) throw faults[0] as SheetplanError
  if (!rival) return only
  throw new SheetplanError(
    'ambiguous_ref',
    `${showValue(argument)} may set ${showValue(only.target)} or ${showValue(rival.target)}. Give the cell's address.`,
  )
}
