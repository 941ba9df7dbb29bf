import { showValue } from '../../grid/values.js'
import { toExpression } from '../formulas/formula.js'
import { asRef, refShape } from '../refs/shapes.js'
import { object } from '../shapes/containers.js'
import { trimmed } from '../shapes/leaves.js'
import { optional, readAs, type ReadContext, type Shape } from '../shapes/shape.js'
import { commandShape, formatFields } from './shapes.js'
import type { WorkbookActionCommand, WorkbookChangeSummary, WorkbookWriter } from './types.js'

const formatOptions = object(formatFields, 'refuse')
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
    writeValue: (target, value) => add({ kind: 'writeValue', target, value }),
    writeValues: (target, values) => add({ kind: 'writeValues', target, values }),
    writeDate: (target, date) => add({ kind: 'writeDate', target, date }),
    format: (target, options) =>
      add({ kind: 'format', target, ...read(formatOptions, options, subjectOf('format', target)) }),
    clear: (target) => add({ kind: 'clear', target }),
    appendRows: (target, records) => add({ kind: 'appendRows', target, records }),
    deleteRows: (target) => add({ kind: 'deleteRows', target }),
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
    case 'deleteRows':
      return `Delete ${label}`
    case 'op':
      return command.message ?? `Apply ${command.op.kind}${label && ` to ${label}`}`
  }
}

function countRows({ length }: readonly unknown[]): string {
  return length === 1 ? '1 row' : `${length} rows`
}
