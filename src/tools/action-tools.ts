import type { WorkbookActionInput } from '../plan/input/types.js'
import { actionOf } from '../plan/models/define-model.js'
import { planWorkbookAction } from '../plan/models/plan-action.js'
import type { WorkbookModel } from '../plan/models/types.js'
import type { WorkbookActionPlan } from '../plan/types.js'
import type { WorkbookRunAdapter } from '../run/adapter-types.js'
import { attemptPlan, type Attempt } from '../run/attempt.js'
import { namedRefsOf, type NamedRefs } from '../run/named-refs.js'
import type { RunSettings, WorkbookRunOptions } from '../run/options.js'
import { linkOf } from '../run/runtime.js'
import { actionInputOf } from './action-input.js'
import { listChanges, mayMoveCells, nameCells } from './changes.js'
import { failure } from './failures.js'
import type { ActionNames } from './names.js'
import { readNamed } from './read-named.js'
import type { ToolDefinition, WorkbookToolResult } from './types.js'

interface Call {
  readonly plan: WorkbookActionPlan
  readonly refs: NamedRefs
  readonly adapter: WorkbookRunAdapter
  readonly options: WorkbookRunOptions
}

/** The tool that previews an action, and the one that runs it. */
export function actionTools(
  model: WorkbookModel,
  names: ActionNames,
  settings: RunSettings,
): { preview: ToolDefinition; run: ToolDefinition } {
  const { description = '', input } = actionOf(model, names.action) ?? {}
  const { schema, inputOf } = actionInputOf(input)
  const subject = `the action ${JSON.stringify(names.action)} of the workbook model "${model.name}"`
  const tool = (
    perform: (call: Call) => Promise<WorkbookToolResult>,
  ): Pick<ToolDefinition, 'inputSchema' | 'call'> => ({
    inputSchema: schema,
    async call(adapter, args, signal) {
      const planning = planWorkbookAction(model, names.action, inputOf(args) as WorkbookActionInput, settings)
      if (planning.status === 'failed') return failure(planning.errors)
      return perform({ plan: planning.plan, refs: namedRefsOf(model), adapter, options: { ...settings, signal } })
    },
  })
  return {
    preview: {
      ...tool(preview),
      name: names.preview,
      description:
        `Shows what ${subject} would change and whether its checks would pass. Changes nothing. ${description}`.trim(),
      readOnly: true,
      whenCut: 'The status covers the whole action.',
    },
    run: {
      ...tool((call) => (linkOf(call.adapter) ? run(call) : runHandWritten(call))),
      name: names.run,
      description: `Runs ${subject}, and keeps the change only if every check passes. ${description}`.trim(),
      readOnly: false,
      whenCut: 'The status covers the whole action: do not run it again to see more.',
    },
  }
}

async function preview({ plan, refs, adapter, options }: Call): Promise<WorkbookToolResult> {
  const attempt = await attemptPlan(plan, adapter, options, 'preview')
  const names = mayMoveCells(plan) ? new Map<string, string>() : await nameCells(refs, adapter)
  return { ...resultOf(attempt, 'ready'), ...(attempt.effects && listChanges(attempt.effects, names)) }
}

async function run({ plan, refs, adapter, options }: Call): Promise<WorkbookToolResult> {
  const attempt = await attemptPlan(plan, adapter, options, 'listedRun')
  const result = resultOf(attempt, 'done')
  if (result.status === 'failed' || !attempt.effects) return result
  return { ...result, ...listChanges(attempt.effects, await nameCells(refs, adapter)) }
}

/** A hand-written adapter cannot list cells, so the model's own values are read on both sides of the run. */
async function runHandWritten({ plan, refs, adapter, options }: Call): Promise<WorkbookToolResult> {
  const before = await readNamed(refs, adapter)
  const result = resultOf(await attemptPlan(plan, adapter, options, 'run'), 'done')
  if (result.status === 'failed') return result
  const { values } = await readNamed(refs, adapter)
  const cells = [...values].map(([name, after]) => ({ name, before: before.values.get(name), after }))
  return { ...result, cells: cells.filter((cell) => JSON.stringify(cell.before) !== JSON.stringify(cell.after)) }
}

function resultOf(
  { errors, checks, warnings = [], rolledBack }: Attempt,
  status: 'done' | 'ready',
): WorkbookToolResult {
  const brief = checks.map((check) => ({ status: check.status, message: check.message }))
  return {
    ...(errors.length > 0 ? failure(errors, rolledBack) : { status }),
    checks: brief.sort((a, b) => Number(a.status === 'passed') - Number(b.status === 'passed')),
    ...(warnings.length > 0 && {
      warnings: warnings.map(({ code, severity, message }) => ({ code, severity, message })),
    }),
  }
}
