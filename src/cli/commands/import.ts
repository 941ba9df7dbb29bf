import { Option, type Command } from 'commander'
import { importRecords } from '../../csv/import-csv.js'
import type { CsvDialect } from '../../csv/options.js'
import { count, printable } from '../../report/text.js'
import { destinationOf, withDestinationFlags, type DestinationFlags } from '../destination.js'
import { readBytes } from '../files.js'
import { collect, limitOf, withGuardFlags, withLimitFlag, type Register, type WorkbookFlags } from '../flags.js'
import { refusing } from '../refusal.js'
import { savedOutcome } from '../saved.js'
import { during } from '../terminal.js'
import { openWorkbookFile } from '../workbook-file.js'

interface ImportFlags extends WorkbookFlags, DestinationFlags, CsvDialect {
  readonly table: string
  readonly key?: string[]
  readonly replace?: boolean
}

export const importCommand: Register = (program, show) => {
  const command = withDestinationFlags(program.command('import <csv> <file>'))
    .description("append, update or replace a table's records from a CSV file, typed by the table's own columns")
    .requiredOption('--table <target>', "the table's name, one of its headers, or a sheet with one list")
    .option('--key <column>', 'update the records that match in this column; may be repeated', collect)
    .addOption(new Option('--replace', "leave the table with the file's records and no others").conflicts('key'))
    .addOption(new Option('--decimal <mark>', 'settles 1.234').choices(['.', ',']))
    .addOption(new Option('--date-order <order>', 'settles 03/04/2024').choices(['dmy', 'mdy', 'ymd']))
    .option('--separator <character>', 'the character between fields, or "tab"', (text) =>
      /^(tab|\\t)$/i.test(text) ? '\t' : text,
    )
    .option('--encoding <name>', 'such as windows-1250 or shift_jis')
  withGuardFlags(withLimitFlag(command)).action(
    async (csvPath: string, path: string, flags: ImportFlags, self: Command) => {
      const destination = await destinationOf(flags, path, [csvPath])
      const csv = await readBytes(csvPath)
      const file = await openWorkbookFile(path, flags)
      const { result, records } = await refusing(() =>
        during('Importing', () => importRecords(file.book.adapter, csv, flags)),
      )
      await destination.save(file)
      const summary = `Imported ${count(records, 'record')} into ${printable(flags.table)}.`
      show(savedOutcome(result, { output: destination.path, limit: limitOf(self), summary, facts: { records } }))
    },
  )
}
