// Saves to a file, and sends itself a signal just before the nth call that it makes to the file system.
import fs from 'node:fs/promises'
import { writeSync } from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import process from 'node:process'

const [file, signal, when] = process.argv.slice(2)
const { fileStore } = await import('sheetplan/node')
const store = fileStore(file)
const { version } = await store.load()

let calls = 0
for (const name of ['mkdir', 'chmod', 'open', 'rename', 'readFile', 'rm', 'rmdir']) {
  const original = fs[name]
  fs[name] = (...args) => {
    const isPublishing = name === 'rename' && args[1] === file
    if (String(++calls) === when || (when === 'publish' && isPublishing)) {
      writeSync(1, 'signalled\n')
      process.kill(process.pid, signal)
    }
    return original(...args)
  }
}
syncBuiltinESMExports()
writeSync(
  1,
  (await store.save(
    Uint8Array.from([...'holder'], (c) => c.charCodeAt(0)),
    version,
  ))
    ? 'won\n'
    : 'lost\n',
)
