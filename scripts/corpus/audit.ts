import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { openWorkbook, type WorkbookAuditMismatch } from 'sheetplan/workbook'
import { readManifest, share, type Findings } from './files.js'

const LEAST_MATCHED = 0.98

/** Audits the formula-rich workbooks that Excel saved, but for those that use the clock or random numbers. */
export async function checkAudits(folder: string): Promise<Findings> {
  const files = readManifest(folder).filter((row) => row.excel_formula_rich === '1' && row.nondeterministic === '0')
  const total = { formulas: 0, matched: 0, whole: 0 }
  const kinds = new Map<string, number>()
  for (const { file = '' } of files) {
    const { formulas, matched, mismatches } = await (await openWorkbook(readFileSync(join(folder, file)))).audit()
    total.formulas += formulas
    total.matched += matched
    if (matched === formulas) total.whole++
    for (const mismatch of mismatches) {
      const kind = `${file}: ${kindOf(mismatch)}`
      kinds.set(kind, (kinds.get(kind) ?? 0) + 1)
    }
  }
  const lines = [
    ...[...kinds].map(([kind, count]) => `${count} in ${kind}`),
    `${share(total.matched, total.formulas)} formulas match, those that call macros included`,
    `${total.whole} of ${files.length} workbooks match wholly`,
  ]
  const tooFew = total.matched < LEAST_MATCHED * total.formulas
  return { lines, failures: tooFew ? [`Fewer than ${100 * LEAST_MATCHED}% of the formulas match`] : [] }
}

function kindOf({ reason, formula }: WorkbookAuditMismatch): string {
  return reason ?? `another result from ${/[A-Z][A-Z\d.]*(?=\()/.exec(formula)?.[0] ?? 'operators'}`
}
