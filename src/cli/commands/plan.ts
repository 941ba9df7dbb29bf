import type { WorkbookActionInput } from '../../plan/input/types.js'
import { serializePlan } from '../../plan/json/plan-json.js'
import { planWorkbookAction } from '../../plan/models/plan-action.js'
import { verifyPlan } from '../../plan/verify/verify-plan.js'
import { titleOf } from '../../report/plan-text.js'
import { count, printable } from '../../report/text.js'
import { readJsonFlag, refuseToOverwrite, writeOutput } from '../files.js'
import { withPlanFlags, type Register, type WorkbookFlags } from '../flags.js'
import { loadModel } from '../modules.js'
import { badUsage, failed, type Outcome } from '../outcome.js'
import { printableLines } from '../terminal.js'

type PlanFlags = WorkbookFlags & { readonly input?: string; readonly output?: string }

export const plan: Register = (program, show) => {
  const command = program
    .command('plan <model> <action>')
    .description("write an action's plan as JSON")
    .option('--input <json>', "the action's input; @file reads a file, and @- the standard input")
    .option('-o, --output <plan>', 'the file to write (default: the standard output)')
  withPlanFlags(command).action(async (path: string, actionName: string, flags: PlanFlags) =>
    show(await writePlan(path, actionName, flags)),
  )
}

async function writePlan(path: string, actionName: string, flags: PlanFlags): Promise<Outcome> {
  const { output } = flags
  if (output !== undefined) {
    if (/\.xls[xm]$/i.test(output)) throw badUsage(`A plan is JSON, but ${output} names a workbook.`)
    await refuseToOverwrite(output, [path, ...(flags.input?.startsWith('@') ? [flags.input.slice(1)] : [])])
  }
  const input = flags.input === undefined ? undefined : await readJsonFlag('--input', flags.input, flags)
  const planning = planWorkbookAction(await loadModel(path), actionName, input as WorkbookActionInput, flags)
  if (planning.status === 'failed') return failed('The action could not be planned.', planning.errors)
  const { issues } = verifyPlan(planning.plan, flags)
  if (issues.length > 0) return failed('The plan is invalid, and was not written.', issues)

  const json = serializePlan(planning.plan, flags)
  if (output === undefined) return { json, text: () => printableLines(json) }
  await writeOutput(output, `${json}\n`)
  const { modelName, commands, checks } = planning.plan
  const size = `${count(commands.length, 'command')}, ${count(checks.length, 'check')}`
  return {
    json: { status: 'planned', modelName, actionName, commands: commands.length, checks: checks.length, output },
    text: (paint) => `${paint('good', 'Planned')} ${titleOf(planning.plan)}: ${size}.\nWrote ${printable(output)}`,
  }
}
