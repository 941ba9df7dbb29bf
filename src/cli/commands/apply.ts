import type { Command } from 'commander'
import { titleOf } from '../../report/plan-text.js'
import { checksSection, notesSection } from '../../report/preview-text.js'
import { rankOfCheck, rankOfWarning } from '../../report/review-lists.js'
import { bestOf, paragraphs, printable } from '../../report/text.js'
import type { WorkbookActionPlan } from '../../plan/types.js'
import type { WorkbookRunResult } from '../../run/result-types.js'
import { runWorkbookPlan } from '../../run/run-plan.js'
import { destinationOf, withDestinationFlags, type DestinationFlags } from '../destination.js'
import { readPlan } from '../files.js'
import { limitOf, withLimitFlag, withPlanFlags, withRunFlags, type Register, type WorkbookFlags } from '../flags.js'
import { plainFaults, type Outcome } from '../outcome.js'
import { during } from '../terminal.js'
import { openWorkbookFile } from '../workbook-file.js'

interface ApplyFlags extends WorkbookFlags, DestinationFlags {
  readonly fingerprint?: string
}

export const apply: Register = (program, show) => {
  const command = withDestinationFlags(program.command('apply <plan> <file>'))
    .description('run a plan, prove its checks and save; a failed run writes nothing')
    .option('--fingerprint <f>', 'from preview: refuse if the plan, or a cell that the preview relied on, has changed')
  withPlanFlags(withRunFlags(withLimitFlag(command))).action(
    async (planPath: string, path: string, flags: ApplyFlags, self: Command) => {
      const destination = await destinationOf(flags, path, [planPath])
      const plan = await readPlan(planPath, flags)
      const file = await openWorkbookFile(path, flags)
      const result = await during('Calculating and checking', () => runWorkbookPlan(plan, file.book.adapter, flags))
      if (result.status === 'done') await destination.save(file)
      show(outcomeOf(plan, result, destination.path, limitOf(self)))
    },
  )
}

function outcomeOf(plan: WorkbookActionPlan, result: WorkbookRunResult, output: string, limit: number): Outcome {
  const { status, warnings: allWarnings = [] } = result
  const allErrors = result.status === 'failed' ? result.errors : []
  const checks = bestOf(result.checks, limit, rankOfCheck).map(({ status, kind, message }) => ({
    status,
    kind,
    message,
  }))
  const warnings = bestOf(allWarnings, limit, rankOfWarning(allWarnings))
  const errors = plainFaults(allErrors.slice(0, limit))
  const omitted = {
    checks: result.checks.length - checks.length,
    warnings: allWarnings.length - warnings.length,
    errors: allErrors.length - errors.length,
  }
  const isDone = status === 'done'
  const { modelName, actionName } = plan
  return {
    hasFailed: !isDone,
    json: { status, modelName, actionName, ...(isDone && { output }), checks, warnings, errors, omitted },
    text: (paint) =>
      paragraphs(
        `${paint('heading', `Run of ${titleOf(plan)}`)}: ${paint(isDone ? 'good' : 'bad', status)}`,
        checksSection(checks, paint, omitted.checks),
        notesSection('Warnings', warnings, paint, omitted.warnings),
        notesSection('Errors', errors, paint, omitted.errors),
        isDone ? `Saved ${printable(output)}` : 'Nothing was written.',
      ),
  }
}
