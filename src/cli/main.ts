#!/usr/bin/env node
import { Console } from 'node:console'
import { runCommandLine } from './program.js'

// What a model logs must not get into a plan, a JSON document or the MCP stream.
globalThis.console = new Console(process.stderr)

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // The reader has seen enough, as `head` does.
  if (error.code === 'EPIPE') return
  process.stderr.write(`sheetplan: cannot write the output: ${error.message}\n`)
  process.exit(2)
})

process.exitCode = await runCommandLine(process.argv.slice(2))
