import assert from 'node:assert/strict'
import { readFile } from 'node:fs/promises'
import type { Job, Side } from '../job.js'
import { assertDone, loadSheetplan } from './libraries.js'
import { amountOf, cell, editModel, priceOf, quantityOf } from './orders.js'

const NEW_QUANTITY = 100

/** An item name, two numbers and two formulas in each row, written by ExcelJS with shared strings. */
function generator(sharesFormulas: boolean): Job['generate'] {
  return async (size, filename) => {
    const { default: ExcelJS } = await import('exceljs')
    const book = new ExcelJS.stream.xlsx.WorkbookWriter({ filename, useSharedStrings: true })
    const sheet = book.addWorksheet('Data')
    sheet.addRow(['Item', 'Quantity', 'Price', 'Amount', 'Gross']).commit()
    for (let order = 0, row = 2; order < size; order++, row++) {
      const formulaIn = (column: string, formula: string, result: number): object => {
        if (!sharesFormulas) return { formula, result }
        if (order > 0) return { sharedFormula: `${column}2`, result }
        return { formula, result, shareType: 'shared', ref: `${column}2:${column}${size + 1}` }
      }
      const amount = formulaIn('D', `B${row}*C${row}`, amountOf(order))
      const gross = formulaIn('E', `D${row}*1.25`, amountOf(order) * 1.25)
      sheet.addRow([`Item ${order}`, quantityOf(order), priceOf(order), amount, gross]).commit()
    }
    await book.commit()
  }
}

async function readBack(saved: Uint8Array, range: string): Promise<unknown> {
  const { openWorkbook } = await loadSheetplan()
  return (await (await openWorkbook(saved)).read(range))[0]
}

function ours(byLabel: boolean): Side {
  return async ({ size, input, timed }) => {
    const [order, row] = [size / 2, size / 2 + 2]
    const amount = NEW_QUANTITY * priceOf(order)
    const saved = await timed(async () => {
      const { openWorkbook, runWorkbookAction } = await loadSheetplan()
      const model = await editModel(
        byLabel ? (workbook) => workbook.findByLabel({ label: `Item ${order}` }) : cell(`B${row}`),
        cell(`E${row}`),
      )
      const book = await openWorkbook(await readFile(input))
      assertDone(await runWorkbookAction(model, 'set', book.adapter, { value: NEW_QUANTITY, expected: amount * 1.25 }))
      return book.save()
    })
    assert.deepEqual(await readBack(saved, `B${row}:E${row}`), [NEW_QUANTITY, priceOf(order), amount, amount * 1.25])
  }
}

const excelJs: Side = async ({ size, input, timed }) => {
  const address = `B${size / 2 + 2}`
  const saved = await timed(async () => {
    const { default: ExcelJS } = await import('exceljs')
    const book = await new ExcelJS.Workbook().xlsx.readFile(input)
    const sheet = book.getWorksheet('Data') ?? assert.fail('No sheet.')
    sheet.getCell(address).value = NEW_QUANTITY
    return book.xlsx.writeBuffer()
  })
  assert.deepEqual(await readBack(new Uint8Array(saved), address), [NEW_QUANTITY])
}

export const file: Job = {
  name: 'file',
  size: 100_000,
  generate: generator(false),
  ours: ours(false),
  peer: { name: 'ExcelJS', run: excelJs, time: 0.5, memory: 0.5 },
}

export const fileVariants: Job[] = [
  { ...file, name: 'file-shared-formulas', scaleFrom: 10_000, generate: generator(true) },
  { ...file, name: 'file-by-label', scaleFrom: 10_000, ours: ours(true) },
]
