import { messageOf } from '../../grid/errors.js'
import { didYouMean } from '../../grid/matching.js'
import { formatSheetCell } from '../../formula/sheet-names.js'
import { isCellError, isUnproven, type CellValue } from '../../grid/values.js'
import type { WorkbookCheckResult } from '../../plan/checks/types.js'
import type { WorkbookRef } from '../../plan/refs/types.js'
import { refusal } from '../../run/failure.js'
import type { Grid } from '../../run/readback-grids.js'
import type { MaybePromise } from '../driver.js'
import { isNotFound } from '../resolve/lookup.js'
import { constantOfName } from '../resolve/names.js'
import type { RefReader } from './reader.js'
import type { WorkbookVerdict, WorkbookVerifier } from './verifiers.js'

export interface Verifying {
  readonly reader: RefReader
  readonly verifiers: Readonly<Record<string, WorkbookVerifier>>
  /** Calls a user's function. */
  call<T>(callback: () => MaybePromise<T>): Promise<T>
}

const CELLS_SHOWN = 5
const PASSED: WorkbookVerdict = { status: 'passed' }

/** Judges the checks that have no expectation. The others keep their status. */
export async function verifyChecks(
  checks: readonly WorkbookCheckResult[],
  verifying: Verifying,
): Promise<WorkbookVerdict[]> {
  const verdicts: WorkbookVerdict[] = []
  for (const check of checks) {
    try {
      verdicts.push(check.expectation ? { status: check.status } : await verdictOn(check, verifying))
    } catch (thrown) {
      if (!isNotFound(thrown)) throw thrown
      verdicts.push({ status: 'failed', message: thrown.message })
    }
  }
  return verdicts
}

async function verdictOn(check: WorkbookCheckResult, verifying: Verifying): Promise<WorkbookVerdict> {
  const { kind, target } = check
  const { reader, verifiers } = verifying
  if (target && kind === 'exists') {
    return (await reader.place(target)).matched === 0
      ? { status: 'failed', message: `there are no ${target.label}` }
      : PASSED
  }
  if (target && kind === 'noFormulaErrors') return findErrors(target, reader)
  const verifier = Object.hasOwn(verifiers, kind) ? verifiers[kind] : undefined
  if (verifier) return askVerifier(verifier, check, verifying)
  const message = `the adapter has no verifier for the kind ${JSON.stringify(kind)}.${didYouMean(kind, Object.keys(verifiers))}`
  return { status: 'planned', message }
}

async function findErrors(target: WorkbookRef, reader: RefReader): Promise<WorkbookVerdict> {
  const { areas, name, hasNoCells } = await reader.place(target)
  if (hasNoCells && name && constantOfName(name) === undefined) {
    return { status: 'planned', message: `${name.name} stands for =${name.formula}, not for cells that can be read` }
  }
  await reader.cells.load(areas)
  const errors: string[] = []
  let count = 0
  let unproven: string | undefined
  for (const area of areas) {
    for (const { row, column, value } of reader.cells.within(area)) {
      if (!isCellError(value)) continue
      if (isUnproven(value)) unproven ??= formatSheetCell(area.sheetName, row, column)
      else if (count++ < CELLS_SHOWN) errors.push(`${formatSheetCell(area.sheetName, row, column)} is ${value.error}`)
    }
  }
  if (count > 0)
    return {
      status: 'failed',
      message: errors.join('; ') + (count > CELLS_SHOWN ? `; and ${count - CELLS_SHOWN} more` : ''),
    }
  return unproven === undefined ? PASSED : withoutProof(unproven)
}

function withoutProof(subject: string): WorkbookVerdict {
  return { status: 'planned', message: `${subject} rests on a result that the calculator cannot vouch for` }
}

async function askVerifier(
  verifier: WorkbookVerifier,
  check: WorkbookCheckResult,
  verifying: Verifying,
): Promise<WorkbookVerdict> {
  const unproven: WorkbookRef[] = []
  const read = async (ref: WorkbookRef): Promise<Grid> => {
    const [{ values } = { values: [] }] = await verifying.reader.readRefs([ref])
    if (values.some((row: readonly CellValue[]) => row.some(isUnproven))) unproven.push(ref)
    return values
  }
  const values = check.target ? await read(check.target) : []
  const refValues: Grid[] = []
  for (const ref of check.refs ?? []) refValues.push(await read(ref))

  let answer: unknown
  try {
    const context = { value: values[0]?.[0] ?? null, values, refValues, read }
    if (unproven.length === 0) answer = await verifying.call(() => verifier(Object.freeze({ ...check }), context))
  } catch (thrown) {
    throw refusal('check_verification_failed', `The verifier for "${check.kind}" failed: ${messageOf(thrown)}`)
  }
  if (unproven[0]) return withoutProof(unproven[0].label)
  const { status, message } = (typeof answer === 'object' && answer ? answer : { status: answer }) as Record<
    string,
    unknown
  >
  if (status === true || status === 'passed') return PASSED
  const reason = typeof message === 'string' && message !== check.message ? message : undefined
  if (status === false || status === 'failed') return { status: 'failed', message: reason }
  return { status: 'planned', message: reason ?? 'its verifier answered neither true nor false' }
}
