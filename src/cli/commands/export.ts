import type { Command } from 'commander'
import { exportCsv, readProvenTable } from '../../csv/export-csv.js'
import { withAcceptFlag, withOpenFlags, type Register, type WorkbookFlags } from '../flags.js'
import { refusing } from '../refusal.js'
import { printableLines } from '../terminal.js'
import { openWorkbookFile } from '../workbook-file.js'

export const exportCommand: Register = (program, show) => {
  const command = program
    .command('export <file> <target>')
    .description("print a table's records as CSV, or as objects with --json")
  withOpenFlags(withAcceptFlag(command)).action(
    async (path: string, target: string, flags: WorkbookFlags, self: Command) => {
      const { book } = await openWorkbookFile(path, flags)
      const { accept } = flags
      await refusing(async () => {
        if (self.optsWithGlobals<{ json?: boolean }>().json) {
          await readProvenTable(book.adapter, target, accept)
          show({ json: await book.records(target, { accept }), text: () => '' })
          return
        }
        const csv = await exportCsv(book.adapter, target, { accept })
        // Escapes keep a terminal safe, but in a file or a pipe they would change the data.
        process.stdout.write(process.stdout.isTTY ? printableLines(csv) : csv)
      })
    },
  )
}
