import { isDateInput, isLiteral, showValue } from '../../grid/values.js'
import { toExpression } from '../formulas/formula.js'
import { asRef, refShape } from '../refs/shapes.js'
import { json, object } from '../shapes/containers.js'
import { valueInput } from '../shapes/dates.js'
import { trimmed } from '../shapes/leaves.js'
import { optional, readAs, type ReadContext, type Shape } from '../shapes/shape.js'
import { commandShape, copyFields, formatFields } from './shapes.js'
import type { WorkbookActionCommand, WorkbookChangeSummary, WorkbookWriter } from './types.js'

const formatOptions = object(formatFields, 'refuse')
const copyOptions = object(copyFields, 'refuse')
const upsertOptions = object({ key: json }, 'refuse')
const writtenValue = object({ value: valueInput })
const opOptions = object({ target: optional(refShape), message: optional(trimmed) })

/** The methods that an action writes with. Each passes its command, checked and frozen, to `record`. */
export function createWriter(context: ReadContext, record: (command: WorkbookActionCommand) => void): WorkbookWriter {
  const read = <T>(shape: Shape<T>, value: unknown, subject: string): T =>
    readAs(shape, value, 'invalid_command', subject, context)

  const add = (command: { kind: WorkbookActionCommand['kind']; target?: unknown; [field: string]: unknown }): void =>
    record(read(commandShape, command, subjectOf(command.kind, command.target)))

  return {
    writeFormula(target, operand) {
      const { source, inputs } = toExpression(operand, subjectOf('writeFormula', target), context)
      add({ kind: 'writeFormula', target, formula: source, inputs })
    },
    writeValue(target, value) {
      const checked = isLiteral(value) ? value : read(writtenValue, { value }, subjectOf('writeValue', target)).value
      add(isDateInput(checked) ? { kind: 'writeDate', target, ...checked } : { kind: 'writeValue', target, value })
    },
    writeValues: (target, values) => add({ kind: 'writeValues', target, values }),
    writeDate: (target, date) => add({ kind: 'writeDate', target, date }),
    format: (target, options) =>
      add({ kind: 'format', target, ...read(formatOptions, options, subjectOf('format', target)) }),
    clear: (target) => add({ kind: 'clear', target }),
    appendRows: (target, records) => add({ kind: 'appendRows', target, records }),
    replaceRows: (target, records) => add({ kind: 'replaceRows', target, records }),
    upsertRows(target, records, options) {
      const { key } = read(upsertOptions, options, `The options of ${subjectOf('upsertRows', target)}`)
      add({ kind: 'upsertRows', target, records, key: typeof key === 'string' ? [key] : key })
    },
    deleteRows: (target) => add({ kind: 'deleteRows', target }),
    sortRows: (target, by) => add({ kind: 'sortRows', target, by }),
    appendColumn: (target, header) => add({ kind: 'appendColumn', target, header }),
    copyRange: (source, target, options = {}) =>
      add({ kind: 'copyRange', target, source, ...read(copyOptions, options, subjectOf('copyRange', target)) }),
    copySheet: (sheetName, newName) => add({ kind: 'copySheet', sheetName, newName }),
    addOp: (op, options = {}) => add({ kind: 'op', op, ...read(opOptions, options, 'addOp') }),
  }
}

function subjectOf(kind: string, target: unknown): string {
  const method = kind === 'op' ? 'addOp' : kind
  const ref = asRef(target)
  return ref ? `${method} on ${ref.label}` : method
}

export function changeOf(command: WorkbookActionCommand): WorkbookChangeSummary {
  const { kind, target } = command
  const message = describeCommand(command)
  return Object.freeze(target ? { kind, target, message } : { kind, message })
}

/** What a command does, in words. */
export function describeCommand(command: WorkbookActionCommand): string {
  const label = command.target?.label ?? ''
  switch (command.kind) {
    case 'writeFormula':
      return `Write a formula to ${label}`
    case 'writeValue':
      return `Write ${showValue(command.value)} to ${label}`
    case 'writeValues':
      return `Write ${countRows(command.values)} of values to ${label}`
    case 'writeDate':
      return `Write the date ${command.date} to ${label}`
    case 'format':
      return `Format ${label}`
    case 'clear':
      return `Clear ${label}`
    case 'appendRows':
      return `Append ${countRows(command.records)} to ${label}`
    case 'replaceRows':
      return `Replace the rows of ${label} with ${countRows(command.records)}`
    case 'upsertRows':
      return `Update or append ${countRows(command.records)} in ${label}, by ${command.key.join(', ')}`
    case 'sortRows':
      return `Sort ${label} by ${command.by.map(({ column, direction = 'asc' }) => `${column} ${direction}`).join(', ')}`
    case 'appendColumn':
      return `Append the column ${showValue(command.header)} to ${label}`
    case 'copyRange':
      return `Copy ${(command.what ?? 'all') === 'all' ? '' : `the ${command.what ?? ''} of `}${command.source.label} to ${label}`
    case 'copySheet':
      return `Copy the sheet ${command.sheetName} as ${command.newName}`
    case 'deleteRows':
      return `Delete ${label}`
    case 'op':
      return command.message ?? `Apply ${command.op.kind}${label && ` to ${label}`}`
  }
}

function countRows({ length }: readonly unknown[]): string {
  return length === 1 ? '1 row' : `${length} rows`
}
