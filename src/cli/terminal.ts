import { noPaint, printable, type Paint, type Tone } from '../report/text.js'

const sgrCodes: Record<Tone, number> = { heading: 1, faint: 2, bad: 31, good: 32, warning: 33, written: 36 }
const CLEAR_LINE = '\r\x1b[K'

function isTerminal(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && process.env.TERM !== 'dumb'
}

/** Colour on a terminal, unless `NO_COLOR` is set. */
export function paintFor(stream: NodeJS.WriteStream): Paint {
  if (!isTerminal(stream) || process.env.NO_COLOR) return noPaint
  return (tone, text) => `\x1b[${sgrCodes[tone]}m${text}\x1b[0m`
}

/** Says on a terminal what is going on, for as long as it does. The work holds the thread, so nothing can spin. */
export async function during<T>(activity: string, work: () => Promise<T>): Promise<T> {
  const { stderr } = process
  if (!isTerminal(stderr)) return work()
  stderr.write(CLEAR_LINE + paintFor(stderr)('faint', `${printable(activity).slice(0, (stderr.columns || 80) - 2)}…`))
  try {
    return await work()
  } finally {
    stderr.write(CLEAR_LINE)
  }
}

/** JSON leaves some control characters as they are. Escaping them changes no value. */
export function printableLines(text: string): string {
  return text.split('\n').map(printable).join('\n')
}
