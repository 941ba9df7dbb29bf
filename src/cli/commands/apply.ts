import { basename, extname } from 'node:path'
import type { Command } from 'commander'
import { titleOf } from '../../report/plan-text.js'
import { checksSection, notesSection } from '../../report/preview-text.js'
import { rankOfCheck, rankOfWarning } from '../../report/review-lists.js'
import { bestOf, paragraphs, printable } from '../../report/text.js'
import type { WorkbookActionPlan } from '../../plan/types.js'
import type { WorkbookRunResult } from '../../run/result-types.js'
import { runWorkbookPlan } from '../../run/run-plan.js'
import { readPlan, refuseToOverwrite, stampOf, writeOutput } from '../files.js'
import { limitOf, withLimitFlag, withPlanFlags, withRunFlags, type Register, type WorkbookFlags } from '../flags.js'
import { badUsage, plainFaults, type Outcome } from '../outcome.js'
import { during } from '../terminal.js'
import { fileChanged, openWorkbookFile } from '../workbook-file.js'

interface ApplyFlags extends WorkbookFlags {
  readonly output?: string
  readonly inPlace?: boolean
  readonly fingerprint?: string
}

export const apply: Register = (program, show) => {
  const command = program
    .command('apply <plan> <file>')
    .description('run a plan, prove its checks and save; a failed run writes nothing')
    .option('-o, --output <out>', 'the file to write')
    .option('--in-place', 'replace the file itself')
    .option('--fingerprint <f>', 'from preview: refuse if the plan, or a cell that the preview relied on, has changed')
  withPlanFlags(withRunFlags(withLimitFlag(command))).action(
    async (planPath: string, path: string, flags: ApplyFlags, self: Command) => {
      const { output, inPlace = false } = flags
      if (inPlace === (output !== undefined)) throw badUsage('Give either -o <out> or --in-place.')
      const write = output === undefined ? undefined : await writerOf(output, planPath, path)
      const plan = await readPlan(planPath, flags)
      const { book, replace } = await openWorkbookFile(path, flags)
      const result = await during('Calculating and checking', () => runWorkbookPlan(plan, book.adapter, flags))
      const target = output ?? path
      if (result.status === 'done')
        await during(`Saving ${basename(target)}`, async () => (write ?? replace)(await book.save()))
      show(outcomeOf(plan, result, target, limitOf(self)))
    },
  )
}

/** Refuses a bad `-o` before any work is done. */
async function writerOf(output: string, planPath: string, path: string): Promise<(bytes: Uint8Array) => Promise<void>> {
  await refuseToOverwrite(output, [planPath])
  await refuseToOverwrite(output, [path], ' To replace it, use --in-place.')
  const [from = '', to = ''] = [path, output].map((name) => extname(name).toLowerCase())
  if (from !== to && /^\.xl[st][xm]$/.test(from) && /^\.(xl.*|ods|csv|pdf)$/.test(to)) {
    throw badUsage(`A workbook is saved as the kind that it was, so ${output} must end in ${from}.`)
  }
  const stamp = await stampOf(output)
  return async (bytes) => {
    if ((await stampOf(output)) !== stamp) throw fileChanged(output)
    await writeOutput(output, bytes)
  }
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
