import {
  buildWorkbookActionPlan,
  defineModel,
  findRange,
  previewWorkbookPlan,
  serializePlan,
  type LiteralInput,
  type WorkbookActionPlan,
  type WorkbookCellChange,
  type WorkbookRef,
} from 'sheetplan'
import type { InspectedCell, PlanReview } from 'sheetplan/testing'
import { isError, isUnproven, placeOf } from './cells.js'
import type { Session } from './session.js'

const MOST_RESULTS = 8
const MOST_ERRORS = 3

/** A new value for an input. A date is ISO text. */
export interface Edit {
  readonly cell: InspectedCell
  readonly value: LiteralInput
  readonly isDate?: boolean
}

export interface Proposal {
  readonly plan: WorkbookActionPlan
  readonly review: PlanReview
  /** The main labelled results that move. */
  readonly results: readonly (InspectedCell & WorkbookCellChange)[]
}

/** Plans the edits, and checks that they break no result. A first preview shows which results they reach. */
export async function propose({ adapter, worker, inspection }: Session, edits: readonly Edit[]): Promise<Proposal> {
  const { cells } = await previewWorkbookPlan(planOf(edits, []), adapter)
  const moved = new Map(cells.map((cell) => [placeOf(cell), cell]))
  const moving = inspection.outputs.flatMap((output) => {
    const change = moved.get(placeOf(output))
    return change ? { ...output, ...change } : []
  })
  const results = mainResults(moving).slice(0, MOST_RESULTS)

  // An unproven result gets a note instead of a check, which it could never pass.
  const canBeChecked = ({ before, after }: WorkbookCellChange): boolean => !isError(before) && !isUnproven(after)
  const listed = new Set(results.map(placeOf))
  const broken = cells.filter((cell) => canBeChecked(cell) && isError(cell.after) && !listed.has(placeOf(cell)))
  const plan = planOf(edits, [
    ...results.filter(canBeChecked).map(({ ref }) => ref),
    ...broken.slice(0, MOST_ERRORS).map(({ sheetName, address }) => findRange({ sheetName, address })),
  ])
  return { plan, results, review: await worker.ask('review', serializePlan(plan)) }
}

/** Results that stand alone say more than the cells of a schedule. */
export function mainResults<T extends InspectedCell>(outputs: readonly T[]): readonly T[] {
  const lone = outputs.filter(({ columnHeader }) => columnHeader === undefined)
  return lone.length > 0 ? lone : outputs
}

/** An app for one kind of workbook would define its model once. This page makes one for whatever was opened. */
function planOf(edits: readonly Edit[], results: readonly WorkbookRef[]): WorkbookActionPlan {
  const model = defineModel({
    name: 'workbook',
    find: () => ({ inputs: edits.map(({ cell }) => cell.ref), results }),
    actions: {
      edit({ workbook }) {
        for (const { cell, value, isDate } of edits) {
          if (isDate) workbook.writeDate(cell.ref, String(value))
          else {
            workbook.writeValue(cell.ref, value)
            workbook.check.valueEquals(cell.ref, value, {
              message: `${cell.label ?? placeOf(cell)} reads back as entered`,
            })
          }
        }
        for (const result of results) workbook.check.noFormulaErrors(result)
      },
    },
  })
  return buildWorkbookActionPlan(model, 'edit')
}
