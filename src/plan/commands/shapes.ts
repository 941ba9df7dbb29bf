import { opShape } from '../ops/shapes.js'
import { stylePatch } from '../ops/style-shapes.js'
import { refList, refShape, rowsRef, tableRef } from '../refs/shapes.js'
import { list, matrix, object, record, variants } from '../shapes/containers.js'
import { isoDate } from '../shapes/dates.js'
import { formulaText, literal, nonBlank, text } from '../shapes/leaves.js'
import { nullable, optional, titled, type Shape } from '../shapes/shape.js'
import type { WorkbookActionCommand, WorkbookChangeSummary } from './types.js'

export const formatFields = { style: optional(stylePatch), numberFormat: optional(nullable(text)) }

const target = refShape

export const commandShape: Shape<WorkbookActionCommand> = titled(
  'command',
  variants({
    writeFormula: { target, formula: formulaText, inputs: refList },
    writeValue: { target, value: literal },
    writeValues: { target, values: matrix(literal) },
    writeDate: { target, date: isoDate },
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
