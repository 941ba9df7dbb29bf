import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { workbookRunErrorCodes } from 'sheetplan'
import { expect, it } from 'vitest'
import { root } from '../build.js'

it('documents every code that the source gives', () => {
  const page = readFileSync(join(root, 'docs/error-codes.md'), 'utf8')
  const given = readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .flatMap((name) => [
      ...readFileSync(join(root, 'src', name), 'utf8').matchAll(
        /(?:Error\(|refusal\(|warn\w*\(|code:)\s*'([a-z]+(?:_[a-z]+)+)'/g,
      ),
    ])
    .map(([, code]) => code)
  expect(given.length).toBeGreaterThan(100)
  expect([...new Set([...workbookRunErrorCodes, ...given])].filter((code) => !page.includes(`\`${code}\``))).toEqual([])
})
