import { serialOfIsoDate } from '../../grid/dates.js'
import { opShape } from '../ops/shapes.js'
import { stylePatch } from '../ops/style-shapes.js'
import { refList, refShape, rowsRef, tableRef } from '../refs/shapes.js'
import { list, matrix, object, record, variants } from '../shapes/containers.js'
import { formulaText, leaf, literal, nonBlank, text } from '../shapes/leaves.js'
import { nullable, optional, titled, type Shape } from '../shapes/shape.js'
import type { WorkbookActionCommand, WorkbookChangeSummary } from './types.js'

const date = leaf<string>(
  'a date from 1900 on, written as "2024-01-15" or "2024-01-15T09:30:00"',
  (value) => typeof value === 'string' && serialOfIsoDate(value, '1900') !== undefined,
  { type: 'string', pattern: '^\\d{4}-\\d\\d-\\d\\d([T ]\\d\\d:\\d\\d(:\\d\\d(\\.\\d+)?)?Z?)?$' },
)

export const formatFields = { style: optional(stylePatch), numberFormat: optional(nullable(text)) }

const target = refShape

export const commandShape: Shape<WorkbookActionCommand> = titled(
  'command',
  variants({
    writeFormula: { target, formula: formulaText, inputs: refList },
    writeValue: { target, value: literal },
    writeValues: { target, values: matrix(literal) },
    writeDate: { target, date },
    format: { target, ...formatFields },
    clear: { target },
    appendRows: { target: tableRef, records: list(record(literal)) },
    deleteRows: { target: rowsRef },
    op: { op: opShape, target: optional(target), message: optional(text) },
  }),
)

export const changeShape: Shape<WorkbookChangeSummary> = titled(
  'change',
  object({ kind: nonBlank, target: optional(target), message: text }),
)
