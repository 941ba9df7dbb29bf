import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { CodeBlock } from '../../scripts/package/code-blocks.js'
import { root } from '../build.js'

/** The examples in the doc comments of src/, each with the file that it is in. */
export function readCommentExamples(): (CodeBlock & { readonly page: string })[] {
  const files = readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' })
  return files
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => {
      const text = readFileSync(join(root, 'src', file), 'utf8')
      return [...text.matchAll(/@example\n *\* ```ts( no-run)?\n(.*?)^ *\* ```/gms)].map((match) => ({
        page: `src/${file}`,
        line: text.slice(0, match.index).split('\n').length,
        code: (match[2] ?? '').replace(/^ *\* ?/gm, ''),
        runs: match[1] === undefined,
      }))
    })
}
