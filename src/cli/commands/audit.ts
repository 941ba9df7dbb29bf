import type { Command } from 'commander'
import { auditLines, auditWorkbook } from '../../report/audit.js'
import { limitOf, withLimitFlag, withOpenFlags, type Register, type WorkbookFlags } from '../flags.js'
import { during } from '../terminal.js'
import { openWorkbookFile } from '../workbook-file.js'

export const audit: Register = (program, show) => {
  const command = program
    .command('audit <file>')
    .description(
      'list error cells, and results on which the calculator and the file disagree; exits 1 if there are any',
    )
  withOpenFlags(withLimitFlag(command)).action(async (path: string, flags: WorkbookFlags, self: Command) => {
    const { book } = await openWorkbookFile(path, flags)
    const report = await during('Calculating every formula', () => auditWorkbook(book, limitOf(self)))
    show({ hasFailed: report.status === 'failed', json: report, text: (paint) => auditLines(report, paint) })
  })
}
