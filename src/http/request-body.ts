import { messageOf, SheetplanError } from '../grid/errors.js'
import { limitExceeded } from '../grid/limits.js'
import type { WorkbookActionInput } from '../plan/input/types.js'
import { Refusal } from './responses.js'

const jsonType = /^application\/([\w.-]+\+)?json\s*(;|$)/i
const MOST_DISCARDED_BYTES = 32 * 1024 * 1024
const MOST_DISCARDED_CHUNKS = 4096

/** The JSON in a request's body; undefined if the body is empty. */
export async function readInput(request: Request, maxBytes: number): Promise<WorkbookActionInput | undefined> {
  const { headers } = request
  const type = headers.get('content-type')
  // Another site's page can post with no type and with the user's cookies, but not as JSON without CORS allowing it.
  const isFromAnotherPage = headers.has('origin') && headers.get('sec-fetch-site') !== 'same-origin'
  if (type === null ? isFromAnotherPage : !jsonType.test(type)) throw notJson(type)
  if (!/^(identity)?$/i.test(headers.get('content-encoding') ?? '')) {
    throw new Refusal(415, 'unsupported_media_type', 'Send the body with no Content-Encoding.')
  }
  if (Number(headers.get('content-length')) > maxBytes) throw tooLarge(maxBytes)
  if (request.bodyUsed) {
    throw new SheetplanError('invalid_option', 'The body was read already. In authorize, read request.clone().')
  }

  const text = await readText(request, maxBytes)
  if (text === '' && Number(headers.get('content-length')) > 0) {
    throw new SheetplanError('invalid_option', 'The body was read already. Mount the handler before any body parser.')
  }
  if (text.trim() === '') return undefined
  if (type === null) throw notJson(type)
  try {
    return JSON.parse(text) as WorkbookActionInput
  } catch (thrown) {
    throw new Refusal(400, 'invalid_json', `The body is not JSON: ${messageOf(thrown)}`)
  }
}

/** Counts the bytes as they arrive, since `Content-Length` may be missing or wrong. */
async function readText(request: Request, maxBytes: number): Promise<string> {
  const reader = request.body?.getReader()
  if (!reader) return ''
  const decoder = new TextDecoder('utf-8', { fatal: true })
  let text = ''
  let refusal: Refusal | undefined
  try {
    for (let size = 0; ;) {
      const { done, value } = await reader.read()
      if (done) return text + decoder.decode()
      if ((size += value.byteLength) > maxBytes) break
      text += decoder.decode(value, { stream: true })
    }
  } catch {
    refusal = new Refusal(400, 'invalid_json', 'The body is not UTF-8 text, or it was cut off.')
  }
  setTimeout(() => void discardRest(reader).catch(() => undefined))
  throw refusal ?? tooLarge(maxBytes)
}

/**
 * Goes on after the answer, and keeps nothing. Cancelling a body on Node, or leaving it half read, breaks the
 * connection, and a client that is still sending would get a reset in place of the answer.
 */
async function discardRest(reader: ReadableStreamDefaultReader<Uint8Array>): Promise<void> {
  for (let size = 0, chunks = 0; size < MOST_DISCARDED_BYTES && chunks < MOST_DISCARDED_CHUNKS; chunks++) {
    const { done, value } = await reader.read()
    if (done) return
    size += value.byteLength
  }
  await reader.cancel()
}

function notJson(type: string | null): Refusal {
  const found = type === null ? 'none' : JSON.stringify(type)
  return new Refusal(415, 'unsupported_media_type', `Expected the Content-Type application/json, but found ${found}.`)
}

function tooLarge(maxBytes: number): Refusal {
  const { code, message } = limitExceeded('maxRequestBytes', maxBytes, 'The body is too large')
  return new Refusal(413, code, message)
}
