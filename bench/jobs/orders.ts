import type { CellContent, WorkbookFindWorkbook, WorkbookRef } from 'sheetplan'
import { loadSheetplan, sum, times } from './libraries.js'

// Quarters add up exactly in binary, so every library has to give the very same totals.
export const quantityOf = (order: number): number => (order % 17) + 1
export const priceOf = (order: number): number => ((order * 7919) % 4000) / 4 + 1
export const amountOf = (order: number): number => quantityOf(order) * priceOf(order)

/** Quantity, price and a formula for the amount in each row, and the total of the amounts in D1. */
export function orderRows(size: number): CellContent[][] {
  const rows = times<CellContent[]>(size, (i) => [quantityOf(i), priceOf(i), { formula: `A${i + 1}*B${i + 1}` }])
  rows[0]?.push({ formula: `SUM(C1:C${size})` })
  return rows
}

/** The total once the quantity of one order is changed. */
export function totalWith(size: number, order: number, quantity: number): number {
  return sum(size, amountOf) - amountOf(order) + quantity * priceOf(order)
}

export type Finder = (workbook: WorkbookFindWorkbook) => WorkbookRef

export function cell(address: string): Finder {
  return (workbook) => workbook.findRange({ sheetName: 'Data', address })
}

/** A model whose action `set` writes a number to one cell and proves the number in another. */
export async function editModel(input: Finder, output: Finder) {
  const { defineModel } = await loadSheetplan()
  const number = { kind: 'number', required: true } as const
  return defineModel({
    name: 'edit',
    find: (workbook) => ({ input: input(workbook), output: output(workbook) }),
    actions: {
      set: {
        input: { kind: 'object', fields: { value: number, expected: number } },
        run({ refs, workbook, input: { value, expected } }) {
          workbook.writeValue(refs.input, value)
          workbook.check.valueEquals(refs.output, expected)
        },
      },
    },
  })
}
