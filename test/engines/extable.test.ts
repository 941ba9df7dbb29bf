import { findRows, findTable, undoWorkbookRun } from 'sheetplan'
import { createExtableAdapter } from 'sheetplan/extable'
import { expect, it } from 'vitest'
import { all, at, done, doomed, equals, refusalOf, rolledBack, run, value, type Edit } from './helpers.js'
import { createExtable } from './targets.js'

const columns = [
  { key: 'sku', type: 'string', readonly: true },
  { key: 'qty', header: 'Qty', type: 'number' },
  { key: 'twice', type: 'number', formula: (row: any) => row.qty * 2 },
  { key: 'due', type: 'date' },
]
const data = () => [
  { id: 'a', sku: 'A', qty: 1, due: new Date(2024, 0, 15) },
  { id: 'b', sku: 'B', qty: 2, due: null },
]
const table = findTable({ headers: ['Qty'] })
const removeFirst: Edit = (workbook, use) =>
  workbook.deleteRows(use(findRows({ table, where: { column: 'sku', op: 'eq', value: 'A' } })))

function open(editMode: any = 'direct', { view, tell = false }: any = {}) {
  const core = createExtable(columns, data(), { editMode }, view)
  return { core, adapter: createExtableAdapter(core, { sheetName: 'Data', ...(tell && { editMode }) }) }
}

it('writes by base order under a sort, and reads computed and date columns', async () => {
  const { core, adapter } = open('direct', { view: { sorts: [{ key: 'qty', dir: 'desc' }] } })
  const dated: Edit = (workbook, use) => workbook.writeDate(use(at('D3')), '2021-08-12')
  expect(await run(adapter, all(value('B2', 5), dated, equals('C2', 10), equals('D2', 45306)))).toMatchObject(done)
  expect(core.getData()).toMatchObject([{ qty: 5 }, { qty: 2, due: new Date(2021, 7, 12) }])
})

it('refuses the writes that it knows to be dropped, and notices the others', async () => {
  const { core, adapter } = open('direct', { view: { filters: [{ kind: 'values', key: 'sku', values: ['A'] }] } })
  expect(refusalOf(await run(adapter, value('A2', 'Z')))).toMatch(/"sku" is read-only/)
  expect(refusalOf(await run(adapter, value('C2', 0)))).toMatch(/"twice" is computed/)
  expect(refusalOf(await run(adapter, value('B9', 0)))).toMatch(/the table ends at D3/)
  expect(await run(adapter, value('B2:B3', 7))).toMatchObject({
    ...rolledBack,
    errors: [{ code: 'write_not_applied' }],
  })
  expect(core.getRawData()).toEqual(data())
  expect(refusalOf(await run(open('readonly', { tell: true }).adapter, removeFirst))).toMatch(/read-only/)
})

it('appends a row whole, as one pending command', async () => {
  const { core, adapter } = open('commit')
  expect(await run(adapter, (workbook, use) => workbook.appendRows(use(table), [{ sku: 'C', Qty: 3 }]))).toMatchObject(
    done,
  )
  expect(core.getData()[2]).toMatchObject({ sku: 'C', qty: 3, twice: 6 })
  expect(core.getTableState().pendingCommandCount).toBe(1)
})

it('leaves edits pending in commit mode, and only the earlier ones after a rollback', async () => {
  const { core, adapter } = open('commit')
  await run(adapter, value('B2', 5))
  expect(await run(adapter, doomed(value('B3', 6), removeFirst))).toMatchObject(rolledBack)
  expect([...core.getPending()]).toEqual([['a', { qty: 5 }]])
  expect(core.getTableState().pendingCommandCount).toBe(1)
  expect(core.getRawData()).toEqual(data())
})

it('never lets the queue of commands overflow', async () => {
  const many = all(...Array.from({ length: 101 }, (_, i) => value('B2', i + 10)))
  expect(refusalOf(await run(open('commit', { tell: true }).adapter, many))).toMatch(/101 uncommitted changes/)
  const { core, adapter } = open('commit')
  expect(await run(adapter, many)).toMatchObject(rolledBack)
  expect(core.getTableState().pendingCommandCount).toBe(0)
})

it('undoes a delete with the fields that no column shows, and warns of an invalid value', async () => {
  const { core, adapter } = open()
  expect(await undoWorkbookRun(await run(adapter, removeFirst), adapter)).toMatchObject(done)
  expect(core.getRawData()).toEqual(data())
  expect((await run(adapter, value('B2', 'many'))).warnings).toMatchObject([{ code: 'invalid_value', address: 'B2' }])
})
