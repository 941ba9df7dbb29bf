import type { SheetArea } from '../../grid/address.js'
import { formatSheetCell } from '../../formula/sheet-names.js'
import { isCellError } from '../../grid/values.js'
import { refusal } from '../../run/failure.js'
import type { Snapshot } from '../cells/snapshot.js'

const MOST_NAMED = 20

/** Some engines take a circular formula and show `#CYCLE!`. The run fails there as it does on the others. */
export async function refuseCycles(written: readonly SheetArea[], cells: Snapshot): Promise<void> {
  await cells.load(written)
  const circular = written.flatMap((area) =>
    cells
      .within(area)
      .filter(({ value }) => isCellError(value) && value.error === '#CYCLE!')
      .map(({ row, column }) => formatSheetCell(area.sheetName, row, column)),
  )
  if (circular.length === 0) return
  const named = circular.slice(0, MOST_NAMED).join(', ') + (circular.length > MOST_NAMED ? ', …' : '')
  throw refusal('circular_reference', `These formulas form a cycle, or read one: ${named}.`)
}
