import type { WorkbookRunAdapter } from '../run/adapter-types.js'
import type { NamedRefs } from '../run/named-refs.js'
import { readWorkbook } from '../run/read-workbook.js'
import { errorOf } from './failures.js'

/** Reads all at once if it can. Otherwise a ref that does not resolve must not hide the others. */
export async function readNamed(
  refs: NamedRefs,
  adapter: WorkbookRunAdapter,
): Promise<{ values: Map<string, unknown>; errors: ReturnType<typeof errorOf>[] }> {
  const together = await readWorkbook([...refs.values()], adapter).catch(() => undefined)
  const values = new Map<string, unknown>()
  const errors = []
  for (const [index, [name, ref]] of [...refs].entries()) {
    try {
      values.set(name, together ? together[index] : await readWorkbook(ref, adapter))
    } catch (thrown) {
      errors.push({ ...errorOf(thrown), path: name })
    }
  }
  return { values, errors }
}
