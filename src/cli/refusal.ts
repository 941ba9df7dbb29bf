import { SheetplanError } from '../grid/errors.js'

/** The workbook or the data stands in the way, and not the command line: exit code 1. */
export class Refusal extends SheetplanError {}

const misuses = new Set(['bad_usage', 'invalid_option'])

/** The short calls throw where a run would give a failed result, which must not be taken for bad usage. */
export async function refusing<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work()
  } catch (thrown) {
    if (!(thrown instanceof SheetplanError) || misuses.has(thrown.code)) throw thrown
    throw new Refusal(thrown.code, thrown.message, { path: thrown.path, result: thrown.result })
  }
}
