import { find, findName, findTable, formula, readWorkbook } from 'sheetplan'
import { createRunAdapter } from 'sheetplan/adapter'
import { describe, expect, it, vi } from 'vitest'
import { accessOf } from '../../src/adapter/access.js'
import { allEngines, at, done, embedded, f, memory, planOf, refused, run, salesRows, values } from './helpers.js'
import { memoryDriver } from './memory-driver.js'

const formatAt = async (adapter: any, row: number, column: number) =>
  (
    await accessOf(adapter).readFormats([{ sheetName: 'S', top: row, left: column, bottom: row, right: column }])
  )[0]![0]!
const insertRows = (start: number, count = 1) => ({ kind: 'insertRows', sheetName: 'S', start, count }) as const

describe.each(allEngines)('commands on %s', (_, open) => {
  it('write in order, keep text as text, and list exactly the ops applied', async () => {
    const adapter = await open({ sheets: { S: [[1]] } })
    const [block, cell] = [at('s!A1:B2'), at('B2')]
    const result = await done(
      run(adapter, [block, cell], (workbook) => {
        workbook.writeValues(block, [
          ['=1+1', '007'],
          ['TRUE', 4],
        ])
        workbook.clear(cell)
      }),
    )
    expect(await values(adapter, 'A1:B2')).toEqual([
      ['=1+1', '007'],
      ['TRUE', null],
    ])
    expect(result.applied).toMatchObject({
      opCount: 5,
      ops: { 4: { kind: 'clearCell', sheetName: 'S', address: 'B2' } },
    })
    expect(result.undo!.ops).toContainEqual({ kind: 'setCellValue', sheetName: 'S', address: 'A1', value: 1 })
    expect(result).not.toHaveProperty('warnings')
  })

  it('follow filtered rows, labels and names through inserts, deletes and renames', async () => {
    const adapter = await open({ sheets: { S: [...salesRows, [], ['Rate', 1, 2]] }, names: { Limit: 'S!$C$6' } })
    const open_ = find.rows({
      table: findTable({ sheetName: 'S', headers: ['Status'] }),
      where: { column: 'Status', op: 'eq', value: 'Open' },
    })
    const refs = { status: open_.column('Status'), rate: find.byLabel({ label: 'Rate' }), limit: findName('Limit') }
    await done(
      run(adapter, refs, (workbook) => {
        workbook.addOp(insertRows(0, 2))
        workbook.addOp({ kind: 'insertColumns', sheetName: 'S', start: 1, count: 1 })
        workbook.addOp({ kind: 'deleteRows', sheetName: 'S', start: 4, count: 1 })
        workbook.addOp({ kind: 'renameSheet', oldName: 's', newName: 'New name' })
        workbook.writeValue(refs.status, 'Done')
        workbook.writeValue(refs.rate, 8)
        workbook.writeValue(refs.limit, 9)
        workbook.check.valuesEqual(refs.status, [['Done'], ['Done']])
        workbook.check.exists(open_)
        workbook.check.rowCount(open_, 0)
      }),
    )
    expect(await values(adapter, 'New name!A4:D7')).toEqual([
      [1, null, 'Done', 2],
      [3, null, 'Done', 5],
      [null, null, null, null],
      ['Rate', null, 8, 9],
    ])
  })

  it('take a range for an address, as plan.ops does', async () => {
    const adapter = await open({ sheets: { S: [[1], [2]] } })
    const cell = at('A2')
    const plan = (workbook: any) => [
      workbook.addOp(insertRows(1)),
      workbook.writeValue(cell, 9),
      workbook.check.valueEquals(cell, 9),
      workbook.check.unchanged(cell),
    ]
    expect((await done(run(adapter, cell, plan))).applied!.ops).toEqual(planOf(cell, plan).ops)
    expect(await values(adapter, 'A1:A3')).toEqual([[1], [9], [2]])
  })

  it('resolve a sheet, name, label or table that the plan itself makes', async () => {
    const adapter = await open({ sheets: { S: [[1]] } })
    const table = findTable({ headers: ['Item', 'Cost'] })
    const refs = {
      block: at('New!A1:B2'),
      cost: table.column('Cost'),
      name: findName('First'),
      label: find.byLabel({ label: 'pen' }),
    }
    await done(
      run(adapter, refs, (workbook) => {
        workbook.addOp({ kind: 'upsertSheet', name: 'New', order: 1 })
        workbook.writeValues(refs.block, [
          ['Item', 'Cost'],
          ['pen', 1],
        ])
        workbook.addOp({
          kind: 'upsertDefinedName',
          name: 'First',
          value: { kind: 'cell-ref', sheetName: 'new', address: 'B2' },
        })
        workbook.appendRows(table, [{ Item: 'ink', Cost: 2 }])
        workbook.writeValue(refs.name, 5)
        workbook.check.valueEquals(refs.label, 5)
        workbook.check.valuesEqual(refs.cost, [[5], [2]])
      }),
    )
    expect(await readWorkbook(refs.cost, adapter)).toEqual([[5], [2]])
  })

  it('clear and check a huge range by its filled cells', async () => {
    const adapter = await open({ sheets: { S: [[1, null, 2]], T: [[3]] } })
    const [all, other] = [at('A1:XFD1048576'), at('T!A1:XFD1048576')]
    const result = await done(
      run(adapter, [all, other], (workbook) => [
        workbook.clear(all),
        workbook.check.noFormulaErrors(all),
        workbook.check.unchanged(other),
      ]),
    )
    expect(result.applied!.opCount).toBe(2)
    const changed = await run(adapter, [other, at('T!C9')], (workbook) => [
      workbook.writeValue(at('T!C9'), 1),
      workbook.check.unchanged(other),
    ])
    expect(changed).toMatchObject({ errors: [{ message: expect.stringContaining('T!C9 is 1, expected blank') }] })
  })
})

describe.each(Object.entries({ embedded, memory }))('formats on %s', (_, open) => {
  it('merge a style patch into what each cell has, also from earlier in the plan', async () => {
    const adapter = await open({ sheets: { S: [[1, 2]] } })
    const [first, both] = [at('A1'), at('A1:B1')]
    await done(
      run(adapter, first, (workbook) => workbook.format(first, { style: { font: { bold: true, italic: true } } })),
    )
    await done(
      run(adapter, both, (workbook) => {
        workbook.format(both, { style: { alignment: { horizontal: 'center' } }, numberFormat: '0.0%' })
        workbook.format(both, { style: { font: { italic: null } } })
      }),
    )
    const [a, b] = [await formatAt(adapter, 0, 0), await formatAt(adapter, 0, 1)]
    expect(a).toMatchObject({
      numberFormat: '0.0%',
      style: { font: { bold: true }, alignment: { horizontal: 'center' } },
    })
    expect([a.style.font?.italic, b.style.font?.bold, b.style.alignment]).toEqual([
      undefined,
      undefined,
      { horizontal: 'center' },
    ])
  })

  it('give a date a format only if its cell has none', async () => {
    const adapter = await open({ sheets: { S: [[]] } })
    const [first, both] = [at('A1'), at('A1:B1')]
    await done(
      run(adapter, [first, both], (workbook) => [
        workbook.format(first, { numberFormat: 'd mmm yyyy' }),
        workbook.writeDate(both, '2021-08-12'),
      ]),
    )
    expect(await values(adapter, 'A1:B1')).toEqual([[44420, 44420]])
    expect([(await formatAt(adapter, 0, 0)).numberFormat, (await formatAt(adapter, 0, 1)).numberFormat]).toEqual([
      'd mmm yyyy',
      'yyyy-mm-dd',
    ])
  })
})

describe('before the first write', () => {
  const data = { sheets: { S: [[1, f('A1*2')], ['Id'], [1], [2]], Sales: [[]] } }
  const [cell, sum, id] = [at('A1'), at('B1'), findTable({ headers: ['Id'] }).column('Id')]
  const missing = at('Slaes!A1')

  it.each<[string, string, (workbook: any) => unknown, object?]>([
    ['ref_not_found', 'Did you mean "Sales"', (workbook) => workbook.writeValue(missing, 1)],
    [
      'ref_not_found',
      'No sheet "X"',
      (workbook) => workbook.addOp({ kind: 'clearCell', sheetName: 'X', address: 'A1' }),
    ],
    ['ref_not_found', 'No sheet "X"', (workbook) => workbook.writeFormula(sum, 'X!A1')],
    ['ref_not_found', 'No table "X"', (workbook) => workbook.writeFormula(sum, 'SUM(X[a])')],
    ['ref_not_found', 'Slaes', (workbook) => workbook.check.valueEquals(missing, 1)],
    [
      'ref_not_found',
      'upsertCellStyle',
      (workbook) => workbook.addOp({ kind: 'setStyleRange', range: cell.range, styleId: 's' }),
    ],
    ['unsupported_op', 'mergeCells', (workbook) => workbook.addOp({ kind: 'mergeCells', range: at('A1:B1').range })],
    ['unsupported_function', 'SUMM.*Did you mean "SUM"', (workbook) => workbook.writeFormula(sum, 'SUMM(1)&"MAX(1)"')],
    [
      'edit_refused',
      'already a sheet',
      (workbook) => workbook.addOp({ kind: 'renameSheet', oldName: 'S', newName: 'sales' }),
    ],
    ['invalid_target', '2 by 1', (workbook) => workbook.writeValues(id, [[1]])],
    ['limit_exceeded', 'maxCells of 2', (workbook) => workbook.writeValue(id, 1), { maxCells: 2 }],
    ['limit_exceeded', 'maxCells', (workbook) => workbook.addOp({ kind: 'deleteSheet', name: 'S' }), { maxCells: 4 }],
    ['limit_exceeded', 'maxCells', (workbook) => workbook.writeValue(at('A1:XFD1048576'), 1)],
    [
      'protected_formula',
      'S!B1 holds the formula =A1\\*2',
      (workbook) => workbook.clear(sum),
      { protectFormulas: true },
    ],
    [
      'protected_formula',
      'S!B2',
      (workbook) => [workbook.addOp(insertRows(0)), workbook.writeValue(at('B2'), 1)],
      { protectFormulas: true },
    ],
    [
      'protected_formula',
      'S!B1',
      (workbook) => workbook.addOp({ kind: 'deleteColumns', sheetName: 'S', start: 1, count: 1 }),
      { protectFormulas: true },
    ],
    ['external_reference', 'allowExternal', (workbook) => workbook.writeFormula(sum, '[1]S!A1')],
  ])('a run is refused with %s: %s', async (code, message, act, options) => {
    const driver = memoryDriver(data)
    const apply = vi.fn(driver.apply)
    const refs = [cell, sum, id, missing, at('B2'), at('A1:XFD1048576')]
    const plan = (workbook: any) => [workbook.writeValue(cell, 5), act(workbook)]
    await refused(run(createRunAdapter({ ...driver, apply }), refs, plan, options), code, new RegExp(message))
    expect(apply).not.toHaveBeenCalled()
  })

  it("the adapter's guards hold unless the run's options say otherwise, and a cell counts once", async () => {
    const adapter = await memory(data, { protectFormulas: true, maxCells: 1 })
    const act = (workbook: any) => [
      workbook.writeFormula(sum, formula.sum(1)),
      workbook.format(sum, { numberFormat: '0' }),
    ]
    await refused(run(adapter, sum, act, { protectFormulas: undefined }), 'protected_formula')
    await done(run(adapter, sum, act, { protectFormulas: false }))
  })

  it('a date uses the date system of the workbook', async () => {
    const driver = memoryDriver(data)
    const adapter = createRunAdapter({
      ...driver,
      describe: async () => ({ ...(await driver.describe()), dateSystem: '1904' }),
    })
    await done(
      run(adapter, cell, (workbook) => [workbook.writeDate(cell, '1904-01-03'), workbook.check.valueEquals(cell, 2)]),
    )
    await refused(
      run(adapter, cell, (workbook) => workbook.writeDate(cell, '1903-01-01')),
      'invalid_target',
      '1904',
    )
  })
})
