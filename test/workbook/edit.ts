import { defineModel, runWorkbookAction, type CellContent, type WorkbookOp } from 'sheetplan'
import type { Workbook } from 'sheetplan/workbook'

export const f = (formula: string) => ({ formula })

/** Runs raw ops as one plan. */
export function runOps(book: Workbook, ops: readonly WorkbookOp[]) {
  const model = defineModel({
    name: 'test',
    find: () => ({}),
    actions: {
      edit: ({ workbook }) => {
        for (const op of ops) workbook.addOp(op)
      },
    },
  })
  return runWorkbookAction(model, 'edit', book.adapter)
}

export function cellOp(sheetName: string, address: string, content: CellContent): WorkbookOp {
  if (content === null) return { kind: 'clearCell', sheetName, address }
  if (typeof content !== 'object') return { kind: 'setCellValue', sheetName, address, value: content }
  return { kind: 'setCellFormula', sheetName, address, formula: 'formula' in content ? content.formula : content.error }
}

/** Writes cells of the first sheet, by address. */
export function setCells(book: Workbook, cells: Record<string, CellContent>) {
  return runOps(
    book,
    Object.entries(cells).map(([address, content]) => cellOp(book.sheetNames[0]!, address, content)),
  )
}
