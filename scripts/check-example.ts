// Has LibreOffice open and fully recalculate what `npm run example` saved, to see the chart and the same numbers.
import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { unzipSync } from 'fflate'
import { readStoredSheets } from './corpus/stored-cells.js'
import { recalculateInLibreOffice } from './corpus/structural/libreoffice.js'

const saved = readFileSync(new URL('../examples/loan/out/repriced.xlsx', import.meta.url))
const [recalculated] = await recalculateInLibreOffice([saved])
assert(recalculated, 'LibreOffice cannot open the file.')

const chart = new TextDecoder().decode(unzipSync(recalculated)['xl/charts/chart1.xml'])
assert(chart.includes('Loan!$D$11:$D$40'), 'LibreOffice does not see the chart.')

const theirs = readStoredSheets(recalculated).get('Loan')?.cells
const results = [...(readStoredSheets(saved).get('Loan')?.cells ?? [])].filter(([, cell]) => cell.formulaKind)
assert(results.length > 0, 'The file has no formulas.')
for (const [address, { value }] of results) {
  const [ours, other] = [Number(value), Number(theirs?.get(address)?.value)]
  assert(Math.abs(ours - other) <= 1e-9 * Math.abs(ours), `${address} is ${ours}, but ${other} in LibreOffice.`)
}
console.log(`LibreOffice keeps the chart, and recalculates all ${results.length} results to the same numbers.`)
