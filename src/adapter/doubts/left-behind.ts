import { spansSheets } from '../../formula/mentions.js'
import { rangesOn } from '../../formula/references.js'
import { formatSheetArea } from '../../formula/sheet-names.js'
import { areasEqual, areasOverlap, heightOf, MAX_ROWS, type SheetArea } from '../../grid/address.js'
import { warningAt } from '../../run/warnings.js'
import { areaAt, areasOfCells } from '../cells/areas.js'
import type { CommandContext } from '../commands/context.js'
import { dependenciesOf } from '../dependencies/dependencies.js'
import type { Table } from '../draft/tables.js'
import { calculatedColumns, isRunning } from '../lists/calculated-columns.js'

// References that do not follow a list, in Excel either, and so come to mean something else.

const READERS_WEIGHED = 50

/**
 * Call before the cells under a list, from the top of `moved` downwards, shift. `INDIRECT`, `OFFSET` from above and a
 * reference over several sheets go on reading the same address. Only a driver knows where the first two lead.
 */
export async function warnOfFixedReaders({ draft, warnings }: CommandContext, moved: SheetArea): Promise<void> {
  const { dependencies } = draft.driver
  const below = draft.origin({ ...moved, bottom: MAX_ROWS - 1 })
  if (!dependencies || !below) return
  const isBelow = (area: SheetArea): boolean =>
    area.sheetName === below.sheetName && area.top >= below.top && areasOverlap(area, below)
  const filled = areasOfCells(
    (await draft.original.read(below)).map((cell) => ({ ...cell, sheetName: below.sheetName })),
  )
  const readers =
    filled.length > 0 ? (await dependencies.dependentsOf(filled, 'direct')).filter((area) => !isBelow(area)) : []
  for (const reader of readers.slice(0, READERS_WEIGHED)) {
    const at = areaAt(reader.sheetName, reader.top, reader.left)
    const formula = (await draft.original.read(at))[0]?.formula ?? ''
    const isFixed = /\bINDIRECT\(/i.test(formula) || spansSheets(formula)
    if (!isFixed && !/\bOFFSET\(/i.test(formula)) continue
    const reads = await dependencies.precedentsOf([at], 'direct')
    // An `OFFSET` that starts among the moving cells moves with them.
    if (!isFixed && !reads.some((area) => area.sheetName === below.sheetName && area.top < below.top)) continue
    const written = rangesOn(formula, at.sheetName, below.sheetName)
    for (const read of reads.filter(isBelow)) {
      if (written.some((range) => areasEqual(range, read)) || (await draft.original.read(read)).length === 0) continue
      const message = `${formatSheetArea(at)} goes on reading ${formatSheetArea(read)}, though those cells move. Correct its formula.`
      warnings.push(warningAt('reference_lost', at, message))
    }
  }
}

/** Call before records are added. A formula that reads a running balance in the last record means the latest one. */
export async function warnOfClosingBalances(
  { draft, warnings }: CommandContext,
  table: Table,
  records: SheetArea,
): Promise<void> {
  if (heightOf(records) < 2) return
  for (const [i, template] of (await calculatedColumns(draft, table, records)).entries()) {
    const column = records.left + i
    const isBalance = template && isRunning(template, { ...records, left: column, right: column })
    const last = isBalance && draft.origin(areaAt(records.sheetName, records.bottom, column))
    if (!last) continue
    const list = draft.origin(table.area) ?? table.area
    const readers = await dependenciesOf(draft.original).dependentsOf([last], 'direct')
    for (const { sheetName, top, left } of readers.slice(0, READERS_WEIGHED)) {
      const at = areaAt(sheetName, top, left)
      const isInList = sheetName === list.sheetName && top >= list.top && top <= list.bottom
      const formula = isInList ? '' : ((await draft.original.read(at))[0]?.formula ?? '')
      if (!rangesOn(formula, sheetName, last.sheetName).some((range) => areasEqual(range, last))) continue
      const message = `${formatSheetArea(at)} reads the balance in ${formatSheetArea(last)}, which is no longer the last. Point it at the new last row.`
      warnings.push(warningAt('range_not_extended', at, message))
    }
  }
}
