import { SheetplanError } from '../grid/errors.js'
import { limitFrom } from '../grid/limits.js'
import type { WorkbookModel } from '../plan/models/types.js'
import type { WorkbookPlanLimits } from '../plan/types.js'
import type { MaybePromise } from '../run/adapter-types.js'
import { enforce, type WorkbookAuthorization } from './authorize.js'
import { Endpoints } from './endpoints.js'
import { readInput } from './request-body.js'
import { Refusal, respondWithRefusal, statusOf } from './responses.js'
import { routeOf, segmentsOf } from './routes.js'
import type { StoredWorkbookOptions } from '../stores/stored-workbook.js'

/** What `createWorkbookHandler` takes. */
export interface WorkbookHandlerOptions extends StoredWorkbookOptions, WorkbookPlanLimits {
  /** The values that can be read, and the actions that can be run. */
  readonly model: WorkbookModel
  /** Decides on every request, before its body or the store is read. */
  readonly authorize: (request: Request) => MaybePromise<WorkbookAuthorization>
  /** The path under which the routes lie, such as `/api/loan`. */
  readonly basePath?: string
  /** The size of a request's body; 4 MiB by default. */
  readonly maxRequestBytes?: number
  /** Told the cause of a 500, which the client is not; `console.error` by default. */
  readonly onError?: (error: unknown, request: Request) => void
}

/** Answers a request. A failure is an answer too. */
export type WorkbookHandler = (request: Request) => Promise<Response>

/**
 * Serves a model over the workbook in a store. A run is acknowledged only once the store has accepted its result.
 *
 * @example
 * ```ts
 * import { defineModel, findByLabel } from 'sheetplan'
 * import { createWorkbookHandler, memoryStore } from 'sheetplan/http'
 * import { createWorkbook } from 'sheetplan/workbook'
 *
 * const book = await createWorkbook({ sheets: { Loan: [['Rate', 0.04]] } })
 * const model = defineModel({ name: 'loan', find: () => ({ rate: findByLabel({ label: 'Rate' }) }) })
 * const handler = createWorkbookHandler({ model, store: memoryStore(await book.save()), authorize: () => true })
 * console.log((await handler(new Request('http://localhost/values'))).status) // 200
 * ```
 */
export function createWorkbookHandler(options: WorkbookHandlerOptions): WorkbookHandler {
  const { authorize, basePath = '', onError = (error) => console.error(error) } = options
  if (typeof (authorize as unknown) !== 'function') {
    throw new SheetplanError('invalid_option', 'authorize must be a function. To let everyone in, pass () => true.')
  }
  const base = segmentsOf(basePath)
  const maxRequestBytes = limitFrom(options, 'maxRequestBytes')
  const endpoints = new Endpoints(options)

  async function answer(request: Request): Promise<Response> {
    const denial = enforce(await authorize(request))
    if (denial) return denial
    const route = routeOf(request, base)
    if ('actionName' in route) return endpoints.action(request, route, () => readInput(request, maxRequestBytes))
    if (route.kind === 'evaluate') return endpoints.evaluate(request, await readInput(request, maxRequestBytes))
    return endpoints[route.kind](request)
  }

  function refusalFor(thrown: unknown, request: Request): Refusal {
    if (thrown instanceof Refusal) return thrown
    const coded = thrown instanceof SheetplanError ? thrown : undefined
    if (coded?.code === 'store_conflict' || coded?.code === 'aborted') {
      return new Refusal(statusOf([coded]), coded.code, coded.message)
    }
    onError(thrown, request)
    // What a store or `authorize` throws may name paths, hosts or secrets.
    return new Refusal(500, coded?.code ?? 'internal_error', 'The server failed to answer. Its log has the cause.')
  }

  return async (request) => {
    const response = await answer(request).catch((thrown: unknown) => respondWithRefusal(refusalFor(thrown, request)))
    return request.method === 'HEAD' ? new Response(null, response) : response
  }
}
