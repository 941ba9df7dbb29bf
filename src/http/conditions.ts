import { Refusal } from './responses.js'

/** A store's version may hold quotes, commas or line breaks, which an entity tag may not. */
export function etagOf(version: string): string {
  return `"${encodeURIComponent(version)}"`
}

/** Throws 412 unless the request's conditions hold for this version. */
export function requireConditions(request: Request, version: string): void {
  const etag = etagOf(version)
  const wanted = request.headers.get('if-match')
  let message
  if (wanted !== null && !lists(wanted, etag)) {
    message = lists(withoutWeakMarks(wanted), etag)
      ? `If-Match needs the ETag without W/: ${etag}.`
      : `The workbook has changed: its ETag is now ${etag}. Read it again.`
  } else if (request.method === 'POST' && isKnownTo(request, version)) {
    message = `If-None-Match lists the current ETag, ${etag}.`
  }
  if (message) throw new Refusal(412, 'precondition_failed', message, { etag })
}

/** Whether `If-None-Match` says that the client has this version. */
export function isKnownTo(request: Request, version: string): boolean {
  return lists(withoutWeakMarks(request.headers.get('if-none-match') ?? ''), etagOf(version))
}

function withoutWeakMarks(header: string): string {
  return header.replaceAll('W/"', '"')
}

/** A tag whose quotes a shell has eaten counts too. */
function lists(header: string, etag: string): boolean {
  const tags = header.match(/(?:W\/)?"[^"]*"|[^\s,]+/g)
  return tags?.some((tag) => tag === '*' || tag === etag || `"${tag}"` === etag) ?? false
}
