import { execFile } from 'node:child_process'
import { existsSync } from 'node:fs'
import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'

const BATCH = 100
const alwaysRecalculate = `<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load"><prop oor:name="OOXMLRecalcMode"><value>0</value></prop></item>
</oor:items>`

/** Each workbook as LibreOffice saves it after opening and recalculating it; undefined for one that it cannot open. */
export async function recalculateInLibreOffice(files: readonly Uint8Array[]): Promise<(Uint8Array | undefined)[]> {
  const folder = await mkdtemp(join(tmpdir(), 'sheetplan-'))
  try {
    const [profile, out] = [join(folder, 'profile'), join(folder, 'out')]
    await mkdir(join(profile, 'user'), { recursive: true })
    await writeFile(join(profile, 'user', 'registrymodifications.xcu'), alwaysRecalculate)
    const paths = files.map((_, index) => join(folder, `${index}.xlsx`))
    for (const [index, bytes] of files.entries()) await writeFile(join(folder, `${index}.xlsx`), bytes)
    const options = [`-env:UserInstallation=${pathToFileURL(profile).href}`, '--headless', '--convert-to', 'xlsx']
    const isConverted = (path: string): boolean => existsSync(join(out, basename(path)))
    for (let at = 0; at < paths.length;) {
      const batch = paths.slice(at, at + BATCH)
      try {
        await promisify(execFile)('soffice', [...options, '--outdir', out, ...batch])
        at += batch.length
      } catch {
        // LibreOffice crashed. It goes on after the file that did it, which is the one after the last that it saved.
        at += batch.findLastIndex(isConverted) + 2
      }
    }
    return await Promise.all(files.map((_, index) => readFile(join(out, `${index}.xlsx`)).catch(() => undefined)))
  } finally {
    await rm(folder, { recursive: true, force: true })
  }
}
