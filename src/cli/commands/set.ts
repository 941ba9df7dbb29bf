import type { Command } from 'commander'
import { isDateInput, showValue } from '../../grid/values.js'
import { shorten, tableLines } from '../../report/text.js'
import { readAssignments, settingsFrom, type Assignment } from '../assignments.js'
import { destinationOf, withDestinationFlags, type DestinationFlags } from '../destination.js'
import { limitOf, withGuardFlags, withLimitFlag, type Register, type WorkbookFlags } from '../flags.js'
import { refusing } from '../refusal.js'
import { savedOutcome } from '../saved.js'
import { during } from '../terminal.js'
import { openWorkbookFile } from '../workbook-file.js'

export const set: Register = (program, show) => {
  const command = withDestinationFlags(program.command('set <file> <target=value...>')).description(
    "write values as you would type them (5%, 2024-01-15, =B1*2, '007) and save; a doubt fails the edit",
  )
  withGuardFlags(withLimitFlag(command)).action(
    async (path: string, args: string[], flags: WorkbookFlags & DestinationFlags, self: Command) => {
      const destination = await destinationOf(flags, path)
      const file = await openWorkbookFile(path, flags)
      const assignments = await refusing(() => readAssignments(file.book, args))
      const result = await refusing(() => during('Calculating', () => file.book.set(settingsFrom(assignments), flags)))
      await destination.save(file)
      const summary = ['Set', ...tableLines(assignments.map(rowOf))].join('\n')
      show(savedOutcome(result, { output: destination.path, limit: limitOf(self), summary }))
    },
  )
}

/** Shows how the target and the value were understood. */
function rowOf({ target, place, value }: Assignment): string[] {
  const isLiteral = value === null || typeof value !== 'object'
  const shown = isLiteral ? showValue(value) : isDateInput(value) ? value.date : `=${value.formula}`
  return [place, target === place ? '' : target, shorten(shown, 120)]
}
