import type { WorkbookCheckExpectation, WorkbookCheckResult } from '../plan/checks/types.js'
import type { WorkbookRef } from '../plan/refs/types.js'
import type { WorkbookRunReadback } from './adapter-types.js'
import { fieldOf, shortfallOf, type Evidence, type Shortfall } from './expectations.js'
import { gridOf, isSingle, refKey, type Grid } from './readback-grids.js'
import type { Reading, WorkbookReadbackIssue, WorkbookReadbackVerification, WorkbookRunError } from './result-types.js'

/** For each check, by index: what is wrong with its expectation, and the first of what its target holds. */
export type Proof = readonly { readonly shortfall?: Shortfall | undefined; readonly read?: Reading | undefined }[]

/** How many rows and columns of a block a check's `proof` shows. */
export const PROOF_SIZE = 5

export function excerptOf(grid: Grid): Reading {
  return isSingle(grid) ? (grid[0]?.[0] ?? null) : grid.slice(0, PROOF_SIZE).map((row) => row.slice(0, PROOF_SIZE))
}

/** `more` adds what the readbacks do not tell. */
export function proveExpectations(
  checks: readonly WorkbookCheckResult[],
  readbacks: readonly WorkbookRunReadback[],
  more?: (expectation: WorkbookCheckExpectation, target: WorkbookRef, index: number) => Partial<Evidence>,
): Proof {
  const byTarget = new Map<string, WorkbookRunReadback | 'several'>()
  for (const readback of readbacks) {
    const key = refKey(readback.target)
    byTarget.set(key, byTarget.has(key) ? 'several' : readback)
  }
  const readbackOf = (ref: WorkbookRef): WorkbookRunReadback | Shortfall => {
    const readback = byTarget.get(refKey(ref))
    if (readback === 'several') return { code: 'duplicate_readback', detail: `${ref.label} was read back twice` }
    return readback ?? { code: 'readback_missing', detail: `${ref.label} was not read back` }
  }

  return checks.map(({ target, expectation }, index) => {
    if (!expectation) return {}
    if (!target) return { shortfall: { code: 'readback_missing', detail: 'it has no target to read' } }
    const readback = readbackOf(target)
    if (!('target' in readback)) return { shortfall: readback }
    let other
    if ('other' in expectation) {
      const otherSide = readbackOf(expectation.other)
      if (!('target' in otherSide)) return { shortfall: otherSide }
      other = gridOf(otherSide, 'value', expectation.other)
    }
    const evidence = { target, readback, other, ...more?.(expectation, target, index) }
    const shortfall = shortfallOf(expectation, evidence)
    if (shortfall) return { shortfall }
    if (expectation.kind === 'rowCount') return { read: expectation.count }
    const grid = gridOf(evidence.readback, fieldOf(expectation), target)
    return { read: grid && excerptOf(grid) }
  })
}

/** Gives each check that has passed what was read for it. */
export function withProof(checks: readonly WorkbookCheckResult[], proof: Proof): WorkbookCheckResult[] {
  return checks.map((check, i) => {
    const read = proof[i]?.read
    return check.status === 'passed' && read !== undefined ? { ...check, proof: read } : check
  })
}

/**
 * Holds each check that has an expectation against the readback of its target. Other checks are left as they are.
 *
 * @example
 * ```ts
 * import { check, findName, verifyWorkbookReadbacks } from 'sheetplan'
 *
 * const target = findName('Rate')
 * console.log(verifyWorkbookReadbacks([check.valueEquals(target, 0.05)], [{ target, value: 0.05 }]).status) // passed
 * ```
 */
export function verifyWorkbookReadbacks(
  checks: readonly WorkbookCheckResult[],
  readbacks: readonly WorkbookRunReadback[],
): WorkbookReadbackVerification {
  const proof = proveExpectations(checks, readbacks)
  const judged = withProof(checksAfter(checks, proof), proof)
  const issues = judged.flatMap((check, i) => (proof[i]?.shortfall ? issueOf(check, i, proof[i].shortfall) : []))
  return { status: issues.length > 0 ? 'failed' : 'passed', checks: judged, issues }
}

export function checksAfter(checks: readonly WorkbookCheckResult[], proof: Proof): WorkbookCheckResult[] {
  return checks.map((check, i) => {
    const shortfall = proof[i]?.shortfall
    if (!check.expectation || shortfall?.unproven) return check
    return { ...check, status: shortfall ? 'failed' : 'passed' }
  })
}

/** The mismatch codes belong to the four kinds of check that they are named after; the others just fail. */
export function errorsOfProof(checks: readonly WorkbookCheckResult[], proof: Proof): WorkbookRunError[] {
  return checks.flatMap((check, i) => {
    const shortfall = proof[i]?.shortfall
    if (!shortfall) return []
    const issue = issueOf(check, i, shortfall)
    if (shortfall.unproven) return { ...issue, code: 'check_not_verified' }
    const justFails = issue.code.endsWith('mismatch') && !check.expectation?.kind.includes('Equal')
    return justFails ? { ...issue, code: 'check_failed' } : issue
  })
}

/** The fields of an error that are about a check. */
export function aboutCheck(
  check: WorkbookCheckResult,
  index: number,
  detail: string | undefined,
): Omit<WorkbookReadbackIssue, 'code'> {
  const { target, status, message } = check
  const verdict = status === 'failed' ? 'failed' : 'has no proof'
  return {
    message: `The check "${message}" ${verdict}${detail ? `: ${detail.replace(/\.$/, '')}` : ''}.`.replace(
      /\?\.$/,
      '?',
    ),
    path: `checks[${index}]`,
    check,
    ...(target && { target }),
  }
}

function issueOf(check: WorkbookCheckResult, index: number, shortfall: Shortfall): WorkbookReadbackIssue {
  const { code, detail, expected, actual } = shortfall
  return {
    code,
    ...aboutCheck(check, index, detail),
    ...(expected !== undefined && { expected }),
    ...(actual !== undefined && { actual }),
  }
}
