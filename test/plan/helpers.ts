import { buildWorkbookActionPlan, defineModel, findRange, SheetplanError, type WorkbookActionWorkbook } from 'sheetplan'

export const cell = (address: string) => findRange({ sheetName: 'Sheet1', address })

export const modelOf = (refs: unknown, act: (workbook: WorkbookActionWorkbook) => unknown) =>
  defineModel({ name: 'test', find: () => refs, actions: { go: ({ workbook }) => act(workbook) as never } })

/** The plan of a one-action model whose `find` returns `refs`. */
export const planOf = (refs: unknown, act: (workbook: WorkbookActionWorkbook) => unknown) =>
  buildWorkbookActionPlan(modelOf(refs, act), 'go')

export const throughJson = (value: unknown) => JSON.parse(JSON.stringify(value))

export function errorOf(call: () => unknown): SheetplanError {
  try {
    call()
  } catch (thrown) {
    if (thrown instanceof SheetplanError) return thrown
    throw thrown
  }
  throw new Error('Nothing was thrown.')
}

export function isDeepFrozen(value: unknown): boolean {
  return (
    typeof value !== 'object' || value === null || (Object.isFrozen(value) && Object.values(value).every(isDeepFrozen))
  )
}
