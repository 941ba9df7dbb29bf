import { formatAddress, type Position } from '../grid/address.js'
import type { WorkbookActionPlan } from '../plan/types.js'
import { Explainer } from '../report/explain.js'
import { count, printable } from '../report/text.js'
import { whileApplied } from '../report/while-applied.js'
import type { WorkbookRunAdapter } from '../run/adapter-types.js'
import type { RunSettings } from '../run/options.js'
import type { WorkbookRunError, WorkbookRunResult } from '../run/result-types.js'
import { linkOf } from '../run/runtime.js'
import { failureLines } from './expectations.js'

const ERRORS_LISTED = 5

/** What was behind each failed check before the run was rolled back. */
const details = new WeakMap<WorkbookRunError, string[]>()

/** Applies a failed plan once more, to see what was behind its failed checks, and keeps that for `runFailureText`. */
export async function lookBehindChecks(
  result: WorkbookRunResult,
  plan: WorkbookActionPlan,
  adapter: WorkbookRunAdapter,
  settings: RunSettings = {},
): Promise<void> {
  if (result.status === 'done' || !result.rolledBack || !linkOf(adapter)) return
  const errors = result.errors.slice(0, ERRORS_LISTED).filter(({ check }) => check?.target)
  if (errors.length === 0) return
  await whileApplied(plan, adapter, settings, async ({ view, cellsOf }) => {
    const explainer = await Explainer.ofView(view)
    for (const error of errors) {
      const cells = error.check?.target ? await cellsOf(error.check.target) : []
      const cell = cells.length === 1 ? cells[0] : cells.find((one) => mentions(error.message, one))
      if (cell) details.set(error, failureLines({ explain: (options) => explainer.explain(cell, options) }, undefined))
    }
  })
}

/** A check on a block names the first cells that differ. */
function mentions(message: string, { row, column }: Position): boolean {
  return new RegExp(`\\b${formatAddress(row, column)}\\b(?!:[A-Z])(?<!:\\w+)`).test(message)
}

export function runFailureText(result: WorkbookRunResult): string {
  const errors = result.status === 'failed' ? result.errors : []
  const blocks = errors
    .slice(0, ERRORS_LISTED)
    .map((error) => [printable(`${error.code}: ${error.message}`), ...(details.get(error) ?? [])].join('\n'))
  const rest = errors.length - blocks.length
  return [...blocks, ...(rest > 0 ? [`… and ${count(rest, 'more error')}`] : [])].join('\n\n')
}
