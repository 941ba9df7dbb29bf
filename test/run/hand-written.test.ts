import {
  defineModel,
  describeRunResult,
  findName,
  findTable,
  isWorkbookRunErrorCode,
  previewWorkbookPlan,
  readWorkbook,
  runWorkbookAction,
  runWorkbookPlan,
  SheetplanError,
  undoWorkbookRun,
  workbookPlanIssueCodes,
  workbookReadbackIssueCodes,
  workbookRunErrorCodes,
} from 'sheetplan'
import { describe, expect, it, vi } from 'vitest'
import { at, done, failed, planOf, refused, run } from '../adapter/helpers.js'

const cell = at('B2')
const setFive = planOf(cell, (workbook) => {
  workbook.writeValue(cell, 5)
  workbook.check.valueEquals(cell, 5)
})
const custom = planOf(cell, (workbook) => workbook.check.custom({ kind: 'mine', message: 'It holds', target: cell }))
const applied = () => ({ status: 'applied' as const })
const reads = (value: unknown) => (targets: any) => targets.map((target: unknown) => ({ target, value }))
const previewOf = (plan: any) => ({ modelName: 'test', actionName: 'act', requirements: [], materializedOps: plan.ops })
const boom = () => {
  throw new SheetplanError('stale_plan', 'boom')
}

describe('run error codes', () => {
  it('start with the 33 of the base API, in order', () => {
    expect(workbookRunErrorCodes.slice(0, 33)).toEqual([
      ...['action_not_found', 'invalid_action_input', 'find_failed', 'checks_failed', 'action_failed'],
      ...workbookPlanIssueCodes.slice(1),
      ...['apply_failed', 'readback_failed', ...workbookReadbackIssueCodes, 'invalid_check_verification'],
      ...[
        'check_verification_failed',
        'check_failed',
        'check_not_verified',
        'invalid_runtime_result',
        'runtime_rejected',
      ],
    ])
    expect(Object.isFrozen(workbookRunErrorCodes) && Object.isFrozen(workbookReadbackIssueCodes)).toBe(true)
    expect(['stale_plan', 'toString', 1].map(isWorkbookRunErrorCode)).toEqual([true, false, false])
  })
})

describe('a hand-written adapter', () => {
  it('needs only apply and read', async () => {
    expect(await runWorkbookPlan(setFive, { apply: applied, read: reads(5) })).toStrictEqual({
      status: 'done',
      changed: setFive.changed,
      checks: [{ ...setFive.checks[0], status: 'passed', proof: 5 }],
    })
  })

  it('is called in order and with its `this`, and its undo and ops are passed on', async () => {
    class Adapter {
      calls: string[] = []
      preview(plan: any) {
        return (this.calls.push('preview'), previewOf(plan))
      }
      async apply() {
        return (this.calls.push('apply'), { ...applied(), undo: { id: 'u' } })
      }
      read(targets: any) {
        return (this.calls.push('read'), reads(5)(targets))
      }
      verifyChecks(checks: any) {
        return (this.calls.push('verifyChecks'), checks)
      }
    }
    const adapter = new Adapter()
    expect(await runWorkbookPlan(setFive, adapter)).toMatchObject({
      undo: { id: 'u' },
      applied: { opCount: 1, ops: setFive.ops },
    })
    expect(adapter.calls).toEqual(['preview', 'apply', 'read', 'verifyChecks'])
  })

  it('is asked once for the distinct targets, and not at all with no expectation', async () => {
    const read = vi.fn(reads(5))
    await done(run({ apply: applied, read }, cell, (workbook) => workbook.writeValue(cell, 1)))
    expect(read).not.toHaveBeenCalled()
    const other = at('C2')
    const plan = planOf([cell, other], ({ check }) => [
      check.valueEquals(cell, 5),
      check.compare(at('b2'), 'eq', other),
    ])
    await done(runWorkbookPlan(plan, { apply: applied, read }))
    expect(read.mock.calls).toEqual([[[cell, other], plan]])
  })

  it('never sees a plan that fails verification', async () => {
    const apply = vi.fn(applied)
    await refused(
      run({ apply }, {}, (workbook) => workbook.writeValue(cell, 1)),
      'command_target_not_resolved',
    )
    const forged = { ...custom, checks: [{ ...custom.checks[0]!, status: 'passed' as const }] }
    await refused(runWorkbookPlan(forged, { apply }), 'check_status_not_planned')
    expect(apply).not.toHaveBeenCalled()
  })

  it.each([
    ['preview', 'runtime_rejected'],
    ['apply', 'apply_failed'],
    ['read', 'readback_failed'],
    ['verifyChecks', 'check_verification_failed'],
  ])('whose %s throws gives %s', async (method, code) => {
    const result = await failed(
      runWorkbookPlan(setFive, { apply: applied, read: reads(5), [method]: boom }),
      code,
      'boom',
    )
    expect(result.errors).toHaveLength(1)
    expect(result.rolledBack).toBe(method === 'preview' ? undefined : false)
  })

  it.each<[string, any]>([
    ['preview', { preview: () => null }],
    ['preview.actionName', { preview: (plan: any) => ({ ...previewOf(plan), actionName: 'other' }) }],
    ['preview.materializedOps', { preview: (plan: any) => ({ ...previewOf(plan), materializedOps: [{ kind: 'x' }] }) }],
    ['apply.status', { apply: () => ({ status: 'ok' }) }],
    ['apply.errors[0].code', { apply: () => ({ status: 'failed', errors: [{ code: 'x', message: 'm' }] }) }],
    ['apply.undo.ops', { apply: () => ({ ...applied(), undo: { id: 'u', ops: [1] } }) }],
    ['read', { read: () => ({}) }],
    ['read[0].value', { read: reads(NaN) }],
    ['read[0].values', { read: () => [{ target: cell, values: [[1], [1, 2]] }] }],
    ['read[0].target', { read: () => [{ value: 5 }] }],
  ])('with a malformed %s gives invalid_runtime_result', async (path, methods) => {
    const result = await failed(
      runWorkbookPlan(setFive, { apply: applied, read: reads(5), ...methods }),
      'invalid_runtime_result',
    )
    expect(result.errors[0]!.path).toBe(path)
  })

  it('reports a failed apply', async () => {
    await failed(runWorkbookPlan(setFive, { apply: () => ({ status: 'failed' }) }), 'apply_failed')
    const errors = [{ code: 'runtime_rejected' as const, message: 'No.' }]
    await failed(runWorkbookPlan(setFive, { apply: () => ({ status: 'failed', errors }) }), 'runtime_rejected', 'No.')
  })

  it('cannot prove or drop a check from apply', async () => {
    const plan = { ...custom, checks: custom.checks.map((check) => ({ ...check })) }
    const apply = (given: any) => {
      given.checks[0].status = 'passed'
      given.checks.length = 0
      return { ...applied(), checks: [] }
    }
    await failed(runWorkbookPlan(plan, { apply }), 'check_not_verified')
    await failed(runWorkbookPlan(setFive, { apply: applied }), 'readback_missing')
  })

  it('proves other checks with verifyChecks, in a copy or in place', async () => {
    const withStatus = (status: string) => (checks: any) => checks.map((check: any) => ({ ...check, status }))
    await done(runWorkbookPlan(custom, { apply: applied, verifyChecks: withStatus('passed') }))
    await done(
      runWorkbookPlan(custom, {
        apply: applied,
        verifyChecks: (checks: any) => ((checks[0].status = 'passed'), checks),
      }),
    )
    await failed(
      runWorkbookPlan(custom, { apply: applied, verifyChecks: withStatus('failed') }),
      'check_failed',
      'It holds',
    )
    await failed(runWorkbookPlan(custom, { apply: applied, verifyChecks: (checks) => checks }), 'check_not_verified')
  })

  it.each<[string, (checks: any) => any]>([
    ['drops a check', () => []],
    ['rewords a copy', (checks) => [{ ...checks[0], message: 'Other' }]],
    ['changes the expectation in place', (checks) => ((checks[0].expectation.value = 6), checks)],
    [
      'changes the original and returns a copy',
      (checks) => [{ ...checks[0] }].map((copy) => ((checks[0].kind = 'x'), copy)),
    ],
    ['swaps the target', (checks) => [{ ...checks[0], target: at('Z9') }]],
    ['adds a field', (checks) => [{ ...checks[0], proof: 1 }]],
    ['invents a status', (checks) => [{ ...checks[0], status: 'fine' }]],
  ])('is caught if its verifier %s', async (_, verifyChecks) => {
    const result = await failed(
      runWorkbookPlan(setFive, { apply: applied, read: reads(5), verifyChecks }),
      'invalid_check_verification',
    )
    expect(result.checks).toEqual([{ ...setFive.checks[0], status: 'passed', proof: 5 }])
  })

  it('says when it could not roll back, and rolls back through an undo method', async () => {
    const adapter = { apply: () => ({ ...applied(), undo: { id: 'u' } }), read: reads(6) }
    expect(await failed(runWorkbookPlan(setFive, adapter), 'value_mismatch', /Not rolled back/)).toMatchObject({
      rolledBack: false,
      errors: [{ expected: 5, actual: 6, path: 'checks[0]', target: cell }],
    })
    const undo = vi.fn()
    expect(await runWorkbookPlan(setFive, { ...adapter, undo })).toMatchObject({ rolledBack: true })
    expect(undo).toHaveBeenCalledExactlyOnceWith({ id: 'u' })
    expect(await runWorkbookPlan(setFive, { ...adapter, undo: boom })).toMatchObject({
      rolledBack: false,
      errors: [{ code: 'value_mismatch' }, { code: 'rollback_failed' }],
    })

    const result = await done(runWorkbookPlan(setFive, { ...adapter, read: reads(5) }))
    await failed(undoWorkbookRun(result, adapter), 'undo_unavailable')
    await done(undoWorkbookRun(result, { ...adapter, undo }))
    expect(undo).toHaveBeenCalledTimes(2)
  })

  it('proves unchanged by reading before and after, and rowCount by counting rows', async () => {
    let value = 1
    const read = (targets: any) => reads(value)(targets)
    const unchanged = planOf(cell, ({ check }) => check.unchanged(cell))
    await done(runWorkbookPlan(unchanged, { apply: applied, read }))
    await failed(
      runWorkbookPlan(unchanged, { apply: () => (value++, applied()), read }),
      'check_failed',
      'S!B2 is 2, expected 1',
    )
    const column = findTable({ name: 'T' }).column('A')
    const twoRows = { apply: applied, read: () => [{ target: column, values: [[1], [2]] }] }
    await done(run(twoRows, column, ({ check }) => check.rowCount(column, 2)))
    await failed(
      run(twoRows, column, ({ check }) => check.rowCount(column, 3)),
      'check_failed',
      'has 2 rows',
    )
  })

  it('has each option enforced or refused', async () => {
    const apply = vi.fn(applied)
    const [block, name] = [at('A1:B2'), findName('Rate')]
    await refused(runWorkbookPlan(setFive, { apply }, { fingerprint: 'x' }), 'unsupported_adapter', 'fingerprint')
    await refused(
      runWorkbookPlan(setFive, { apply }, { protectFormulas: true }),
      'unsupported_adapter',
      'protectFormulas',
    )
    await refused(
      run({ apply }, block, (workbook) => workbook.clear(block), { maxCells: 3 }),
      'limit_exceeded',
      'maxCells',
    )
    await refused(
      run({ apply }, name, (workbook) => workbook.clear(name), { maxCells: 3 }),
      'unsupported_adapter',
    )
    await refused(
      run({ apply }, cell, (workbook) => workbook.writeFormula(cell, 'IMAGE("x")')),
      'external_reference',
    )
    await refused(runWorkbookPlan(setFive, { apply }, { signal: AbortSignal.abort() }), 'aborted')
    expect(await previewWorkbookPlan(setFive, { apply })).toMatchObject({
      status: 'failed',
      errors: [{ code: 'unsupported_adapter' }],
    })
    expect(apply).not.toHaveBeenCalled()
    await done(run({ apply }, block, (workbook) => workbook.clear(block), { maxCells: 4 }))
    await expect(runWorkbookPlan(setFive, { apply }, { protectFormulas: 'yes' as any })).rejects.toMatchObject({
      code: 'invalid_option',
    })
    await expect(runWorkbookPlan(setFive, {} as any)).rejects.toMatchObject({ code: 'invalid_adapter' })
  })

  it('runs one plan at a time', async () => {
    const log: string[] = []
    const adapter = {
      apply: async () => (log.push('apply'), await new Promise((resolve) => setTimeout(resolve)), applied()),
      read: (targets: any) => (log.push('read'), reads(5)(targets)),
    }
    await Promise.all([runWorkbookPlan(setFive, adapter), runWorkbookPlan(setFive, adapter)])
    expect(log).toEqual(['apply', 'read', 'apply', 'read'])
  })

  it('serves readWorkbook', async () => {
    expect(await readWorkbook({ a: [cell], note: 'x' }, { apply: applied, read: reads(7) })).toEqual({
      a: [7],
      note: 'x',
    })
    await expect(readWorkbook({ cell }, { apply: applied })).rejects.toMatchObject({ code: 'readback_missing' })
  })
})

describe('runWorkbookAction', () => {
  it('gives a failed result for an action that cannot be planned', async () => {
    const input = { kind: 'number', required: true } as const
    const model = defineModel({ name: 'm', find: () => ({}), actions: { go: { input, run: () => undefined } } })
    await refused(runWorkbookAction(model, 'toString' as 'go', { apply: applied }), 'action_not_found')
    await refused(runWorkbookAction(model, 'go', { apply: applied }), 'invalid_action_input')
    await done(runWorkbookAction(model, 'go', { apply: applied }, 1))
  })
})

describe('describeRunResult', () => {
  it('survives JSON unchanged and has no helpers', async () => {
    const table = findTable({ name: 'T' })
    const plan = planOf(table, (workbook) => [workbook.clear(table), workbook.check.valueEquals(table, 5)])
    for (const value of [5, 6]) {
      const described = describeRunResult(await runWorkbookPlan(plan, { apply: applied, read: reads(value) }))
      expect(JSON.parse(JSON.stringify(described))).toStrictEqual(described)
      expect(described.checks[0]!.target).not.toHaveProperty('column')
    }
  })
})
