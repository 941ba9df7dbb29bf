import { randomUUID } from 'node:crypto'
import { access, constants, open, readlink, realpath, rename, rm, stat } from 'node:fs/promises'
import { basename, dirname, join, resolve } from 'node:path'
import { codeOf, unless } from './system-errors.js'

/**
 * Replaces a file so that a reader, or a crash, finds either the old bytes or the new. The file keeps its mode, and
 * a symbolic link keeps pointing at it.
 */
export async function writeFileAtomically(path: string, data: Uint8Array | string): Promise<void> {
  const target = await followLinks(path)
  const draft = join(dirname(target), `.sheetplan-${randomUUID()}.tmp`)
  try {
    await writeDraft(draft, target, data)
    await publishDraft(draft, target)
  } catch (thrown) {
    await rm(draft, { force: true })
    throw thrown
  }
}

/** The real path of a file, which need not exist yet. */
export async function followLinks(path: string): Promise<string> {
  const real = await unless(realpath(path), 'ENOENT')
  if (real !== undefined) return real
  const folder = await realpath(dirname(path))
  const link = await unless(readlink(path), 'ENOENT', 'EINVAL')
  return link === undefined ? join(folder, basename(path)) : followLinks(resolve(folder, link))
}

/** Writes a new file through to the disk, with the mode and owner of the `target` that it is to replace. */
export async function writeDraft(draft: string, target: string, data: Uint8Array | string): Promise<void> {
  const old = await unless(stat(target), 'ENOENT')
  // A rename would replace a read-only file too.
  if (old) await access(target, constants.W_OK)
  const file = await open(draft, 'wx', old?.mode)
  try {
    await file.writeFile(data)
    if (old) {
      await unless(file.chown(old.uid, old.gid), 'EPERM', 'EINVAL', 'ENOTSUP')
      await unless(file.chmod(old.mode), 'EPERM', 'ENOTSUP')
    }
    await file.sync()
  } finally {
    await file.close()
  }
}

/** Renames a draft over its target, and makes the rename itself durable. */
export async function publishDraft(draft: string, target: string): Promise<void> {
  await rename(draft, target)
  try {
    const folder = await open(dirname(target), 'r')
    await folder.sync().finally(() => folder.close())
  } catch (thrown) {
    // Windows and some network file systems cannot sync a folder.
    if (!['EISDIR', 'EPERM', 'EACCES', 'EINVAL', 'ENOTSUP'].includes(codeOf(thrown))) throw thrown
  }
}
