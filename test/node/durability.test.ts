import { basename } from 'node:path'
import { fileStore } from 'sheetplan/node'
import { beforeEach, expect, it, vi } from 'vitest'
import { writeFileAtomically } from '../../src/node/atomic-write.js'
import { temporaryFile } from './folder.js'

const calls = vi.hoisted((): string[] => [])

// No test can cut the power, so this records what the system is asked for.
vi.mock('node:fs/promises', async (original) => {
  const fs = await original<typeof import('node:fs/promises')>()
  return {
    ...fs,
    async open(...args: Parameters<typeof fs.open>) {
      const file = await fs.open(...args)
      const sync = file.sync.bind(file)
      file.sync = async () => {
        await sync()
        const stats = await file.stat()
        calls.push(stats.isDirectory() ? 'sync the folder' : `sync ${stats.size} bytes`)
      }
      return file
    },
    async rename(from: string, to: string) {
      await fs.rename(from, to)
      if (basename(to) === 'book.xlsx') calls.push('rename')
    },
  }
})

const durable = ['sync 3 bytes', 'rename', 'sync the folder']
beforeEach(() => void calls.splice(0))

it('an output is on the disk before it replaces the old file, and so is the rename', async () => {
  await writeFileAtomically((await temporaryFile('older')).file, 'new')
  expect(calls).toEqual(durable)
})

it('so is what a file store saves', async () => {
  const store = fileStore((await temporaryFile('older')).file)
  await store.save(new TextEncoder().encode('new'), (await store.load()).version)
  expect(calls).toEqual(durable)
})
