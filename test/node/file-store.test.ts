import { chmod, lstat, readdir, readFile, rm, stat, symlink, utimes, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { fileStore } from 'sheetplan/node'
import { afterEach, expect, it, vi } from 'vitest'
import { writeFileAtomically } from '../../src/node/atomic-write.js'
import { temporaryFile } from './folder.js'

afterEach(() => vi.useRealTimers())

it('saves on the current version only, and leaves nothing beside the file', async () => {
  const { folder, file } = await temporaryFile('a')
  const store = fileStore(pathToFileURL(file))
  const { version } = await store.load()
  expect(await store.save(Buffer.from('b'), version)).toBe(await store.version())
  expect(await store.save(Buffer.from('c'), version)).toBeUndefined()
  expect(await readFile(file, 'utf8')).toBe('b')
  expect(await readdir(folder)).toEqual(['book.xlsx'])
})

it('lets exactly one of many writers win, through a link or not', async () => {
  const { folder, file } = await temporaryFile('start')
  const link = join(folder, 'link.xlsx')
  await symlink('book.xlsx', link)
  for (let round = 0; round < 5; round++) {
    const { version } = await fileStore(file).load()
    const saves = await Promise.all(
      Array.from({ length: 12 }, (_, i) => fileStore(i % 2 ? file : link).save(Buffer.from(`${round}/${i}`), version)),
    )
    expect(saves.filter(Boolean)).toHaveLength(1)
    expect(await readFile(link, 'utf8')).toBe(`${round}/${saves.findIndex(Boolean)}`)
  }
  expect((await lstat(link)).isSymbolicLink()).toBe(true)
})

it.each([0, 60_000])('notices an outside edit of the same size and time, %i ms on', async (age) => {
  const { file } = await temporaryFile('a')
  await utimes(file, 1000, 1000)
  await new Promise((resolve) => setTimeout(resolve, 20))
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + age })
  const store = fileStore(file)
  const version = await store.version()
  await writeFile(file, 'b')
  await utimes(file, 1000, 1000)
  expect(await store.version()).not.toBe(version)
  expect(await store.save(Buffer.from('c'), version)).toBeUndefined()
})

it('names a file that is gone, and does not bring it back', async () => {
  const { folder, file } = await temporaryFile('a')
  const store = fileStore(file)
  const { version } = await store.load()
  await rm(file)
  await expect(store.load()).rejects.toMatchObject({ code: 'store_failed', message: expect.stringContaining(file) })
  await expect(store.save(Buffer.from('b'), version)).rejects.toMatchObject({ code: 'store_failed' })
  expect(await readdir(folder)).toEqual([])
})

it('keeps the mode of the file', async () => {
  const { file } = await temporaryFile('a')
  await chmod(file, 0o660)
  const store = fileStore(file)
  await store.save(Buffer.from('b'), await store.version())
  await writeFileAtomically(file, 'c')
  expect((await stat(file)).mode & 0o777).toBe(0o660)
})

it('writes a new file through a dangling link, and tidies up after a failure', async () => {
  const { folder } = await temporaryFile('a')
  await symlink('new.txt', join(folder, 'link'))
  await writeFileAtomically(join(folder, 'link'), 'text')
  await expect(writeFileAtomically(join(folder, 'new.txt'), 5 as any)).rejects.toThrow()
  expect(await readFile(join(folder, 'new.txt'), 'utf8')).toBe('text')
  expect((await readdir(folder)).sort()).toEqual(['book.xlsx', 'link', 'new.txt'])
})
