import { opShape } from '../ops/shapes.js'
import { stylePatch } from '../ops/style-shapes.js'
import { refList, refShape, rowsRef, tableRef } from '../refs/shapes.js'
import { list, matrix, nonEmpty, object, record, variants } from '../shapes/containers.js'
import { dateInput, isoDate, valueInput } from '../shapes/dates.js'
import { formulaText, leaf, literal, nonBlank, oneOf, text, trimmed } from '../shapes/leaves.js'
import { nullable, objectOr, optional, titled, type Shape } from '../shapes/shape.js'
import type { WorkbookActionCommand, WorkbookChangeSummary } from './types.js'

export const formatFields = { style: optional(stylePatch), numberFormat: optional(nullable(text)) }

export const copyFields = { what: optional(oneOf('all', 'values', 'formulas', 'formats')) }

const target = refShape
const records = list(record(valueInput))
const sortKey = object({ column: trimmed, direction: optional(oneOf('asc', 'desc')) }, 'refuse')
const header = objectOr(
  dateInput,
  leaf<string | number>(
    'a text that is not blank, a number or a date',
    (value) => (typeof value === 'string' ? value.trim() !== '' : Number.isFinite(value)),
    { type: ['string', 'number'], pattern: '\\S' },
  ),
)

export const commandShape: Shape<WorkbookActionCommand> = titled(
  'command',
  variants({
    writeFormula: { target, formula: formulaText, inputs: refList },
    writeValue: { target, value: literal },
    writeValues: { target, values: matrix(valueInput) },
    writeDate: { target, date: isoDate },
    format: { target, ...formatFields },
    clear: { target },
    appendRows: { target: tableRef, records },
    replaceRows: { target: tableRef, records },
    upsertRows: { target: tableRef, records, key: nonEmpty(trimmed, 'header') },
    deleteRows: { target: rowsRef },
    sortRows: { target: tableRef, by: nonEmpty(sortKey, 'column') },
    appendColumn: { target: tableRef, header },
    copyRange: { target, source: refShape, ...copyFields },
    copySheet: { sheetName: nonBlank, newName: nonBlank },
    op: { op: opShape, target: optional(target), message: optional(text) },
  }),
)

export const changeShape: Shape<WorkbookChangeSummary> = titled(
  'change',
  object({ kind: nonBlank, target: optional(target), message: text }),
)

/** The refs that a command reads, besides its target. */
export function sourcesOf<Ref>(command: WorkbookActionCommand<Ref>): readonly Ref[] {
  return command.kind === 'writeFormula' ? command.inputs : command.kind === 'copyRange' ? [command.source] : []
}
