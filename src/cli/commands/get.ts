import { accessOf } from '../../adapter/access.js'
import { momentOf } from '../../csv/write.js'
import { isCellError, isUnproven, type CellValue } from '../../grid/values.js'
import { refOfTarget } from '../../plan/refs/selectors.js'
import { printable } from '../../report/text.js'
import type { Reading } from '../../run/result-types.js'
import type { Workbook } from '../../workbook/workbook.js'
import { readAssignments, settingsFrom } from '../assignments.js'
import { collect, withGuardFlags, type Register, type WorkbookFlags } from '../flags.js'
import { refusing } from '../refusal.js'
import { during } from '../terminal.js'
import { openWorkbookFile } from '../workbook-file.js'

export const get: Register = (program, show) => {
  const command = program
    .command('get <file> <target...>')
    .description('print the values of cells, by address, name, table or label')
    .option('--set <target=value>', 'answer as if an input had this value; may be repeated', collect)
  withGuardFlags(command).action(async (path: string, targets: string[], flags: WorkbookFlags & { set?: string[] }) => {
    const { book } = await openWorkbookFile(path, flags)
    await refusing(async () => {
      const set = settingsFrom(await readAssignments(book, flags.set ?? []))
      const values = await during('Calculating', () => book.evaluate({ set, get: targets }, flags))
      const lines: string[] = []
      for (const target of targets) {
        const reading = values[target] ?? null
        const text = await textOf(book, target, reading)
        lines.push(targets.length === 1 ? text : printable(target) + (Array.isArray(reading) ? '\n' : '\t') + text)
      }
      const hasFailed = Object.values(values).flat(2).some(isUnproven)
      show({ hasFailed, json: { values }, text: () => lines.join('\n') })
    })
  })
}

/** Scripts read this, so no format rounds a number. */
async function textOf(book: Workbook, target: string, reading: Reading): Promise<string> {
  const access = accessOf(book.adapter)
  const rows = (Array.isArray(reading) ? reading : [[reading]]) as readonly (readonly CellValue[])[]
  const [found] = await access.readRefs([refOfTarget(target)])
  const formats = (await access.readFormats(found?.areas ?? [])).flat()
  const { dateSystem = '1900' } = await access.describe()
  // Other inputs may have given a spill another size, and then the formats do not line up.
  const isAligned = formats.length === rows.flat().length
  const cellText = (value: CellValue, at: number): string => {
    if (typeof value === 'number')
      return momentOf(value, (isAligned ? formats[at]?.numberFormat : null) ?? null, dateSystem) ?? String(value)
    if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE'
    return printable(isCellError(value) ? value.error : (value ?? ''))
  }
  return rows.map((row, i) => row.map((value, j) => cellText(value, i * row.length + j)).join('\t')).join('\n')
}
