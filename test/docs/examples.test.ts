import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import ts from 'typescript'
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest'
import { readCodeBlocks } from '../../scripts/package/code-blocks.js'
import { root } from '../build.js'

const docs = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'))
const pages = ['README.md', 'CONTRIBUTING.md', ...docs.map((name) => `docs/${name}`)]
const out = join(root, 'test/docs/out')
const blocks = pages.flatMap((page) =>
  readCodeBlocks(join(root, page)).map((block) => ({
    ...block,
    place: `${page}:${block.line}`,
    file: join(out, `${page.replace(/\W/g, '-')}-${block.line}.ts`),
  })),
)

beforeAll(() => {
  rmSync(out, { recursive: true, force: true })
  mkdirSync(out, { recursive: true })
  // An example that ends by starting `main` is awaited, so that its failure is this test's.
  for (const { file, code } of blocks)
    writeFileSync(file, `${code.replace(/^void main\(\)$/m, 'await main()')}\nexport {}\n`)
  copyFileSync(join(root, 'examples/loan/loan.xlsx'), join(out, 'loan.xlsx'))
  process.chdir(out)
})
afterAll(() => {
  process.chdir(root)
  rmSync(out, { recursive: true })
})

describe('the code in the README and the docs', () => {
  it('type-checks', () => {
    const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile)
    const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root)
    const program = ts.createProgram(
      blocks.map(({ file }) => file),
      options,
    )
    const faults = blocks.flatMap(({ file, place }) => {
      const source = program.getSourceFile(file)
      return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map(
        ({ messageText }) => `${place}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
      )
    })
    expect(blocks.length).toBeGreaterThan(10)
    expect(faults).toEqual([])
  })

  it.each(blocks.filter(({ runs }) => runs))('runs $place', async ({ file }) => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => undefined)
    await expect(import(file).finally(() => log.mockRestore())).resolves.toBeDefined()
  })
})

it.each(pages)('has no broken link in %s', (page) => {
  const targets = [...readFileSync(join(root, page), 'utf8').matchAll(/\]\((?!https?:|#)([^)#\s]+)[^)]*\)/g)]
  expect(targets.map(([, path]) => path!).filter((path) => !existsSync(join(root, dirname(page), path)))).toEqual([])
})
