import type { Command } from 'commander'
import { inspectWorkbook, type InspectedCell, type WorkbookInspection } from '../../report/inspect.js'
import { labelField, valueField } from '../../report/preview-text.js'
import { count, paragraphs, placeOf, section, shorten, tableLines, type Field, type Paint } from '../../report/text.js'
import { limitOf, withLimitFlag, withOpenFlags, type Register, type WorkbookFlags } from '../flags.js'
import { during } from '../terminal.js'
import { openWorkbookFile } from '../workbook-file.js'

export const inspect: Register = (program, show) => {
  const command = program
    .command('inspect <file>')
    .description('list sheets, tables, names, and labelled inputs and outputs, each with the selector that finds it')
    .option('--sheet <name>', 'only what is on this sheet')
    .option('--find <text>', 'only what has this text in its name or label')
  withOpenFlags(withLimitFlag(command)).action(
    async (path: string, flags: WorkbookFlags & { sheet?: string; find?: string }, self: Command) => {
      const { book } = await openWorkbookFile(path, flags)
      const options = { limit: limitOf(self), sheetName: flags.sheet, find: flags.find }
      const inspection = await during('Looking for labels', () => inspectWorkbook(book.adapter, options))
      show({ json: inspection, text: (paint) => inspectionText(inspection, paint) })
    },
  )
}

function inspectionText({ sheets, tables, names, inputs, outputs, omitted }: WorkbookInspection, paint: Paint): string {
  const list = (title: string, rows: Field[][], cut = 0): string => section(title, tableLines(rows, paint), paint, cut)
  const selector = (text: string): Field => ({ text, tone: 'written' })
  const cellRow = (cell: InspectedCell): Field[] => [
    placeOf(cell),
    labelField(cell),
    valueField(cell.value, cell.text),
    selector(cell.selector),
  ]
  const sheetRows = sheets.map(({ name, range = 'empty', cells, formulas, unproven }): Field[] => [
    name,
    range,
    { text: count(cells, 'cell'), alignRight: true },
    { text: count(formulas, 'formula'), alignRight: true },
    { text: unproven > 0 ? `${unproven} unproven` : '', tone: 'warning' },
  ])
  const tableRows = tables.map((table) => [
    placeOf({ sheetName: table.sheetName, address: table.range }),
    selector(table.selector),
    shorten(table.columns.join(', '), 100),
  ])
  const nameRows = names.map(({ name, formula, text = '', selector: call }): Field[] => [
    name,
    shorten(`=${formula}`, 48),
    { text: shorten(text, 30), alignRight: true },
    selector(call),
  ])
  return paragraphs(
    list('Sheets', sheetRows),
    list('Tables', tableRows, omitted.tables),
    list('Names', nameRows, omitted.names),
    list('Inputs', inputs.map(cellRow), omitted.inputs),
    list('Outputs', outputs.map(cellRow), omitted.outputs),
    inputs.length + outputs.length + omitted.inputs + omitted.outputs === 0 && 'No labelled cells were found.',
    Object.values(omitted).some((cut) => cut > 0) &&
      'Narrow the lists with --find or --sheet, or lengthen them with --limit.',
  )
}
