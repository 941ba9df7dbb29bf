import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Plugin } from 'esbuild'

interface Manifest {
  readonly name: string
  readonly version: string
  readonly license: string
}

const preface = `# Third-party notices

Sheetplan's files bundle parts of these packages. Univer and redi are changed in one way: the statements with which
they alter the global scope on import are left out.
`

/** Adds THIRD-PARTY-NOTICES.md to the output, with the licence of every package that has code in the bundle. */
export const thirdPartyNotices: Plugin = {
  name: 'third-party-notices',
  setup(build) {
    if (build.initialOptions.define?.TSUP_FORMAT !== '"esm"') return
    build.onEnd(({ metafile, outputFiles }) => {
      const bundled = Object.values(metafile?.outputs ?? {})
        .flatMap(({ inputs }) => Object.entries(inputs))
        .flatMap(
          ([path, { bytesInOutput }]) =>
            (bytesInOutput > 0 && /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]) || [],
        )
      const text = [preface, ...[...new Set(bundled)].sort().map(noticeOf)].join('\n')
      const path = join(build.initialOptions.outdir ?? '', 'THIRD-PARTY-NOTICES.md')
      outputFiles?.push({ path, text, contents: new TextEncoder().encode(text), hash: '' })
    })
  },
}

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Manifest
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice)/i.test(file))
    .map((file) => `\`\`\`\n${readFileSync(join(folder, file), 'utf8').trim()}\n\`\`\`\n`)
  if (texts.length === 0 && !name.startsWith('@univerjs/'))
    throw new Error(`${name} is bundled, but has no licence file.`)
  return `## ${name} ${version} (${license})\n\n${texts.join('\n') || 'The licence text is that of @univerjs/core.\n'}`
}
