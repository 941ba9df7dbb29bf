import fc from 'fast-check'
import {
  describeRunResult,
  find,
  findName,
  findTable,
  formula,
  parsePlan,
  previewWorkbookPlan,
  runWorkbookPlan,
  serializePlan,
  undoWorkbookRun,
} from 'sheetplan'
import { createRunAdapter, type WorkbookDriver } from 'sheetplan/adapter'
import { describe, expect, it } from 'vitest'
import { driverOf } from '../../src/adapter/access.js'
import { wholeSheet } from '../../src/adapter/cells/areas.js'
import { draftPlan } from '../../src/adapter/commands/draft-plan.js'
import { viewOf, type BookView } from '../../src/adapter/draft/draft.js'
import { formatAddress } from '../../src/grid/address.js'
import { at, done, embedded, f, memory, planOf, run, stateOf, type Act, type Open } from './helpers.js'

const data = {
  sheets: {
    S: [
      ['Id', 'Qty', 'Twice', null, 'Rate', 3],
      [1, 2, f('B2*2')],
      [2, 3, f('B3*2')],
      [3, 2, f('B4*2'), null, 'Side', f('B3+F1')],
      [4, 5, f('B5*2')],
      ['Total', f('SUM(B2:B5)')],
      [],
      ['Note', f('B6*Factor')],
    ],
    T: [['Key', 'Cost'], ['a', f('S!B2+S!F1')], ['b', 4], [], [f('SUM(S!C2:C5)'), f('SUM(B2:B3)')]],
  },
  names: { Factor: 'S!$F$1', Quantities: 'S!$B$2:$B$5' },
  tables: [{ name: 'Costs', sheetName: 'T', range: 'A1:B3' }],
}

const [plain, declared] = [findTable({ headers: ['Id', 'Qty'] }), findTable({ name: 'Costs' })]
const fixed = [plain, declared, findName('Factor'), find.byLabel({ label: 'Rate' })]
// Writes stay clear of the declared table's header, which an engine keeps in step with the table.
const ranges = Array.from({ length: 24 }, (_, i) =>
  at(`${formatAddress(i % 8, i % 5)}:${formatAddress((i % 8) + (i % 2), (i % 5) + Number(i % 3 === 0))}`),
)
const rows = fc.oneof(
  fc
    .record({
      column: fc.constant('Qty'),
      op: fc.constantFrom('eq', 'gte', 'neq'),
      value: fc.integer({ min: 2, max: 4 }),
    })
    .map((where: any) => find.rows({ table: plain, where })),
  fc.constantFrom('a', 'b').map((value) => find.rows({ table: declared, where: { column: 'Key', op: 'gte', value } })),
)
const target = fc.oneof(
  fc.constantFrom<any>(...ranges, ...fixed.slice(2), plain.column('Twice'), declared.column('Cost')),
  rows,
)
const value = fc.constantFrom(7, 0.5, 'text', '=1+1', '007', true, null)
const sheetName = fc.constantFrom('S', 'T')
const line = { sheetName, start: fc.nat(7), count: fc.integer({ min: 1, max: 2 }) }
const op = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({
      kind: fc.constantFrom('insertRows', 'insertColumns', 'deleteRows', 'deleteColumns'),
      ...line,
    }),
  },
  fc.record({ kind: fc.constantFrom('moveRows', 'moveColumns'), ...line, target: fc.nat(7) }),
  fc.constantFrom(
    { kind: 'upsertSheet', name: 'New', order: 1 },
    { kind: 'renameSheet', oldName: 'S', newName: 'Q1 data' },
    { kind: 'deleteSheet', name: 'T' },
    { kind: 'deleteSheet', name: 'S' },
    { kind: 'upsertDefinedName', name: 'Factor', value: { kind: 'cell-ref', sheetName: 'S', address: 'B3' } },
    { kind: 'upsertDefinedName', name: 'Fresh', value: 5 },
    { kind: 'deleteDefinedName', name: 'Quantities' },
    { kind: 'deleteTable', name: 'Costs' },
  ),
)
const step = fc.oneof(
  fc.tuple(fc.constant('writeValue'), target, value),
  fc.tuple(fc.constant('writeFormula'), target, fc.constantFrom<any>('T!$H$9+1', formula.add(at('T!H8'), 2))),
  fc.tuple(fc.constant('clear'), target),
  fc.tuple(
    fc.constant('format'),
    target,
    fc.constantFrom({ numberFormat: '0.00' }, { style: { font: { bold: true } } }),
  ),
  fc.tuple(
    fc.constant('appendRows'),
    fc.constant(plain),
    fc.constantFrom([{ Id: 8, Qty: 1 }], [{ Id: 8 }, { Id: 9, Twice: 1 }]),
  ),
  fc.tuple(
    fc.constant('appendRows'),
    fc.constant(declared),
    fc.constantFrom([{ Key: 'c' }], [{ Key: 'c' }, { Key: 'd', Cost: 1 }]),
  ),
  fc.tuple(fc.constant('deleteRows'), rows),
  { weight: 3, arbitrary: fc.tuple(fc.constant('addOp'), op) },
)
const steps = fc.array(step, { minLength: 1, maxLength: 4 })

function planFor(list: unknown[][], last: Act = () => undefined) {
  return planOf([fixed, ranges, at('T!H8')], (workbook: any) => {
    for (const [method, ...args] of list) workbook[method as string](...args)
    last(workbook)
  })
}

/** Counts the driver's calls, and makes the one with the number `failAt` throw, before or after doing its work. */
function failing(driver: WorkbookDriver, failAt: number, afterWork: boolean) {
  const counter = { calls: 0 }
  const methods = Object.entries(driver).flatMap(([name, method]) => {
    if (typeof method !== 'function') return []
    const wrapped = async (...args: any[]) => {
      if (++counter.calls !== failAt) return method(...args)
      // A batch of several ops gets only halfway.
      if (afterWork && name !== 'checkpoint')
        await method(
          ...(name === 'apply' && args[0][0].kind !== 'deleteRows'
            ? [args[0].slice(0, Math.ceil(args[0].length / 2))]
            : args),
        )
      throw new Error(`Injected into ${name}`)
    }
    return [[name, wrapped]]
  })
  // With a workbook of its own, it remembers nothing, so each run makes the same calls.
  return { counter, adapter: createRunAdapter({ ...driver, workbook: {}, ...Object.fromEntries(methods) }) }
}

// Raise it for a longer search.
const scale = Number(process.env.PROPERTY_SCALE ?? 1)
const holds = (property: fc.IAsyncProperty<any>, numRuns: number) =>
  fc.assert(property, { seed: 20, numRuns: numRuns * scale })

describe.each(Object.entries({ embedded, memory }))('random plans on %s', (_, openEmpty: Open) => {
  async function open() {
    const adapter = await openEmpty(data)
    await done(
      run(adapter, at('B2:C3'), (workbook) =>
        workbook.format(at('B2:C3'), { numberFormat: '0.0', style: { font: { italic: true } } }),
      ),
    )
    return adapter
  }

  it('run the same once parsed, and do what their preview showed', () =>
    holds(
      fc.asyncProperty(steps, async (list) => {
        const [plan, one, two] = [planFor(list), await open(), await open()]
        const before = await stateOf(two)
        const { fingerprint, status } = await previewWorkbookPlan(plan, two)
        expect(await stateOf(two)).toEqual(before)
        const original = await runWorkbookPlan(plan, one)
        const parsed = await runWorkbookPlan(
          parsePlan(serializePlan(plan)),
          two,
          status === 'ready' ? { fingerprint } : {},
        )
        expect(describeRunResult(parsed)).toEqual(describeRunResult(original))
        expect([await stateOf(two), original.status]).toEqual([
          await stateOf(one),
          status === 'ready' ? 'done' : 'failed',
        ])
      }),
      12,
    ))

  it('leave the cells and the layout that their draft foresaw', () =>
    holds(
      fc.asyncProperty(steps, async (list) => {
        const [plan, adapter] = [planFor(list), await open()]
        const driver = driverOf(adapter)!
        const contents = async (view: BookView) => ({
          names: view.layout.names.map(({ name, formula }) => `${name}=${formula}`).sort(),
          // A file's table keeps a blank row under a bare header.
          tables: view.layout.tables.map(({ area }) => ({ ...area, bottom: Math.max(area.bottom, area.top + 1) })),
          sheets: await Promise.all(
            view.layout.sheetNames.map(async (name) =>
              (await view.read(wholeSheet(name))).map(({ row, column, value, formula }) => [
                name,
                row,
                column,
                formula ?? value,
              ]),
            ),
          ),
        })
        const context = await draftPlan(plan, driver, await driver.describe(), {}, undefined).catch(() => fc.pre(false))
        const foreseen = await contents(context!.draft)
        fc.pre((await runWorkbookPlan(plan, adapter)).status === 'done')
        // An engine names a column that is inserted into a table.
        const after = await contents(viewOf(driver, await driver.describe()))
        after.sheets = after.sheets.map((cells) => cells.filter((cell) => !/^Column\d/.test(String(cell[3]))))
        expect(after).toEqual(foreseen)
      }),
      40,
    ))

  it('are undone exactly, also by their inverse ops alone', () =>
    holds(
      fc.asyncProperty(steps, fc.boolean(), async (list, byOps) => {
        const adapter = await open()
        const before = await stateOf(adapter)
        const result = await runWorkbookPlan(planFor(list), adapter)
        const stranger = createRunAdapter({ ...driverOf(adapter)!, workbook: {} })
        if (result.status === 'done') await done(undoWorkbookRun(result, byOps ? stranger : adapter))
        else
          expect(['apply_failed', 'runtime_rejected', 'write_not_applied'], result.errors[0]!.message).not.toContain(
            result.errors[0]!.code,
          )
        const after = await stateOf(adapter)
        // An engine may take a formula written back to a table's only row for a calculated column.
        if (byOps) for (const table of [...before.tables, ...after.tables]) delete table.columnFormulas
        expect(after).toEqual(before)
      }),
      40,
    ))

  it('leave the workbook as it was whichever driver call fails', () =>
    holds(
      fc.asyncProperty(steps, fc.boolean(), async (list, afterWork) => {
        const plan = planFor(list, ({ check }) => check.exists(ranges[0]!))
        const dry = failing(driverOf(await open())!, 0, false)
        fc.pre((await runWorkbookPlan(plan, dry.adapter)).status === 'done')
        const plain = await open()
        const before = await stateOf(plain)
        for (let call = 1; call <= dry.counter.calls; call++) {
          const result = await runWorkbookPlan(plan, failing(driverOf(plain)!, call, afterWork).adapter)
          expect(result).toMatchObject({ status: 'failed', errors: [{ message: expect.stringContaining('Injected') }] })
          expect(await stateOf(plain)).toEqual(before)
        }
      }),
      6,
    ))
})
