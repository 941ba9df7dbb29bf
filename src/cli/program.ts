import { Command, CommanderError } from 'commander'
import { version } from '../../package.json'
import { messageOf, SheetplanError } from '../grid/errors.js'
import { shorten } from '../report/text.js'
import { apply } from './commands/apply.js'
import { audit } from './commands/audit.js'
import { inspect } from './commands/inspect.js'
import { mcp } from './commands/mcp.js'
import { plan } from './commands/plan.js'
import { preview } from './commands/preview.js'
import { requirements } from './commands/requirements.js'
import { verify } from './commands/verify.js'
import { badUsage, plainFaults, type Outcome } from './outcome.js'
import { paintFor, printableLines } from './terminal.js'

const commands = [inspect, audit, verify, plan, requirements, preview, apply, mcp]
const Exit = { success: 0, failure: 1, misuse: 2 } as const

/** Runs one command, and gives its exit code. */
export async function runCommandLine(args: readonly string[]): Promise<number> {
  const wantsJson = args.includes('--json')
  let exitCode: number = Exit.success
  const program = new Command('sheetplan')
    .description('Look at a workbook, plan a change to it, review that change, and apply it with proof.')
    .version(version)
    .option('--json', 'print one JSON document, errors included')
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: () => undefined })
    .addHelpText(
      'after',
      '\nExit codes: 0 success; 1 a failed check or an invalid plan; 2 bad usage or an unreadable file.',
    )
    .exitOverride()
  const show = ({ hasFailed, json, text }: Outcome): void => {
    process.stdout.write(`${wantsJson ? jsonText(json) : text(paintFor(process.stdout))}\n`)
    if (hasFailed) exitCode = Exit.failure
  }
  for (const register of commands) register(program, show)

  try {
    await program.parseAsync(args, { from: 'user' })
    return exitCode
  } catch (thrown) {
    if (thrown instanceof CommanderError && thrown.exitCode === 0) return Exit.success
    const error = explained(thrown)
    const isFailure = error.code === 'invalid_plan' || error.code === 'file_changed'
    if (wantsJson) {
      process.stdout.write(`${jsonText({ status: isFailure ? 'failed' : 'error', errors: plainFaults([error]) })}\n`)
    } else {
      const heading = paintFor(process.stderr)('bad', `sheetplan: ${error.code}:`)
      process.stderr.write(`${heading} ${printableLines(shorten(error.message, 4000))}\n`)
    }
    return isFailure ? Exit.failure : Exit.misuse
  }
}

function jsonText(json: Outcome['json']): string {
  return printableLines(typeof json === 'string' ? json : JSON.stringify(json, undefined, 2))
}

function explained(thrown: unknown): SheetplanError {
  if (thrown instanceof SheetplanError) return thrown
  if (!(thrown instanceof CommanderError)) return new SheetplanError('unexpected_error', messageOf(thrown))
  if (thrown.code === 'commander.help') return badUsage('Name a command. See --help.')
  return badUsage(
    `${thrown.message.replace(/^error: /, '').replaceAll('\n', ' ')}. See --help.`.replace(/([.)])\. See/, '$1 See'),
  )
}
