import {
  buildWorkbookActionPlan,
  check,
  defineModel,
  describeModel,
  describePlan,
  describePlanResult,
  findName,
  findRows,
  findTable,
  formula,
  inspectModel,
  planWorkbookAction,
  verifyPlan,
} from 'sheetplan'
import { describe, expect, it } from 'vitest'
import { cell, errorOf, isDeepFrozen, modelOf, planOf, throughJson } from './helpers.js'
import { samplePlan } from './sample-plan.js'

const [one, block, name, table] = [cell('A1'), cell('A1:B2'), findName('N'), findTable({ name: 'T' })]
const base = { name: 'm', find: () => ({ one }), actions: { go() {} } }
const fail = (): never => {
  throw new Error('No good')
}

describe('defineModel', () => {
  it.each([
    [{ name: ' ' }, 'name'],
    [{ description: '' }, 'description'],
    [{ find: undefined }, 'find'],
    [{ check: () => [] }, 'check'],
    [{ actions: 'go' }, 'actions'],
    [{ actions: { ' ': fail } }, 'actions[" "]'],
    [{ actions: { go: {} } }, 'actions.go.run'],
    [{ actions: { go: { run: fail, description: ' ' } } }, 'actions.go.description'],
    [{ actions: { go: { run: fail, input: { kind: 'date' } } } }, 'actions.go.input.kind'],
  ])('refuses bad model %#', (change, path) => {
    expect(errorOf(() => defineModel({ ...base, ...change } as any))).toMatchObject({ code: 'invalid_model', path })
  })

  it('is frozen, and is described without running a callback', () => {
    const model = defineModel({
      name: ' m ',
      description: ' About ',
      find: fail,
      checks: fail,
      actions: { z: fail, a: { description: ' First ', input: { kind: 'number' }, run: fail } },
    })
    expect(isDeepFrozen(model)).toBe(true)
    expect(inspectModel(model)).toStrictEqual({
      name: 'm',
      description: 'About',
      actions: ['a', 'z'],
      actionDetails: [{ name: 'a', description: 'First', input: { kind: 'number' } }, { name: 'z' }],
      hasChecks: true,
    })
    expect(describeModel(defineModel(base))).toStrictEqual({
      name: 'm',
      actions: ['go'],
      actionDetails: [{ name: 'go' }],
      hasChecks: false,
    })
  })
})

describe('planning', () => {
  it('gives each callback a frozen workbook of its own stage', () => {
    const seen: string[][] = []
    const note = (workbook: object) => void seen.push(Object.isFrozen(workbook) ? Object.keys(workbook) : [])
    const model = defineModel({
      name: 'm',
      find: note,
      checks: ({ workbook }) => (note(workbook), []),
      actions: { go: ({ workbook }) => note(workbook) },
    })
    planWorkbookAction(model, 'go')
    const finds = ['findTable', 'findColumn', 'findRange', 'findName', 'findRows', 'findByLabel']
    const writes = [
      'writeFormula',
      'writeValue',
      'writeValues',
      'writeDate',
      'format',
      'clear',
      'appendRows',
      'replaceRows',
      'upsertRows',
      'deleteRows',
      'sortRows',
      'appendColumn',
      'copyRange',
      'copySheet',
      'addOp',
    ]
    expect(seen).toEqual([finds, [...finds, 'check'], [...finds, 'check', ...writes]])
  })

  it('adds an op only for a one-cell range', () => {
    const plan = planOf([one, block, name], (workbook) => {
      for (const target of [one, block, name]) {
        workbook.writeFormula(target, formula.add(name, 1))
        workbook.writeValue(target, '=1')
        workbook.format(target, { numberFormat: null })
        workbook.format(target, { style: { font: { bold: true } } })
        workbook.clear(target)
      }
    })
    const at = { sheetName: 'Sheet1', address: 'A1' }
    expect(plan.ops).toStrictEqual([
      { kind: 'setCellFormula', ...at, formula: '(N)+(1)' },
      { kind: 'setCellValue', ...at, value: '=1' },
      { kind: 'setCellFormat', ...at, format: null },
      { kind: 'clearCell', ...at },
    ])
    expect(plan.commands.slice(0, 5)).toStrictEqual([
      { kind: 'writeFormula', target: one, formula: '(N)+(1)', inputs: [name] },
      { kind: 'writeValue', target: one, value: '=1' },
      { kind: 'format', target: one, numberFormat: null },
      { kind: 'format', target: one, style: { font: { bold: true } } },
      { kind: 'clear', target: one },
    ])
    expect(plan.changed).toStrictEqual(
      plan.commands.map(({ kind, target }) => ({ kind, target, message: expect.stringContaining(target!.label) })),
    )
  })

  it('keeps each addition as one command', () => {
    const rows = findRows({ table, where: { column: 'Id', op: 'eq', value: 1 } })
    const plan = planOf([one, table], (workbook) => {
      workbook.writeValues(one, [[1]])
      workbook.writeDate(one, '2024-02-29')
      workbook.appendRows(table, [{ b: 1, a: undefined, ['__proto__']: 'x' }])
      workbook.deleteRows(rows)
    })
    expect(plan.commands).toEqual([
      { kind: 'writeValues', target: one, values: [[1]] },
      { kind: 'writeDate', target: one, date: '2024-02-29' },
      { kind: 'appendRows', target: table, records: [JSON.parse('{"__proto__":"x","b":1}')] },
      { kind: 'deleteRows', target: rows },
    ])
    expect([plan.ops, plan.refsUsed]).toEqual([[], [one, table]])
  })

  it('copies a low-level op', () => {
    const op = { kind: 'mergeCells' as const, range: { ...block.range } }
    const plan = planOf(block, (workbook) => workbook.addOp(op, { target: block, message: 'Merge' }))
    op.range.endAddress = 'Z9'
    expect(plan.commands).toStrictEqual([
      { kind: 'op', op: { kind: 'mergeCells', range: block.range }, target: block, message: 'Merge' },
    ])
    expect(plan.ops).toEqual([{ kind: 'mergeCells', range: block.range }])
    expect(plan.changed).toEqual([{ kind: 'op', target: block, message: 'Merge' }])
  })

  it('gives a frozen plan whose description survives JSON', () => {
    const plan = samplePlan()
    expect(Object.keys(plan)).toEqual([
      'modelName',
      'actionName',
      'input',
      'refs',
      'refsUsed',
      'commands',
      'ops',
      'changed',
      'checks',
    ])
    expect(isDeepFrozen(plan)).toBe(true)
    expect(describePlan(plan)).toStrictEqual(throughJson({ ...plan, refs: undefined }))
    expect((describePlan(plan).commands[7]!.target as any).table.column).toBeUndefined()
  })

  it('takes refs that have been through JSON', () => {
    const copy = { ...throughJson(table.column('A')), id: 'theirs' }
    const plan = planOf([copy, table.column('A')], (workbook) => workbook.clear(copy))
    expect([plan.refsUsed, verifyPlan(plan).status]).toEqual([[table.column('A'), table], 'valid'])
  })

  it('puts model checks first, and counts one that is recorded and returned once', () => {
    const model = defineModel({
      ...base,
      checks: ({ workbook }) => [workbook.check.exists(one), check.exists(one)],
      actions: { go: ({ workbook }) => void [workbook.check.unchanged(one), check.noFormulaErrors(one)] },
    })
    expect(buildWorkbookActionPlan(model, 'go').checks.map(({ kind }) => kind)).toEqual([
      'exists',
      'exists',
      'unchanged',
    ])
  })
})

describe('failing', () => {
  it('names the stage, and keeps the input and the checks so far', () => {
    const checks = ({ workbook }: any) => [workbook.check.exists(one)]
    const failure = (change: object) =>
      describePlanResult(planWorkbookAction(defineModel({ ...base, ...change }), 'go', 1))
    const failed = (code: string, recorded: unknown[]) => ({
      status: 'failed',
      modelName: 'm',
      actionName: 'go',
      input: 1,
      errors: [{ code, message: 'No good' }],
      checks: recorded,
    })
    expect(failure({ find: fail })).toStrictEqual(failed('find_failed', []))
    expect(failure({ checks: (context: any) => [checks(context), fail()] })).toStrictEqual(
      failed('checks_failed', [check.exists(one)]),
    )
    expect(failure({ checks, actions: { go: fail } })).toStrictEqual(failed('action_failed', [check.exists(one)]))
    expect(failure({ checks: () => [{ kind: 'odd' }] })).toMatchObject({ errors: [{ code: 'checks_failed' }] })
  })

  it('finds no inherited action, and copies input before it looks', () => {
    const model = defineModel(base)
    const build = (action: string, input?: any) => errorOf(() => buildWorkbookActionPlan(model, action, input))
    expect([build('toString').code, build('__proto__').code, build('nope', NaN).code]).toEqual([
      'action_not_found',
      'action_not_found',
      'invalid_action_input',
    ])
    expect(build('Go').message).toContain('Did you mean "go"?')
  })

  it.each<[(workbook: any) => unknown, string]>([
    [(workbook) => workbook.writeValue(one, undefined), 'writeValue on Sheet1!A1: value must be'],
    [(workbook) => workbook.writeValue('A1', 1), 'target must be an object, but is "A1"'],
    [(workbook) => workbook.writeFormula(one, 'SUM('), 'does not parse'],
    [(workbook) => workbook.writeValues(one, [[1], []]), 'rectangular'],
    [(workbook) => workbook.writeDate(one, '2023-02-29'), 'must be a date'],
    [(workbook) => workbook.writeDate(one, new Date()), 'an instance of Date'],
    [(workbook) => workbook.format(one, { bold: true }), 'bold is not a known field'],
    [(workbook) => workbook.format(one, { style: { font: { colour: 'red' } } }), 'Did you mean "color"?'],
    [(workbook) => workbook.appendRows(table, [{ Qty: {} }]), 'records[0].Qty'],
    [(workbook) => workbook.deleteRows(table), 'target.kind must be "rows"'],
    [(workbook) => workbook.addOp({ kind: 'clearCel' }), 'Did you mean "clearCell"?'],
    [async () => fail(), 'must be synchronous'],
  ])('explains misuse %#', (act, message) => {
    expect(planWorkbookAction(modelOf(one, act), 'go')).toMatchObject({
      errors: [{ code: 'action_failed', message: expect.stringContaining(message) }],
    })
  })

  it('takes no command once the action has returned', () => {
    let kept: any
    planOf(one, (workbook) => (kept = workbook))
    expect(errorOf(() => kept.clear(one)).message).toContain('closed')
    expect(errorOf(() => kept.check.exists(one)).message).toContain('closed')
  })
})

describe('an action that returns a list of checks', () => {
  it('has each in its plan once', () => {
    const model = defineModel({
      name: 'm',
      find: (workbook) => workbook.findName('Rate'),
      actions: { act: ({ refs, workbook }) => [workbook.check.exists(refs), check.valueEquals(refs, 1), 7] },
    })
    expect(buildWorkbookActionPlan(model, 'act').checks.map(({ kind }) => kind)).toEqual(['exists', 'valueEquals'])
  })
})
