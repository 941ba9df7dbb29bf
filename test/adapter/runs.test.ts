import { find, findTable, parsePlan, readWorkbook, runWorkbookPlan, serializePlan, SheetplanError } from 'sheetplan'
import { createRunAdapter, type WorkbookDriver } from 'sheetplan/adapter'
import { createWorkbook } from 'sheetplan/workbook'
import { describe, expect, it, vi } from 'vitest'
import { accessOf } from '../../src/adapter/access.js'
import { adapterOver } from '../../src/adapter/adapter-over.js'
import {
  allEngines,
  at,
  done,
  embedded,
  f,
  failed,
  memory,
  planOf,
  refused,
  run,
  salesRows,
  stateOf,
  values,
  type Act,
} from './helpers.js'
import { memoryDriver } from './memory-driver.js'

const data = { sheets: { S: [[1, f('A1*2')]] } }
const [input, output] = [at('A1'), at('B1')]
const refs = [input, output]
const set =
  (value: number, expected = value * 2): Act =>
  (workbook) => [workbook.writeValue(input, value), workbook.check.valueEquals(output, expected)]
const custom: Act = (workbook) => [
  workbook.writeValue(input, 5),
  workbook.check.custom({ kind: 'mine', message: 'Mine', target: output, refs: [input] }),
]
const tick = () => new Promise((resolve) => setTimeout(resolve))

function altered(change: (driver: WorkbookDriver) => Partial<WorkbookDriver>, book: any = data, options = {}) {
  const driver = memoryDriver(book)
  return createRunAdapter({ ...driver, ...change(driver) }, options)
}

describe.each(allEngines)('a run on %s', (_, open) => {
  it('rolls back when a check fails', async () => {
    const adapter = await open(data)
    const result = await failed(run(adapter, refs, set(5, 11)), 'value_mismatch', 'S!B1 is 10, expected 11')
    expect([result.rolledBack, await values(adapter, 'A1:B1')]).toEqual([true, [[1, 2]]])
    await failed(
      run(adapter, refs, (workbook) => [workbook.writeValue(input, 5), workbook.check.unchanged(output)]),
      'check_failed',
      'is 10, expected 2',
    )
    await failed(
      run(adapter, at('X!A1'), ({ check }) => check.noFormulaErrors(at('X!A1'))),
      'check_failed',
      'No sheet "X"',
    )
    await failed(
      run(adapter, refs, (workbook) => [workbook.writeFormula(input, '#REF!'), workbook.check.noFormulaErrors(output)]),
      'check_failed',
      'S!B1 is #REF!',
    )
    expect(await values(adapter, 'A1:B1')).toEqual([[1, 2]])
  })
})

describe('the methods of a ready-made adapter', () => {
  it('work when called directly, and follow the rows of the plan', async () => {
    const adapter = await memory({ sheets: { S: salesRows } })
    const table = findTable({ headers: ['Id'] })
    const rows = find.rows({ table, where: { column: 'Id', op: 'eq', value: 2 } })
    const id = rows.column('Id')
    const plan = planOf(table, (workbook) => [
      workbook.writeValue(id, 9),
      workbook.check.valueEquals(id, 9),
      workbook.check.exists(rows),
      workbook.check.rowCount(rows, 0),
    ])
    const op = { kind: 'setCellValue', sheetName: 'S', address: 'A3', value: 9 }
    expect(await adapter.preview(plan)).toMatchObject({
      modelName: 'test',
      actionName: 'act',
      materializedOps: [op],
      requirements: { length: 4 },
    })
    expect(await adapter.apply(plan)).toMatchObject({ status: 'applied', undo: { ops: [{ ...op, value: 2 }] } })
    expect(await adapter.read([id], plan)).toEqual([
      {
        target: id,
        value: 9,
        formula: null,
        values: [[9]],
        formulas: [[null]],
        cells: [{ sheetName: 'S', address: 'A3', value: 9, formula: null }],
      },
    ])
    expect((await adapter.verifyChecks(plan.checks, plan)).map(({ status }) => status)).toEqual([
      'planned',
      'passed',
      'planned',
    ])
    expect(await adapter.apply(planOf(at('X!A1'), (workbook) => workbook.clear(at('X!A1'))))).toMatchObject({
      status: 'failed',
      errors: [{ code: 'ref_not_found', path: 'commands[0]' }],
    })

    const { apply, read, verifyChecks } = await memory({ sheets: { S: salesRows } })
    await done(runWorkbookPlan(plan, { apply, read, verifyChecks }))
  })

  it('can each be wrapped, and the run is still rolled back', async () => {
    const adapter = await embedded(data)
    const spies = {
      preview: vi.fn(adapter.preview),
      apply: vi.fn(adapter.apply),
      read: vi.fn(adapter.read),
      verifyChecks: vi.fn(adapter.verifyChecks),
    }
    expect(await done(run({ ...adapter, ...spies }, refs, set(3)))).toMatchObject({
      applied: { opCount: 1 },
      undo: { ops: [{ value: 1 }] },
    })
    for (const spy of Object.values(spies)) expect(spy).toHaveBeenCalledOnce()

    for (const [wrapper, code] of [
      [{ verifyChecks: (checks: any) => checks.map((check: any) => ({ ...check, status: 'failed' })) }, 'check_failed'],
      [{ read: (targets: any) => targets.map((target: any) => ({ target, value: 0 })) }, 'value_mismatch'],
      [{ apply: () => ({ status: 'applied' }) }, 'value_mismatch'],
      [
        {
          apply: async (plan: any) => (
            await tick(),
            await adapter.apply(parsePlan(serializePlan(plan))),
            Promise.reject(new Error('late'))
          ),
        },
        'apply_failed',
      ],
    ] as const) {
      expect(await failed(run({ ...adapter, ...(wrapper as object) }, refs, set(4)), code)).toMatchObject({
        rolledBack: true,
      })
      expect(await values(adapter, 'A1:B1')).toEqual([[3, 6]])
    }
  })

  it('do not trust what was read before a wrapper ran', async () => {
    const driver = memoryDriver(data)
    const adapter = createRunAdapter(driver)
    const apply = async (plan: any) => {
      const result = await adapter.apply(plan)
      await driver.apply([{ kind: 'setCellValue', sheetName: 'S', address: 'A1', value: 7 }])
      return result
    }
    await failed(
      run({ ...adapter, apply }, refs, (workbook) => [
        workbook.writeValue(input, 5),
        workbook.check.valueEquals(input, 5),
      ]),
      'value_mismatch',
    )
  })

  it('need only plain data of their runtime', async () => {
    const local = await embedded(data)
    const runtime: any = accessOf(local)
    const port = new Proxy(
      {},
      {
        get:
          (_, method) =>
          async (...args: unknown[]) =>
            structuredClone(await runtime[method](...structuredClone(args))),
      },
    )
    const adapter = adapterOver(port as any, local.capabilities)
    await done(run(adapter, refs, set(2)))
    expect(
      await failed(run({ ...adapter, apply: (plan) => adapter.apply(plan) }, refs, set(3, 0)), 'value_mismatch'),
    ).toMatchObject({ rolledBack: true })
    expect(await readWorkbook({ output }, adapter)).toEqual({ output: 4 })
  })
})

describe('the queue', () => {
  it('keeps runs and reads through all adapters of one workbook apart', async () => {
    const driver = memoryDriver(data)
    const slow = { ...driver, apply: async (ops: any) => (await driver.apply(ops), await tick()) } as WorkbookDriver
    const [one, two] = [createRunAdapter(slow), createRunAdapter({ ...slow })]
    const runs = [run(one, refs, set(2)), run(two, refs, set(9, 0)), run(one, refs, set(3))]
    const reads = []
    for (let i = 0; i < 200; i++) reads.push(readWorkbook(input, two), await (i % 50 ? undefined : tick()))
    expect((await Promise.all(runs)).map(({ status }) => status)).toEqual(['done', 'failed', 'done'])
    expect(await Promise.all(reads)).not.toContain(9)
  })

  it('lets a verifier read its own workbook, and makes anyone else wait', async () => {
    const seen: unknown[] = []
    let outside: Promise<unknown> | undefined
    const book = await createWorkbook(data, {
      verifiers: {
        async mine() {
          seen.push(await book.read('S!A1'), await readWorkbook(output, book.adapter))
          setTimeout(() => (outside = book.read('S!A1')))
          await tick()
          return false
        },
      },
    })
    await failed(run(book.adapter, refs, custom), 'check_failed')
    expect([...seen, await outside]).toEqual([[[5]], 10, [[1]]])
  })

  it('fails a verifier that would wait for itself for ever', async () => {
    const mine = async () => (await tick(), (await readWorkbook(input, adapter)) === 5)
    const adapter: any = await memory(data, { verifiers: { mine }, callbackTimeout: 5 })
    expect(await failed(run(adapter, refs, custom), 'check_verification_failed', 'callbackTimeout')).toMatchObject({
      rolledBack: true,
    })
  })

  it('lets a signal stop a run while it waits or verifies', async () => {
    const [first, second] = [new AbortController(), new AbortController()]
    const adapter = await memory(data, { verifiers: { mine: () => new Promise(() => undefined) } })
    const verifying = run(adapter, refs, custom, { signal: first.signal })
    const waiting = run(adapter, refs, set(7), { signal: second.signal })
    await tick()
    second.abort()
    await refused(waiting, 'aborted')
    first.abort(new Error('enough'))
    expect(await failed(verifying, 'aborted', 'enough')).toMatchObject({ rolledBack: true })
    expect(await values(adapter, 'A1')).toEqual([[1]])
  })
})

describe('verifiers', () => {
  it('are given the values behind the check', async () => {
    const mine = vi.fn(async (_, context: any) => (await context.read(at('A1:B1')))[0][1] === 10)
    await done(run(await memory(data, { verifiers: { mine } }), refs, custom))
    expect(mine.mock.calls[0]).toMatchObject([{ kind: 'mine' }, { value: 10, values: [[10]], refValues: [[[5]]] }])
  })

  it.each<[any, string, string]>([
    [{ mine: () => ({ status: 'failed', message: 'too high' }) }, 'check_failed', 'too high'],
    [{ mine: () => 1 }, 'check_not_verified', 'neither true nor false'],
    [{ mine: () => Promise.reject(new Error('oops')) }, 'check_verification_failed', 'oops'],
    [{ mien: () => true }, 'check_not_verified', 'Did you mean "mien"'],
  ])('that do not pass a check fail the run (%#)', async (verifiers, code, message) => {
    expect(await failed(run(await memory(data, { verifiers }), refs, custom), code, message)).toMatchObject({
      rolledBack: true,
    })
  })

  it('are not inherited from Object', async () => {
    await failed(
      run(await memory(data), {}, ({ check }) => check.custom({ kind: 'isPrototypeOf', message: 'm' })),
      'check_not_verified',
      'no verifier',
    )
  })
})

describe('an unproven result', () => {
  const book = { sheets: { S: [[1, f('NOSUCHFUNCTION(A1)')], [], ['Key'], [f('B1')]] } }
  const rows = find.rows({ sheetName: 'S', where: { column: 'Key', op: 'neq', value: 1 } })

  it.each<[string, Act]>([
    ['valueEquals', ({ check }) => check.valueEquals(output, { error: '#UNPROVEN!' })],
    ['compare', ({ check }) => check.compare(input, 'neq', output)],
    ['unchanged', ({ check }) => check.unchanged(output)],
    ['noFormulaErrors', ({ check }) => check.noFormulaErrors(output)],
    ['rowCount', ({ check }) => check.rowCount(rows, 0)],
    ['a verifier', custom],
  ])('never passes %s', async (_, act) => {
    const adapter = await embedded(book, { verifiers: { mine: () => true } })
    const result = await failed(
      run(adapter, [refs, rows], (workbook) => [workbook.writeValue(input, 2), act(workbook)]),
      'check_not_verified',
    )
    expect([result.rolledBack, result.checks[0]!.status]).toEqual([true, 'planned'])
  })

  it('refuses a filter, and is a warning otherwise', async () => {
    const adapter = await embedded(book)
    await refused(
      run(adapter, rows, (workbook) => workbook.clear(rows)),
      'unproven_value',
      'S!A4',
    )
    expect((await done(run(adapter, input, (workbook) => workbook.writeValue(input, 2)))).warnings).toContainEqual(
      expect.objectContaining({ code: 'unproven' }),
    )
  })
})

describe('a faulty engine', () => {
  const without = (kind: string) => (driver: WorkbookDriver) =>
    ({ apply: (ops: any) => driver.apply(ops.filter((op: any) => op.kind !== kind)) }) as any

  it.each<[string, Act]>([
    ['setCellValue', (workbook) => workbook.writeValue(input, 5)],
    ['setCellFormula', (workbook) => workbook.writeFormula(output, 'A1*3')],
    ['clearCell', (workbook) => workbook.clear(input)],
    ['setCellFormat', (workbook) => workbook.format(input, { numberFormat: '0%' })],
    [
      'insertRows',
      (workbook) => [
        workbook.addOp({ kind: 'insertRows', sheetName: 'S', start: 0, count: 1 }),
        workbook.writeValue(input, 5),
      ],
    ],
    ['upsertSheet', (workbook) => workbook.addOp({ kind: 'upsertSheet', name: 'New', order: 0 })],
  ])('that drops %s fails the run', async (kind, act) => {
    const adapter = altered(without(kind))
    const before = await stateOf(adapter)
    expect(await failed(run(adapter, refs, act), 'write_not_applied')).toMatchObject({ rolledBack: true })
    expect(await stateOf(adapter)).toEqual(before)
  })

  it('that turns text into a number fails the run', async () => {
    const adapter = altered(
      (driver) =>
        ({ apply: (ops: any) => driver.apply(ops.map((op: any) => ({ ...op, value: Number(op.value) }))) }) as any,
    )
    await failed(
      run(adapter, input, (workbook) => workbook.writeValue(input, '007')),
      'write_not_applied',
      'S!A1: expected "007", found 7',
    )
  })

  it('that restores wrongly is reported as not rolled back', async () => {
    const result = await run(
      altered(() => ({ checkpoint: () => () => undefined })),
      refs,
      set(5, 0),
    )
    expect(result).toMatchObject({
      rolledBack: false,
      errors: [{ code: 'value_mismatch' }, { code: 'rollback_failed' }],
    })
  })

  it("has its refusals and failures reported under a run's codes", async () => {
    const throwing = (error: Error) => () => Promise.reject(error)
    await refused(
      run(
        altered(() => ({ vet: throwing(new SheetplanError('protected_cell', 'Locked.')) })),
        refs,
        set(5),
      ),
      'protected_cell',
      'Locked.',
    )
    await refused(
      run(
        altered(() => ({ vet: throwing(new SheetplanError('own_code', 'No.')) })),
        refs,
        set(5),
      ),
      'runtime_rejected',
      'No.',
    )
    expect(
      await failed(
        run(
          altered(() => ({ apply: throwing(new Error('Down.')) })),
          refs,
          set(5),
        ),
        'apply_failed',
        'Down.',
      ),
    ).toMatchObject({ rolledBack: true })
  })
})
