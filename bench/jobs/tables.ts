import assert from 'node:assert/strict'
import type { CellContent, WorkbookActionWorkbook, WorkbookTableRef } from 'sheetplan'
import type { Job } from '../job.js'
import { assertDone, loadSheetplan, sum, times } from './libraries.js'
import { amountOf, priceOf, quantityOf } from './orders.js'

/** Records commands on the table of orders, and returns the total that they have to lead to. */
type Change = (workbook: WorkbookActionWorkbook, table: WorkbookTableRef, size: number) => number

const isOpen = (order: number): boolean => order % 3 === 0

/** One proved run, or one preview, on a table with a calculated column, whose total is on another sheet. */
function tableJob(name: string, change: Change, purpose: 'run' | 'preview' = 'run', size = 10_000): Job {
  return {
    name,
    size,
    async ours({ size, timed }) {
      const { buildWorkbookActionPlan, createWorkbook, defineModel, previewWorkbookPlan, runWorkbookPlan } =
        await loadSheetplan()
      const rows = times<CellContent[]>(size, (i) => {
        const amount = { formula: `C${i + 2}*D${i + 2}` }
        return [i, isOpen(i) ? 'Open' : 'Paid', quantityOf(i), priceOf(i), amount]
      })
      const book = await createWorkbook({
        sheets: {
          Data: [['Id', 'Status', 'Quantity', 'Price', 'Amount'], ...rows],
          Summary: [['Total', { formula: 'SUM(Orders[Amount])' }]],
        },
        tables: [{ name: 'Orders', sheetName: 'Data', range: `A1:E${size + 1}` }],
      })
      const model = defineModel({
        name: 'orders',
        find: (workbook) => ({
          table: workbook.findTable({ name: 'Orders' }),
          total: workbook.findByLabel({ label: 'Total', sheetName: 'Summary' }),
        }),
        actions: {
          change({ refs, workbook }) {
            workbook.check.valueEquals(refs.total, change(workbook, refs.table, size))
          },
        },
      })
      const plan = () => buildWorkbookActionPlan(model, 'change')
      if (purpose === 'run') assertDone(await timed(() => runWorkbookPlan(plan(), book.adapter)))
      else assert.equal((await timed(() => previewWorkbookPlan(plan(), book.adapter))).status, 'ready')
    },
  }
}

function openRows(workbook: WorkbookActionWorkbook, table: WorkbookTableRef) {
  return workbook.findRows({ table, where: { column: 'Status', op: 'eq', value: 'Open' } })
}

const paidTotal = (size: number): number => sum(size, (i) => (isOpen(i) ? 0 : amountOf(i)))

const cancelOpen: Change = (workbook, table, size) => {
  workbook.writeValue(openRows(workbook, table).column('Quantity'), 0)
  return paidTotal(size)
}

function append(countFor: (size: number) => number): Change {
  return (workbook, table, size) => {
    const recordOf = (i: number) => ({ Id: i, Status: 'Open', Quantity: quantityOf(i), Price: priceOf(i) })
    workbook.appendRows(
      table,
      times(countFor(size), (i) => recordOf(size + i)),
    )
    return sum(size + countFor(size), amountOf)
  }
}

export const filteredWrite = tableJob('filtered-write', cancelOpen)

/** Doubles the table. */
export const appendRows = tableJob(
  'append-rows',
  append((size) => size),
)

export const tableVariants: Job[] = [
  tableJob(
    'append-one-row',
    append(() => 1),
  ),
  tableJob('delete-rows', (workbook, table, size) => {
    workbook.deleteRows(openRows(workbook, table))
    return paidTotal(size)
  }),
  tableJob('insert-row', (workbook, _table, size) => {
    workbook.addOp({ kind: 'insertRows', sheetName: 'Data', start: 5, count: 1 })
    return sum(size, amountOf)
  }),
  tableJob('write-formulas', (workbook, table, size) => {
    workbook.writeFormula(table.column('Amount'), table.column('Price'))
    return sum(size, priceOf)
  }),
  tableJob('preview', cancelOpen, 'preview', 20_000),
]
