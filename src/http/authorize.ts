import { Refusal } from './responses.js'

/** Only `true` lets a request in. `401` asks for credentials, a `Response` is sent as it is, and the rest get 403. */
export type WorkbookAuthorization = boolean | 401 | 403 | Response

/** The application's own answer, if it gave one. Throws a `Refusal` unless the request may go on. */
export function enforce(verdict: unknown): Response | undefined {
  if (verdict === true) return undefined
  // Told by shape, since some servers replace the global class.
  if (typeof (verdict as Partial<Response> | null | undefined)?.arrayBuffer === 'function') return verdict as Response
  throw verdict === 401
    ? new Refusal(401, 'unauthorized', 'This request needs credentials.', { 'www-authenticate': 'Bearer' })
    : new Refusal(403, 'forbidden', 'This request is not allowed.')
}
