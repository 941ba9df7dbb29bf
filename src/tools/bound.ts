import { SheetplanError } from '../grid/errors.js'
import type { WorkbookToolResult } from './types.js'

const FEWEST_CHARS = 1000
const MOST_CUTS_NAMED = 3
/** Below these a result says nothing, so lists give way first. */
const [FEWEST_MEMBERS, SHORTEST_TEXT] = [10, 300]

export function outputLimit(maxOutputChars = 20_000): number {
  if (maxOutputChars >= FEWEST_CHARS) return maxOutputChars
  throw new SheetplanError('invalid_option', `maxOutputChars must be ${FEWEST_CHARS} or more, not ${maxOutputChars}.`)
}

/** The result, with as much of each list and text as fits in `maxChars` of JSON, and a note of what does not. */
export function bound(result: WorkbookToolResult, maxChars: number, whenCut: string): WorkbookToolResult {
  const whole = shorten(result, Infinity, maxChars)
  if (whole && JSON.stringify(whole.copy).length <= maxChars) return whole.copy
  const intro = `Cut to fit ${maxChars} characters`
  let best: WorkbookToolResult = { status: result.status, truncated: `${intro}: only the status is left. ${whenCut}` }
  for (let [low, high] = [0, maxChars]; low <= high;) {
    const most = Math.floor((low + high) / 2)
    const { copy, cuts = [] } = shorten(result, most, maxChars) ?? {}
    const named = cuts.slice(0, MOST_CUTS_NAMED).join('; ') + (cuts.length > MOST_CUTS_NAMED ? '; and more' : '')
    const candidate = copy && { ...copy, truncated: `${intro}: ${named}. ${whenCut}` }
    if (candidate && JSON.stringify(candidate).length <= maxChars) [best, low] = [candidate, most + 1]
    else high = most - 1
  }
  return best
}

/** A copy with at most `most` items in each list. Undefined as soon as it is sure to be too long. */
function shorten(
  result: WorkbookToolResult,
  most: number,
  maxChars: number,
): { copy: WorkbookToolResult; cuts: string[] } | undefined {
  const cuts: string[] = []
  let room = maxChars
  const keep = (path: string, length: number, limit: number, unit: string): number => {
    if (length > limit) cuts.push(`${path.slice(1, 60)} shows the first ${limit} of ${length} ${unit}`)
    return Math.min(length, limit)
  }
  const copyOf = (value: unknown, path: string): unknown => {
    if (value === undefined || --room < 0) return undefined
    if (typeof value === 'string') {
      const length = keep(path, value.length, SHORTEST_TEXT + 20 * most, 'characters')
      room -= length
      return length < value.length ? `${value.slice(0, length).replace(/\p{Cs}$/u, '')}…` : value
    }
    if (typeof value !== 'object' || value === null) return value
    if (Array.isArray(value)) {
      // A row cut short would pass for a whole one, so rows are dropped before they are cut.
      const limit = path.endsWith(']') ? FEWEST_MEMBERS * (most + 1) : most
      return value.slice(0, keep(path, value.length, limit, 'items')).map((item, i) => copyOf(item, `${path}[${i}]`))
    }
    const members = Object.entries(value).filter(([, member]) => member !== undefined)
    const kept = members.slice(0, keep(path, members.length, FEWEST_MEMBERS * (most + 1), 'members'))
    return Object.fromEntries(kept.map(([key, member]) => [key, copyOf(member, `${path}.${key}`)]))
  }
  const copy = copyOf(result, '') as WorkbookToolResult
  return room < 0 ? undefined : { copy, cuts }
}
