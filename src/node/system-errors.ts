/** The code of a system error, such as `ENOENT`; empty for anything else. */
export function codeOf(thrown: unknown): string {
  return (thrown as NodeJS.ErrnoException | undefined)?.code ?? ''
}

/** The result of `work`, or undefined if it fails with one of these codes. */
export async function unless<T>(work: Promise<T>, ...codes: string[]): Promise<T | undefined> {
  try {
    return await work
  } catch (thrown) {
    if (codes.includes(codeOf(thrown))) return undefined
    throw thrown
  }
}
