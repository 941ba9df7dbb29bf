import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { CellValue, LiteralInput, WorkbookWarning } from 'sheetplan'
import { formatArea } from '../../src/grid/address.js'
import { parseSheetArea, quoteSheetName } from '../../src/formula/sheet-names.js'
import { isUnproven, showValue, valuesAgree } from '../../src/grid/values.js'
import { openForEditing, setCell, share, type Findings } from './files.js'
import { formulaKindOver, readStoredSheets, type StoredSheet } from './stored-cells.js'

interface Edit {
  readonly file: string
  readonly sheetName: string
  readonly address: string
  readonly value: LiteralInput
  readonly expect: readonly [sheetName: string, address: string, value: CellValue][]
}

const RELATIVE_TOLERANCE = 1e-7
const LEAST_RIGHT = 0.97
const financialModel = /^(fin-model-course|packt-)/

/** Runs each edit of edits.json, and compares what the saved file stores with the expected results. */
export async function checkEdits(folder: string): Promise<Findings> {
  const edits = JSON.parse(readFileSync(join(folder, 'edits.json'), 'utf8')) as Edit[]
  const total = { right: 0, unproven: 0, wrong: 0 }
  const lines: string[] = []
  const failures: string[] = []
  for (const { file, sheetName, address, value, expect } of edits) {
    const book = await openForEditing(readFileSync(join(folder, file)))
    const result = await setCell(book, sheetName, address, value)
    if (result.status === 'failed') failures.push(`${file}: ${result.errors.map(({ message }) => message).join(' ')}`)
    const saved = await book.save()
    const sheets = readStoredSheets(saved)
    const reopened = await openForEditing(saved)
    const counts = { right: 0, unproven: 0, wrong: 0 }
    for (const [name, cell, expected] of expect) {
      const stored = sheets.get(name)?.cells.get(cell)?.value
      const verdict = stored === undefined ? 'unproven' : agree(stored, expected) ? 'right' : 'wrong'
      counts[verdict]++
      total[verdict]++
      const place = `${file} ${name}!${cell}`
      if (stored !== undefined) {
        if (verdict === 'wrong') failures.push(`${place} is ${showValue(stored)}, expected ${showValue(expected)}`)
      } else if (!isUnproven((await reopened.read(`${quoteSheetName(name)}!${cell}`))[0]?.[0])) {
        failures.push(`${place} has no stored result, but is not unproven on opening again`)
      } else if (financialModel.test(file) && !restsOnWhatIfTable(sheets, result.warnings ?? [], name, cell)) {
        failures.push(`${place} is unproven in a financial model, and not through a what-if table`)
      }
    }
    lines.push(
      `${counts.right} right, ${counts.unproven} unproven, ${counts.wrong} wrong: ${file} ${sheetName}!${address}`,
    )
  }
  const results = total.right + total.unproven + total.wrong
  lines.push(
    `${edits.length} edits: ${share(total.right, results)} results right, ${total.unproven} unproven, ${total.wrong} wrong`,
  )
  if (total.right < LEAST_RIGHT * results) failures.push(`Fewer than ${100 * LEAST_RIGHT}% of the results are right`)
  return { lines, failures }
}

function agree(stored: CellValue, expected: CellValue): boolean {
  return valuesAgree(stored, expected, typeof expected === 'number' ? RELATIVE_TOLERANCE * Math.abs(expected) : 0)
}

/** Follows the warnings from an unproven cell back to the one that could not be calculated. */
function restsOnWhatIfTable(
  sheets: Map<string, StoredSheet>,
  warnings: readonly WorkbookWarning[],
  sheetName: string,
  address: string,
): boolean {
  const { message = '' } = warnings.find((other) => other.sheetName === sheetName && other.address === address) ?? {}
  const cause = parseSheetArea(/depends on (.+), which is unproven/.exec(message)?.[1] ?? '')
  if (cause?.sheetName === undefined) return formulaKindOver(sheets.get(sheetName), address) === 'dataTable'
  return restsOnWhatIfTable(sheets, warnings, cause.sheetName, formatArea(cause))
}
