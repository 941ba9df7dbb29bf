import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { undoWorkbookRun } from 'sheetplan'
import { inspectWorkbook } from 'sheetplan/testing'
import { doubtsOf, listWorkbooks, openForEditing, runOn, share, tally, type Findings } from './files.js'

const INPUTS_PER_WORKBOOK = 10
const MOST_DOUBTED = 0.05

/** Changes one input at a time, by the selector that `inspect` gives, and lists the runs that raise a doubt. */
export async function checkDoubts(folder: string): Promise<Findings> {
  const lines: string[] = []
  const codes: string[] = []
  const counts = { runs: 0, doubted: 0, refused: 0 }
  for (const file of listWorkbooks(folder)) {
    const book = await openForEditing(readFileSync(join(folder, file)))
    const { inputs } = await inspectWorkbook(book.adapter, { limit: INPUTS_PER_WORKBOOK })
    for (const { ref, value } of inputs) {
      if (typeof value !== 'number') continue
      const next = Number.isInteger(value) ? value + 1 : value * 1.1
      const result = await runOn(book, ref, (workbook) => {
        workbook.writeValue(ref, next)
      })
      const told = result.status === 'failed' ? result.errors : doubtsOf(result)
      counts.runs++
      if (told[0]) {
        counts[result.status === 'failed' ? 'refused' : 'doubted']++
        codes.push(told[0].code)
        lines.push(`${file} ${ref.label}, ${value} to ${next}: ${told[0].code}: ${told[0].message}`)
      }
      if (result.status === 'done') await undoWorkbookRun(result, book.adapter)
    }
  }
  lines.push(`A doubt in ${share(counts.doubted, counts.runs)} runs, and ${counts.refused} refused: ${tally(codes)}`)
  const isTooMany = counts.doubted > MOST_DOUBTED * counts.runs
  return { lines, failures: isTooMany ? [`More than ${100 * MOST_DOUBTED}% of the runs raise a doubt.`] : [] }
}
