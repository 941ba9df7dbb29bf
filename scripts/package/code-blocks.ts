import { readFileSync } from 'node:fs'

/** A TypeScript example of a Markdown page. */
export interface CodeBlock {
  readonly line: number
  readonly code: string
  /** False for a block fenced as `ts no-run`, which needs something that is not at hand. */
  readonly runs: boolean
}

export function readCodeBlocks(page: string): CodeBlock[] {
  const text = readFileSync(page, 'utf8')
  return [...text.matchAll(/^```(?:ts|typescript)( no-run)?\r?\n(.*?)^```/gms)].map((match) => ({
    line: text.slice(0, match.index).split('\n').length,
    code: match[2] ?? '',
    runs: match[1] === undefined,
  }))
}
