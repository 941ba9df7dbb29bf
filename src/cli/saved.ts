import { notesSection } from '../report/preview-text.js'
import { rankOfWarning } from '../report/review-lists.js'
import { bestOf, paragraphs, printable } from '../report/text.js'
import type { WorkbookDoneResult } from '../run/result-types.js'
import type { Outcome } from './outcome.js'

/** What `set` and `import` say once the file is saved. `facts` go into the JSON, and `summary` into the text. */
export function savedOutcome(
  { status, warnings: all = [] }: WorkbookDoneResult,
  { output, limit, summary, facts }: { output: string; limit: number; summary: string; facts?: object },
): Outcome {
  const warnings = bestOf(all, limit, rankOfWarning(all))
  const omitted = { warnings: all.length - warnings.length }
  return {
    json: { status, output, ...facts, warnings, omitted },
    text: (paint) =>
      paragraphs(summary, notesSection('Warnings', warnings, paint, omitted.warnings), `Saved ${printable(output)}`),
  }
}
