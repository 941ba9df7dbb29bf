import { runWorkbookPlan } from 'sheetplan'
import { at, planOf, withOps, type Edit } from '../../src/testing/conformance/bench.js'

export { at, planOf, withOps, type Edit }

export const run = (adapter: any, edit: Edit): Promise<any> => runWorkbookPlan(planOf(edit), adapter)
export const value =
  (place: string, content: any): Edit =>
  (workbook, use) =>
    workbook.writeValue(use(at(place)), content)
export const formula =
  (place: string, text: string): Edit =>
  (workbook, use) =>
    workbook.writeFormula(use(at(place)), text)
export const format =
  (place: string, options: any): Edit =>
  (workbook, use) =>
    workbook.format(use(at(place)), options)
export const equals =
  (place: string, expected: any): Edit =>
  (workbook, use) =>
    void workbook.check.valueEquals(use(at(place)), expected)
export const all =
  (...edits: Edit[]): Edit =>
  (workbook, use) =>
    edits.forEach((edit) => edit(workbook, use))
export const doomed = (...edits: Edit[]) => all(...edits, equals('A1', 'never'))

export const done = { status: 'done' }
export const rolledBack = { status: 'failed', rolledBack: true }

/** The message of a run that was refused before any write. */
export function refusalOf(result: any) {
  if (result.status !== 'failed' || 'rolledBack' in result)
    throw new Error(`Not refused: ${JSON.stringify(result.errors)}`)
  return result.errors[0].message
}
