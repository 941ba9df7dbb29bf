import { SheetplanError } from '../grid/errors.js'

type HeaderValues = Readonly<Record<string, string>>

/** Ends a request with a status of its own. Its message is fit for the client. */
export class Refusal extends SheetplanError {
  constructor(
    readonly status: number,
    code: string,
    message: string,
    readonly headers: HeaderValues = {},
  ) {
    super(code, message)
  }
}

/** Any other code of a run says that the request was understood and that the workbook does not allow it: 422. */
const statusByCode = new Map([
  ['invalid_action_input', 400],
  ['invalid_argument', 400],
  ['action_not_found', 404],
  ['stale_plan', 409],
  ['store_conflict', 409],
  ['find_failed', 500],
  ['rollback_failed', 500],
])

export function statusOf(errors: readonly { readonly code: string }[]): number {
  return errors[0] ? (statusByCode.get(errors[0].code) ?? 422) : 200
}

export function respond(status: number, body: Uint8Array | undefined, headers: HeaderValues): Response {
  return new Response(body as BodyInit | undefined, {
    status,
    headers: {
      // A proxy that compresses an answer weakens its ETag, which `If-Match` then refuses.
      'cache-control': 'private, no-cache, no-transform',
      'x-content-type-options': 'nosniff',
      ...(body && { 'content-length': String(body.byteLength) }),
      ...headers,
    },
  })
}

export function respondWithJson(status: number, body: unknown, headers: HeaderValues = {}): Response {
  const bytes = new TextEncoder().encode(JSON.stringify(body ?? null))
  return respond(status, bytes, { 'content-type': 'application/json; charset=utf-8', ...headers })
}

export function respondWithRefusal({ status, code, message, headers }: Refusal): Response {
  return respondWithJson(status, { status: 'failed', errors: [{ code, message }] }, headers)
}
