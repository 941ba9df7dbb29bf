import { showValue } from '../grid/values.js'
import { matchPlanOps } from '../plan/commands/concrete-ops.js'
import type { CommandOf, WorkbookActionCommand } from '../plan/commands/types.js'
import { describeCommand } from '../plan/commands/writer.js'
import { formula } from '../plan/formulas/formula.js'
import { canonicalJson } from '../plan/json/canonical.js'
import type { WorkbookRef } from '../plan/refs/types.js'
import type { WorkbookActionPlan } from '../plan/types.js'
import { paragraphs, printable, section, shorten, tableLines } from './text.js'

const LONGEST_COMMAND = 400

/**
 * A plan as text for people and snapshots. It is never cut, so that any change to a command or check shows.
 *
 * @example
 * ```ts
 * import { planEdit } from 'sheetplan'
 * import { planToText } from 'sheetplan/testing'
 *
 * const plan = planEdit((workbook) => workbook.writeValue('Loan!B1', 0.05))
 * console.log(planToText(plan))
 * ```
 */
export function planToText(plan: WorkbookActionPlan): string {
  const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${printable(line)}`)
  const extraOps = matchPlanOps(plan).unaccounted.map((index) => canonicalJson(plan.ops[index]))
  const commands = plan.commands.flatMap((command) => [summaryOf(command), ...rowsOf(command).map((row) => `  ${row}`)])
  const checks = plan.checks.map(({ kind, message, target, expectation }) => {
    const terms = Object.entries(expectation ?? {}).filter(([key]) => key !== 'kind' && key !== 'inputs')
    const shown = terms.map(
      ([key, value]) => `${key} ${key === 'other' ? (value as WorkbookRef).label : canonicalJson(value)}`,
    )
    return [message, `[${[[kind, target?.label].filter(Boolean).join(' of '), ...shown].join(', ')}]`]
  })
  return `${paragraphs(
    `Plan ${titleOf(plan, Infinity)}`,
    section('Commands', indented(commands)),
    section('Further ops', indented(extraOps)),
    section('Checks', tableLines(checks)),
  )}\n`
}

/** `loan.reprice with {"rate":0.05}`. */
export function titleOf(
  { modelName, actionName, input }: Pick<WorkbookActionPlan, 'modelName' | 'actionName' | 'input'>,
  length = 160,
): string {
  return printable(
    `${modelName}.${actionName}${input === undefined ? '' : ` with ${shorten(canonicalJson(input), length)}`}`,
  )
}

/** Made from the commands themselves: the messages in a plan's `changed` are its author's word for them. */
export function commandLines(commands: readonly WorkbookActionCommand[]): string[] {
  return commands.map((command) => shorten(summaryOf(command), LONGEST_COMMAND))
}

function summaryOf(command: WorkbookActionCommand): string {
  const summary = describeCommand(command)
  switch (command.kind) {
    case 'writeValue':
      return `Write ${command.value === null ? showValue(null) : JSON.stringify(command.value)} to ${command.target.label}`
    case 'writeFormula':
      return `Write =${withLabels(command)} to ${command.target.label}`
    case 'format':
      return `${summary}: ${canonicalJson({ numberFormat: command.numberFormat, style: command.style })}`
    case 'op':
      return `${summary}: ${canonicalJson(command.op)}`
    default:
      return summary
  }
}

/** A ref that has no form in Excel's syntax stands in a formula as an opaque name. */
function withLabels({ formula: source, inputs }: CommandOf<'writeFormula'>): string {
  return inputs.reduce((text, ref) => {
    const token = formula.source(formula.ref(ref))
    return ref.kind === 'range' || ref.kind === 'name' || token.endsWith(']')
      ? text
      : text.replaceAll(token, () => `{${ref.label}}`)
  }, source)
}

function rowsOf(command: WorkbookActionCommand): string[] {
  const rows = command.kind === 'writeValues' ? command.values : command.kind === 'appendRows' ? command.records : []
  return rows.map(canonicalJson)
}
