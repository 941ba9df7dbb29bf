import { mkdir, readFile, writeFile } from 'node:fs/promises'
import { relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import {
  buildWorkbookActionPlan,
  describeRuntimeRequirements,
  previewWorkbookPlan,
  readWorkbook,
  runWorkbookAction,
  runWorkbookPlan,
  type CellValue,
} from 'sheetplan'
import { openWorkbook } from 'sheetplan/workbook'
import loan from './model.js'

const source = new URL('loan.xlsx', import.meta.url)
const output = new URL('out/repriced.xlsx', import.meta.url)

const section = (title: string, lines: readonly string[]): void => console.log(`\n${[title, ...lines].join('\n  ')}`)
const show = (value: CellValue): string =>
  typeof value === 'number' ? value.toLocaleString('en-US', { maximumFractionDigits: 2 }) : JSON.stringify(value)

// Planning needs no workbook and no engine.
const plan = buildWorkbookActionPlan(loan, 'reprice', { rate: 0.05 })
section(
  'The plan: reprice at 5%',
  [...plan.changed, ...plan.checks].map(({ message }) => message),
)
section(
  'What a runtime must support',
  describeRuntimeRequirements(plan).requirements.map(({ capability, path }) => `${capability} for ${path}`),
)

const book = await openWorkbook(await readFile(source))
const preview = await previewWorkbookPlan(plan, book.adapter)
section('Cells before and after', [
  ...preview.cells
    .slice(0, 6)
    .map((cell) => `${cell.sheetName}!${cell.address}: ${show(cell.before)} → ${show(cell.after)}`),
  `and ${preview.cells.length - 6} more`,
])

const result = await runWorkbookPlan(plan, book.adapter, { fingerprint: preview.fingerprint })
if (result.status !== 'done') throw new Error(result.errors.map(({ message }) => message).join('\n'))
section(
  'Checks',
  result.checks.map(({ status, message }) => `${status}: ${message}`),
)

await mkdir(new URL('.', output), { recursive: true })
await writeFile(output, await book.save())
section('Saved, with its chart', [relative(process.cwd(), fileURLToPath(output))])

const refused = await runWorkbookAction(loan, 'reprice', book.adapter, { rate: 0.09 })
if (refused.status !== 'failed') throw new Error('A rate of 9% should have failed its check.')
const { rate, payment } = await readWorkbook(plan.refs, book.adapter)
section('A second plan: reprice at 9%', [
  ...refused.errors.map(({ code, message }) => `${code}: ${message}`),
  `rolled back: ${String(refused.rolledBack)}`,
  `the rate is still ${JSON.stringify(rate)} and the payment ${Number(payment).toFixed(2)}`,
])
