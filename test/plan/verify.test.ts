import {
  check,
  defineModel,
  describeRef,
  findByLabel,
  findName,
  findRows,
  findTable,
  formula,
  isWorkbookPlanIssueCode,
  verifyModel,
  verifyPlan,
  workbookPlanIssueCodes,
} from 'sheetplan'
import { describe, expect, it } from 'vitest'
import { cell, errorOf, planOf, throughJson } from './helpers.js'
import { sampleOps } from './sample-ops.js'
import { samplePlan } from './sample-plan.js'

const [one, hidden, table] = [cell('A1'), findName('Hidden'), findTable({ name: 'T' })]
const empty = planOf(one, () => {})
const issuesOf = (plan: any) => verifyPlan(plan).issues.map(({ code, path }) => `${code} ${path}`)
const clearCell = { kind: 'clearCell', sheetName: 'Sheet1', address: 'B1' } as const

describe('verifyPlan', () => {
  it('accepts a plan as planned and as plain JSON', () => {
    const plan = samplePlan(sampleOps)
    expect(verifyPlan(plan)).toStrictEqual({ status: 'valid', modelName: 'sample', actionName: 'go', issues: [] })
    expect(issuesOf(throughJson(plan))).toEqual([])
  })

  it('reports every code at its path, in order', () => {
    const broken = { kind: 'formulaEquals', formula: '1+', inputs: [hidden] }
    const plan = {
      ...empty,
      input: { a: NaN },
      refsUsed: [one, one],
      commands: [
        { kind: 'writeFormula', target: hidden, formula: 'SUM(', inputs: [one, hidden] },
        { kind: 'op', op: { ...clearCell, address: '?' } },
        { kind: 'op', op: clearCell, target: one },
        { kind: 'clear', target: one },
      ],
      changed: [{ kind: 'clear', target: hidden, message: '' }],
      checks: [{ status: 'passed', kind: 'k', target: hidden, refs: [hidden], message: '', expectation: broken }],
    }
    expect(issuesOf(plan)).toEqual([
      'invalid_action_input input',
      'duplicate_ref refsUsed[1]',
      'command_target_not_resolved commands[0].target',
      'formula_input_not_resolved commands[0].inputs[1]',
      'invalid_formula commands[0].formula',
      'invalid_workbook_op commands[1].op',
      'op_target_mismatch commands[2].target',
      'missing_workbook_op commands[2].op',
      'missing_concrete_op commands[3]',
      'change_target_not_resolved changed[0].target',
      'check_status_not_planned checks[0].status',
      'check_target_not_resolved checks[0].target',
      'check_ref_not_resolved checks[0].refs[0]',
      'check_expectation_input_not_resolved checks[0].expectation.inputs[0]',
      'invalid_check_expectation_formula checks[0].expectation.formula',
    ])
    const { status, issues } = verifyPlan(plan as any)
    expect([status, issues[2]!.ref]).toEqual(['invalid', describeRef(hidden)])
    expect(issues.map(({ code }) => code).sort()).toEqual([...workbookPlanIssueCodes].sort())
    expect(Object.isFrozen(workbookPlanIssueCodes)).toBe(true)
    expect(['duplicate_ref', 'toString'].map(isWorkbookPlanIssueCode)).toEqual([true, false])
  })

  it('resolves columns and rows of a found table, and nothing else', () => {
    const where = { column: 'Id', op: 'eq', value: 1 } as const
    const other = findTable({ name: 'Other' })
    const resolves = (ref: any) => issuesOf(planOf(table, (workbook) => workbook.check.exists(ref))).length === 0
    const rows = findRows({ table, where })
    expect([table.column('A'), rows, rows.column('A')].map(resolves)).toEqual([true, true, true])
    const borrowed = { ...throughJson(rows.column('A')), rows: findRows({ table: other, where }) }
    expect([other.column('A'), findRows({ sheetName: 'S', where }), borrowed].map(resolves)).toEqual([
      false,
      false,
      false,
    ])
  })

  it('names the near match of an unresolved ref', () => {
    const plan = planOf(findName('Total'), (workbook) =>
      workbook.check.compare(findName('Total'), 'eq', findName('Totl')),
    )
    expect(verifyPlan(plan).issues).toMatchObject([
      { path: 'checks[0].expectation.other', message: expect.stringContaining('Did you mean "Total"?') },
    ])
  })

  it('notices a placeholder that lost its input', () => {
    const label = findByLabel({ label: 'Rate' })
    const source = formula.source(label)
    const issuesWith = (operand: any) =>
      issuesOf(planOf([one, label], (workbook) => workbook.writeFormula(one, operand)))
    expect(issuesWith(`${source}*2`)).toEqual(['formula_input_not_resolved commands[0].formula'])
    expect(issuesWith(formula.raw(`${source}*2`, { inputs: [label] }))).toEqual([])
    expect(issuesWith(formula.text(source))).toEqual([])
  })

  it('compares ops whatever their order or the order of their keys', () => {
    const plan = samplePlan(sampleOps)
    const reversed = JSON.parse(JSON.stringify(plan.ops.toReversed()), (_, value) =>
      value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value,
    )
    expect(issuesOf({ ...plan, ops: reversed })).toEqual([])
    expect(issuesOf({ ...plan, ops: plan.ops.with(0, { ...plan.ops[0], value: 'other' } as any) })).toEqual([
      'missing_concrete_op commands[0]',
    ])
  })

  it('holds an op to its target only where the op has an address', () => {
    const mismatches = (op: any, target: any) =>
      issuesOf(planOf(target, (workbook) => workbook.addOp(op, { target }))).length
    expect(mismatches({ ...clearCell, address: '$a$1' }, one)).toBe(0)
    expect(mismatches({ ...clearCell, address: 'A1' }, cell('A1:A2'))).toBe(1)
    expect(mismatches({ kind: 'upsertNote', note: { sheetName: 'Other', address: 'A1', text: '' } }, one)).toBe(1)
    expect(mismatches(clearCell, hidden)).toBe(1)
    expect(mismatches({ kind: 'deleteDefinedName', name: 'Hidden' }, hidden)).toBe(0)
  })

  it.each([
    [{ commands: [null] }, 'invalid_workbook_op commands[0]'],
    [{ commands: [{ kind: 'explode', target: one }] }, 'invalid_workbook_op commands[0].kind'],
    [{ commands: [{ kind: 'writeValue', target: one, value: NaN }] }, 'invalid_workbook_op commands[0].value'],
    [{ commands: [{ kind: 'clear' }] }, 'command_target_not_resolved commands[0].target'],
    [
      { commands: [{ kind: 'clear', target: { kind: 'name', name: 'NoId' } }] },
      'command_target_not_resolved commands[0].target',
    ],
    [{ commands: [{ kind: 'deleteRows', target: one }] }, 'command_target_not_resolved commands[0].target'],
    [{ ops: [{ ...clearCell, address: '' }] }, 'invalid_workbook_op ops[0]'],
    [
      { checks: [{ ...check.exists(one), expectation: { kind: 'rowCount' } }] },
      'invalid_check_expectation_formula checks[0].expectation.count',
    ],
  ])('reports malformed part %# of a hand-built plan', (change, issue) => {
    expect(issuesOf({ ...empty, ...change })).toEqual([issue])
  })

  it('throws for what is no plan', () => {
    expect(errorOf(() => verifyPlan(null as any)).code).toBe('invalid_plan')
    expect(errorOf(() => verifyPlan({ ...empty, checks: [1] } as any)).path).toBe('checks[0]')
  })

  it('applies tighter limits than planning did', () => {
    const plan = planOf(one, (workbook) => workbook.writeFormula(one, '((1))'))
    expect(verifyPlan(plan, { maxFormulaDepth: 1 }).issues).toMatchObject([
      { code: 'invalid_formula', message: expect.stringContaining('maxFormulaDepth') },
    ])
  })
})

describe('verifyModel', () => {
  const model = defineModel({
    name: 'm',
    find: () => one,
    actions: {
      valueOf: {
        input: { kind: 'number', required: true },
        run: ({ refs, workbook, input }) => workbook.writeValue(refs, input),
      },
      clear: ({ refs, workbook }) => workbook.clear(refs),
    },
  })

  it('plans and verifies each action with its input', () => {
    const result = verifyModel(model, { inputs: { valueOf: 1 } })
    expect(result).toStrictEqual(throughJson(result))
    expect(result).toMatchObject({
      status: 'valid',
      modelName: 'm',
      actions: [{ actionName: 'clear' }, { planning: { plan: { input: 1 } } }],
    })
    expect(Object.keys(result.actions[0]!)).toEqual(['actionName', 'planning', 'verification', 'requirements'])
  })

  it('is invalid when an action cannot be planned', () => {
    const { status, actions } = verifyModel(model)
    expect([status, Object.keys(actions[1]!)]).toEqual(['invalid', ['actionName', 'planning']])
    expect(actions[1]!.planning).toMatchObject({ errors: [{ message: 'input must be given, but is missing.' }] })
  })
})

it('does not take a ref for resolved by the id of another selector', () => {
  const forged = { ...cell('C9'), id: one.id }
  const checks = [{ ...check.valueEquals(one, 1), target: forged }]
  expect(issuesOf({ ...empty, checks })).toEqual(['check_target_not_resolved checks[0].target'])
  expect(issuesOf({ ...empty, checks, refsUsed: [forged] })).toEqual([])
})
