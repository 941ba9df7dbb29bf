import { describeRunResult, findRows, findTable, undoWorkbookRun } from 'sheetplan'
import { createWorkbook, openWorkbook } from 'sheetplan/workbook'
import { describe, expect, it } from 'vitest'
import { History } from '../../src/adapter/apply/history.js'
import { allEngines, at, done, embedded, f, refused, run, stateOf, values } from './helpers.js'

const data = {
  sheets: {
    S: [
      ['Id', 'N'],
      [1, 5],
      ['Total', f('SUM(B2:B2)')],
    ],
    T: [[f('S!B2*2')]],
  },
}
const table = findTable({ headers: ['Id'] })
const write = (adapter: any, range: string, value: any) =>
  done(run(adapter, at(range), (workbook) => workbook.writeValue(at(range), value)))
const addOp = (adapter: any, op: any) => done(run(adapter, {}, (workbook) => workbook.addOp(op)))
const throughJson = (result: any) => JSON.parse(JSON.stringify(describeRunResult(result)))

describe.each(allEngines)('undo on %s', (_, open) => {
  it('reverses several runs from the last, each only once', async () => {
    const adapter = await open(data)
    const before = await stateOf(adapter)
    const results = [
      await write(adapter, 'B2', 6),
      await done(run(adapter, table, (workbook) => workbook.appendRows(table, [{ Id: 2, N: 1 }]))),
      await addOp(adapter, { kind: 'deleteRows', sheetName: 'S', start: 1, count: 1 }),
      await addOp(adapter, { kind: 'insertRows', sheetName: 'S', start: 0, count: 3 }),
    ]
    for (const result of results.reverse()) {
      await done(undoWorkbookRun(throughJson(result), adapter))
      await refused(undoWorkbookRun(result, adapter), 'undo_conflict')
    }
    expect(await stateOf(adapter)).toEqual(before)
  })

  it('keeps later edits to other cells, and refuses after one to its own', async () => {
    const adapter = await open(data)
    const first = await write(adapter, 'B2', 6)
    const appended = await done(run(adapter, table, (workbook) => workbook.appendRows(table, [{ Id: 2 }])))
    await write(adapter, 'H9', 'later')
    const beside = await write(adapter, 'F3', 'in the new row')
    await refused(undoWorkbookRun(appended, adapter), 'undo_conflict')
    await done(undoWorkbookRun(beside, adapter))
    await done(undoWorkbookRun(appended, adapter))
    await done(undoWorkbookRun(first, adapter))
    expect([await values(adapter, 'B2:B3'), await values(adapter, 'H8')]).toEqual([[[5], [5]], [['later']]])
  })

  it('refuses to bring back a formula whose references a later run has moved', async () => {
    const adapter = await open(data)
    const overwritten = await write(adapter, 'T!A1', 0)
    await addOp(adapter, { kind: 'insertRows', sheetName: 'S', start: 0, count: 1 })
    await refused(undoWorkbookRun(overwritten, adapter), 'undo_conflict', 'later run')
  })
})

describe('undo', () => {
  it('works on the reopened file, and trusts the ops of a result no more than a plan', async () => {
    const book = await createWorkbook({ sheets: { S: [[f('HYPERLINK("u","text")'), 1]] } })
    const results = [await write(book.adapter, 'A1', 2), await write(book.adapter, 'B1', 3)].map(throughJson)
    const { adapter } = await openWorkbook(await book.save())
    await done(undoWorkbookRun(results[1], adapter))
    await refused(undoWorkbookRun(results[0], adapter), 'external_reference')
    await refused(
      undoWorkbookRun({ ...results[0], undo: { ...results[0].undo, ops: [{ kind: 'x' }] } }, adapter),
      'undo_unavailable',
    )
    await done(undoWorkbookRun(results[0], adapter, { allowExternal: true }))
    expect(await values(adapter as any, 'A1:B1')).toEqual([['text', 1]])
  })

  it('reverses what ops cannot only while nothing else has changed', async () => {
    const adapter = await embedded(data)
    const merge = { kind: 'mergeCells', range: at('D1:E1').range }
    await done(undoWorkbookRun(await addOp(adapter, merge), adapter))
    const merged = await addOp(adapter, { ...merge, range: at('E1:F1').range })
    expect(merged.undo).not.toHaveProperty('ops')
    await write(adapter, 'H9', 1)
    await refused(undoWorkbookRun(merged, adapter), 'undo_unavailable')
  })

  it("does not take another workbook's result for one of its own", async () => {
    const [one, two] = [await embedded(data), await embedded(data)]
    const foreign = await write(one, 'B2', 6)
    await write(two, 'B2', 7)
    await refused(undoWorkbookRun(throughJson(foreign), two), 'undo_conflict')
  })

  it('has nothing to do for a failed run', async () => {
    await refused(
      undoWorkbookRun({ status: 'failed', errors: [], checks: [] }, await embedded(data)),
      'undo_unavailable',
    )
  })

  it('remembers a bounded number of runs and ops', () => {
    const history = new History()
    const add = (id: string, size: number) => history.add({ id, ops: new Array(size) } as any)
    for (let i = 0; i < 150; i++) add(`small ${i}`, 1)
    expect([history.after(undefined).length, history.find({ id: 'small 49' })]).toEqual([100, undefined])
    add('large', 1_000_000)
    expect(history.after(undefined).map(({ id }) => id)).toEqual(['large'])
  })
})

describe.each(allEngines)('undo after a later table edit on %s', (_, open) => {
  const rows = [
    ['Id', 'Status'],
    [1, 'Done'],
    [2, 'Open'],
    [3, 'Done'],
    [4, 'Done'],
  ]
  const byId = (value: number) => findRows({ table, where: { column: 'Id', op: 'eq', value } })

  it.each([
    ['whole rows', rows],
    ['cells alone', rows.map((row) => [...row, null, 'beside'])],
  ])('does not write to the record that moved in when %s were deleted', async (_, S) => {
    const adapter = await open({ sheets: { S } })
    const closed = await write(adapter, 'B3', 'Done')
    const deleted = await done(run(adapter, table, (workbook) => workbook.deleteRows(byId(1))))
    await refused(undoWorkbookRun(closed, adapter), 'undo_conflict', 'moved')
    await done(undoWorkbookRun(deleted, adapter))
    await done(run(adapter, table, (workbook) => workbook.deleteRows(byId(4))))
    await done(undoWorkbookRun(closed, adapter))
    expect(await values(adapter, 'A2:B4')).toEqual(rows.slice(1, 4))
  })

  it('does not leave a gap above rows that were appended later', async () => {
    const adapter = await open({ sheets: { S: rows } })
    const append = (Id: number) => done(run(adapter, table, (workbook) => workbook.appendRows(table, [{ Id }])))
    const [first, second] = [await append(5), await append(6)]
    await refused(undoWorkbookRun(first, adapter), 'undo_conflict')
    for (const result of [second, first]) await done(undoWorkbookRun(result, adapter))
    expect(await values(adapter, 'A5:A7')).toEqual([[4], [null], [null]])
  })
})
