import fc from 'fast-check'
import {
  findByLabel,
  findName,
  findRows,
  findTable,
  formula,
  previewWorkbookPlan,
  runWorkbookPlan,
  type CellContent,
} from 'sheetplan'
import { describe, expect, it } from 'vitest'
import { formatAddress } from '../../src/grid/address.js'
import { cellOp } from '../workbook/edit.js'
import { at, calculating, done, f, planOf, run, values, type Act } from './helpers.js'

const data = {
  sheets: {
    S: [
      ['Id', 'Status', 'Qty', 'Amount', null, 'Rate', null, 2],
      [1, 'Open', 2, f('C2*$H$1'), null, 'Pick', 1],
      [2, 'Done', 3, f('C3*$H$1'), null, 'Picked', f('INDEX(D2:D4,G2)')],
      [3, 'Open', 5, f('C4*$H$1'), null, 'Shifted', f('OFFSET(C1,G2,0)')],
      [],
      ['Memo', 8],
    ],
    R: [[f('SUM(S!D2:D4)'), f('IF(A1>25,C1,D1)'), 100, 200, f('Limit-A1')], [50]],
  },
  names: { Limit: 'R!$A$2' },
}
const table = findTable({ headers: ['Id', 'Status'] })
const open = findRows({ table, where: { column: 'Status', op: 'eq', value: 'Open' } })
const refs = [table, findByLabel({ label: 'Rate' }), findName('Limit'), at('R!A1'), at('R!F1')] as const
const [, rate, limit, total, spare] = refs
const actions: Record<string, Act> = {
  label: (workbook) => workbook.writeValue(rate, 3),
  filter: (workbook) => workbook.writeValue(open.column('Qty'), 7),
  append: (workbook) => workbook.appendRows(table, [{ Id: 4, Status: 'New', Qty: 6 }]),
  remove: (workbook) => workbook.deleteRows(open),
  formula: (workbook) => workbook.writeFormula(spare, formula.expr`SUM(${table.column('Qty')}) + ${limit}`),
  count(workbook) {
    workbook.writeValue(limit, 60)
    workbook.check.rowCount(open, 2)
    workbook.check.compare(total, 'lt', 30)
  },
}
const change = fc.record({
  sheetName: fc.constantFrom('S', 'S', 'S', 'R'),
  row: fc.nat(6),
  column: fc.nat(8),
  content: fc.constantFrom<CellContent>(null, 1, 3, 'Open', 'Done', 'Rate', f('S!H1+1'), f('SUM(S!C2:C4)'), f('S!C2')),
})

describe.each(calculating)('one cell changes between a preview and its run, on %s', (_, openBook) => {
  it('so the fingerprint refuses, or the run does what the preview showed', async () => {
    const outcomes = { refused: 0, kept: 0 }
    const property = fc.asyncProperty(fc.constantFrom(...Object.keys(actions)), change, async (name, changed) => {
      const adapter = await openBook(data)
      const plan = planOf(refs, actions[name]!)
      const { fingerprint, ...shown } = await previewWorkbookPlan(plan, adapter)
      expect(shown.status).toBe('ready')
      const op = cellOp(changed.sheetName, formatAddress(changed.row, changed.column), changed.content)
      fc.pre((await run(adapter, {}, (workbook) => workbook.addOp(op))).status === 'done')

      const actual = await previewWorkbookPlan(plan, adapter)
      const result = await runWorkbookPlan(plan, adapter, { fingerprint })
      if (result.status === 'failed') {
        outcomes.refused++
        expect(['stale_plan', actual.errors[0]?.code]).toContain(result.errors[0]!.code)
        return
      }
      outcomes.kept++
      // A doubt tells of the workbook as the run finds it.
      expect({ ...actual, fingerprint, warnings: [] }).toEqual({ ...shown, fingerprint, warnings: [] })
      expect(result.checks).toEqual(shown.checks)
      for (const { sheetName, address, after } of shown.cells)
        expect(await values(adapter, `${sheetName}!${address}`)).toEqual([[after]])
    })
    await fc.assert(property, { seed: 10, numRuns: 400 * Number(process.env.PROPERTY_SCALE ?? 1) })
    expect(Math.min(outcomes.refused, outcomes.kept)).toBeGreaterThan(40)
  })

  it('and a row that comes to match a filter is refused, though the preview wrote nothing in it', async () => {
    const adapter = await openBook(data)
    const plan = planOf(refs, (workbook) => workbook.check.compare(open.column('Id'), 'gt', 0))
    const { fingerprint } = await previewWorkbookPlan(plan, adapter)
    await done(run(adapter, {}, (workbook) => workbook.addOp(cellOp('S', 'B3', 'Late'))))
    expect(await runWorkbookPlan(plan, adapter, { fingerprint })).toMatchObject({ errors: [{ code: 'stale_plan' }] })
  })
})
