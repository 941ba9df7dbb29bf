import { formatSheetCell } from '../../formula/sheet-names.js'
import { MAX_COLUMNS, type SheetArea } from '../../grid/address.js'
import { numberIn } from '../../grid/figures.js'
import { showValue } from '../../grid/values.js'
import type { WorkbookActionCommand } from '../../plan/commands/types.js'
import { refusal } from '../../run/failure.js'
import { warningAt } from '../../run/warnings.js'
import { isVisible } from '../cells/content.js'
import type { CommandContext } from '../commands/context.js'
import type { Place } from '../resolve/resolver.js'

/** Whether a command puts a number, a date or a formula into the first filled cell beside a label. */
export function writesFigureByLabel(command: WorkbookActionCommand, place: Place): boolean {
  if (!place.isBesideLabel) return false
  if (command.kind === 'writeValue') return typeof command.value === 'number'
  if (command.kind === 'writeValues') return typeof command.values[0]?.[0] === 'number'
  return command.kind === 'writeDate' || command.kind === 'writeFormula'
}

/** Text beside a label may be a unit, a note or the next label. A figure written there would reach no formula. */
export async function guardTextBesideLabel(
  { draft, warnings }: CommandContext,
  label: string,
  area: SheetArea,
): Promise<void> {
  const [cell, next] = (await draft.read({ ...area, right: MAX_COLUMNS - 1 })).filter(isVisible)
  if (cell?.column !== area.left || typeof cell.value !== 'string' || cell.formula !== undefined) return
  // A figure that is stored as text is the label's value all the same, but `$000` is a unit.
  if (numberIn(cell.value)) return
  const { sheetName, top: row, left: column } = area
  const found = `${label} leads to the text ${showValue(cell.value)} in ${formatSheetCell(sheetName, row, column)}`
  if (typeof next?.value === 'number') {
    throw refusal(
      'invalid_target',
      `${found}, which looks like a unit or a label for the number in ${formatSheetCell(sheetName, row, next.column)}. ` +
        'Give the label a column, or use findRange.',
    )
  }
  const message = `${found}, and the run replaces that text.`
  warnings.push(warningAt('text_replaced', area, message))
}
