import { formulaOfOp } from '../plan/ops/formulas.js'
import type { WorkbookOp } from '../plan/ops/types.js'
import type { Book } from './store/book.js'
import type { Formula } from './store/formula.js'

type Test = (formula: string) => boolean

/** Whether any formula that calculating the book could reach passes the test. */
export function someFormulaOfBook({ layout, externalBooks }: Book, test: Test): boolean {
  const declared = [
    ...layout.names,
    ...layout.tables.flatMap(({ columns }) => columns),
    ...externalBooks.flatMap((linked) => linked?.names ?? []),
  ]
  let found = declared.some(({ formula }) => formula !== undefined && test(formula))
  let last: Formula | undefined
  for (const sheet of layout.sheets) {
    sheet.forEachFormula((formula) => {
      if (formula !== last) found ||= test((last = formula).text)
    })
  }
  return found
}

/** Whether any formula that the ops could bring into a book passes the test. */
export function someFormulaOfOps(ops: readonly WorkbookOp[], test: Test): boolean {
  return ops.some((op) => {
    if (op.kind === 'upsertDefinedName' && typeof op.value === 'string') return test(op.value)
    const formula = op.kind === 'upsertTable' ? JSON.stringify(op.table) : formulaOfOp(op)
    return formula !== undefined && test(formula)
  })
}
