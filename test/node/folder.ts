import { mkdtemp, realpath, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'

/** A file in a folder of its own, which goes when the test ends. */
export async function temporaryFile(content: Uint8Array | string) {
  const folder = await realpath(await mkdtemp(join(tmpdir(), 'sheetplan-')))
  onTestFinished(() => rm(folder, { recursive: true, force: true }))
  const file = join(folder, 'book.xlsx')
  await writeFile(file, content)
  return { folder, file }
}
