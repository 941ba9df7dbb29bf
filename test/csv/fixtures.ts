import { findRange, planEdit, runWorkbookPlan } from 'sheetplan'
import { createWorkbook, type WorkbookData } from 'sheetplan/workbook'

type Rows = WorkbookData['sheets'][string]

/** A workbook with the table `Data`. `formats` are the number formats of its columns. */
export async function tableOf(rows: Rows, formats: (string | null)[] = []) {
  const letter = (i: number) => String.fromCharCode(65 + i)
  const bottom = Math.max(2, rows.length)
  const book = await createWorkbook({
    sheets: { Sheet: rows },
    tables: [{ name: 'Data', sheetName: 'Sheet', range: `A1:${letter(rows[0]!.length - 1)}${bottom}` }],
  })
  const plan = planEdit((workbook) =>
    formats.forEach((numberFormat, i) => {
      const column = findRange({ sheetName: 'Sheet', address: `${letter(i)}2:${letter(i)}${bottom}` })
      if (numberFormat) workbook.format(column, { numberFormat })
    }),
  )
  if (formats.length > 0) await runWorkbookPlan(plan, book.adapter)
  return book
}

export const orders = () =>
  tableOf(
    [
      ['Code', 'Customer', 'Order date', 'Qty', 'Unit price', 'Discount', 'Paid', 'Amount'],
      ['001', 'Acme', 45_292, 2, 3.5, 0.1, true, { formula: 'D2*E2*(1-F2)' }],
    ],
    [null, null, 'yyyy-mm-dd', null, '#,##0.00', '0.0%'],
  )
