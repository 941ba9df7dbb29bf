// Writes three-statements.xlsx: the workbook of workbook.ts, with number formats.
import { writeFile } from 'node:fs/promises'
import { defineModel, findRange, runWorkbookAction } from 'sheetplan'
import { createWorkbook } from 'sheetplan/workbook'
import { workbook } from './workbook.js'

const [money, percent] = ['#,##0;(#,##0)', '0.0%']
const formats = [
  ['Assumptions', 'B1:B9', money],
  ['Assumptions', 'B1:B2', percent],
  ['Assumptions', 'B4:B5', percent],
  ['Assumptions', 'B8', percent],
  ['Income', 'B2:E9', money],
  ['Income', 'B10:E10', percent],
  ['Cash flow', 'B2:E5', money],
  ['Balance', 'B2:E8', money],
] as const

const styling = defineModel({
  name: 'styling',
  find: () =>
    formats.map(([sheetName, address, numberFormat]) => ({ cells: findRange({ sheetName, address }), numberFormat })),
  actions: {
    format({ refs, workbook }) {
      for (const { cells, numberFormat } of refs) workbook.format(cells, { numberFormat })
    },
  },
})

const book = await createWorkbook(workbook)
const result = await runWorkbookAction(styling, 'format', book.adapter)
if (result.status === 'failed') throw new Error(result.errors[0]?.message)
await writeFile(new URL('three-statements.xlsx', import.meta.url), await book.save())
