import { SheetplanError } from '../grid/errors.js'
import type { WorkbookActionInput } from '../plan/input/types.js'
import { actionOf, defineModel, describeModel } from '../plan/models/define-model.js'
import { planWorkbookAction } from '../plan/models/plan-action.js'
import type { WorkbookModel } from '../plan/models/types.js'
import { selectors } from '../plan/refs/selectors.js'
import type { WorkbookActionPlan } from '../plan/types.js'
import type { WorkbookRunAdapter } from '../run/adapter-types.js'
import { evaluateModel } from '../run/evaluate-model.js'
import { settingsOf, type RunSettings, type WorkbookRunOptions } from '../run/options.js'
import { readWorkbook } from '../run/read-workbook.js'
import type { WorkbookRunError } from '../run/result-types.js'
import { previewWorkbookPlan, runWorkbookPlan } from '../run/run-plan.js'
import { StoredWorkbook, type StoredWorkbookOptions } from '../stores/stored-workbook.js'
import { etagOf, isKnownTo, requireConditions } from './conditions.js'
import { downloadHeaders } from './download.js'
import { Refusal, respond, respondWithJson, statusOf } from './responses.js'

interface Outcome {
  readonly status: string
  readonly errors?: readonly WorkbookRunError[]
}

/** The answer to each route, for a request that is authorized. */
export class Endpoints {
  readonly #model: WorkbookModel
  readonly #stored: StoredWorkbook
  readonly #settings: RunSettings

  constructor(options: StoredWorkbookOptions & RunSettings & { readonly model: WorkbookModel }) {
    this.#model = defineModel(options.model)
    this.#stored = new StoredWorkbook(options)
    this.#settings = settingsOf(options)
  }

  model(): Response {
    return respondWithJson(200, describeModel(this.#model))
  }

  async values(request: Request): Promise<Response> {
    const refs = this.#model.find(selectors)
    const { outcome } = await this.#stored.read(async (adapter, version) => ({
      status: 'read',
      response:
        unlessModified(request, version) ??
        respondWithJson(200, await readWorkbook(refs, adapter).catch(refuseRead), { etag: etagOf(version) }),
    }))
    return outcome.response
  }

  async evaluate(request: Request, question: unknown): Promise<Response> {
    const { outcome, version } = await this.#stored.read(async (adapter, current) => {
      requireConditions(request, current)
      const options = { ...this.#settings, signal: request.signal }
      return evaluateModel(this.#model, adapter, question, options).then(
        (values) => ({ status: 'done', values, errors: undefined }),
        (thrown: unknown) => {
          if (!(thrown instanceof SheetplanError)) throw thrown
          return {
            status: 'failed',
            errors: (thrown.result?.errors ?? [thrown]).map(({ code, message }) => ({ code, message })),
          }
        },
      )
    })
    return respondWithJson(statusOf(outcome.errors ?? []), outcome, { etag: etagOf(version) })
  }

  async workbook(request: Request): Promise<Response> {
    const { bytes, version } = await this.#stored.load()
    return (
      unlessModified(request, version) ??
      respond(200, bytes, { ...downloadHeaders(this.#model.name, bytes), etag: etagOf(version) })
    )
  }

  async action(
    request: Request,
    { kind, actionName }: { readonly kind: 'run' | 'preview'; readonly actionName: string },
    readInput: () => Promise<WorkbookActionInput | undefined>,
  ): Promise<Response> {
    const input = actionOf(this.#model, actionName) && (await readInput())
    const planning = planWorkbookAction(this.#model, actionName, input, this.#settings)
    if (planning.status === 'failed') {
      const { status, errors, checks } = planning
      return respondWithJson(statusOf(errors), { status, errors, checks })
    }
    const { signal } = request
    const fingerprint = new URL(request.url).searchParams.get('fingerprint') ?? undefined
    const task = (adapter: WorkbookRunAdapter, version: string): Promise<Outcome> => {
      // Asked on every attempt, so a lost race under `If-Match` ends here, on the winner's version.
      requireConditions(request, version)
      const attempt = kind === 'run' ? run : previewWorkbookPlan
      return attempt(planning.plan, adapter, { ...this.#settings, fingerprint, signal })
    }
    const { outcome, version } = await (kind === 'run' ? this.#stored.change(task, signal) : this.#stored.read(task))
    return respondWithJson(statusOf(outcome.errors ?? []), outcome, { etag: etagOf(version) })
  }
}

/** The ops of a run and of its undo can be huge, and no route takes them. */
async function run(
  plan: WorkbookActionPlan,
  adapter: WorkbookRunAdapter,
  options: WorkbookRunOptions,
): Promise<Outcome> {
  const result = await runWorkbookPlan(plan, adapter, options)
  if (result.status === 'failed') return result
  const brief = { ...result, undo: undefined, applied: result.applied && { opCount: result.applied.opCount } }
  return brief
}

/** 304 if the client has this version. Throws 412 if it asked for another. */
function unlessModified(request: Request, version: string): Response | undefined {
  requireConditions(request, version)
  return isKnownTo(request, version) ? respond(304, undefined, { etag: etagOf(version) }) : undefined
}

function refuseRead(thrown: unknown): never {
  throw thrown instanceof SheetplanError ? new Refusal(422, thrown.code, thrown.message) : thrown
}
