import {
  checkRuntimeSupport,
  describeRuntimeRequirements,
  findName,
  formula,
  type WorkbookCapabilities,
} from 'sheetplan'
import { expect, it } from 'vitest'
import { listPlanNeeds } from '../../src/plan/requirements/support.js'
import { cell, planOf, throughJson } from './helpers.js'
import { samplePlan } from './sample-plan.js'

const [one, name] = [cell('A1'), findName('N')]
const freeze = { kind: 'clearFreezePane', sheetName: 'S' } as const
const engine: WorkbookCapabilities = {
  engine: 'tiny',
  ops: ['setCellFormula'],
  functions: ['SUM', 'LET', 'LAMBDA'],
  structuredReferences: false,
  spills: false,
}

it('lists commands, further ops, readbacks and other checks, in that order', () => {
  const plan = planOf([one, name], (workbook) => {
    workbook.writeFormula(one, formula.sum(name))
    workbook.writeValue(name, 1)
    workbook.addOp(freeze)
    workbook.check.custom({ kind: 'mine', message: 'm', refs: [name] })
    workbook.check.formulaEquals(one, name)
  })
  const message = expect.any(String)
  const expectation = { kind: 'formulaEquals', formula: 'N', inputs: [name] }
  expect(describeRuntimeRequirements({ ...plan, ops: [...plan.ops, freeze] })).toStrictEqual({
    modelName: 'test',
    actionName: 'go',
    requirements: [
      {
        kind: 'apply',
        capability: 'writeFormula',
        path: 'commands[0]',
        message,
        commandIndex: 0,
        materialization: 'concreteOp',
        opIndexes: [0],
        target: one,
        refs: [name],
      },
      {
        kind: 'apply',
        capability: 'writeValue',
        path: 'commands[1]',
        message,
        commandIndex: 1,
        materialization: 'adapterMaterialization',
        target: name,
      },
      {
        kind: 'apply',
        capability: 'applyOp',
        path: 'commands[2]',
        message,
        commandIndex: 2,
        materialization: 'providedOp',
        opIndexes: [1],
        opKind: freeze.kind,
      },
      {
        kind: 'apply',
        capability: 'applyOp',
        path: 'ops[2]',
        message,
        opIndex: 2,
        opKind: freeze.kind,
        materialization: 'providedOp',
      },
      {
        kind: 'read',
        capability: 'read',
        path: 'checks[1]',
        message,
        checkIndex: 1,
        checkKind: 'formulaEquals',
        target: one,
        refs: [name],
        expectation,
      },
      {
        kind: 'verify',
        capability: 'verifyCheck',
        path: 'checks[0]',
        message,
        checkIndex: 0,
        checkKind: 'mine',
        refs: [name],
      },
    ],
  })
})

it('gives equal commands an op each, and survives JSON', () => {
  const twice = planOf(one, (workbook) => [workbook.clear(one), workbook.clear(one)])
  const { requirements } = describeRuntimeRequirements({ ...twice, ops: [freeze, ...twice.ops] })
  expect(requirements.map(({ opIndexes, opIndex }) => opIndexes ?? opIndex)).toEqual([[1], [2], 0])
  const described = describeRuntimeRequirements(samplePlan())
  expect(described).toStrictEqual(throughJson(described))
})

it('finds the ops and functions that an engine lacks', () => {
  const plan = planOf(one, (workbook) => {
    workbook.writeFormula(one, 'sum(_xlfn.XLOOKUP(1,A:A,B:B),TRUE(),"IFS(")+LET(f,LAMBDA(x,x),f(1))+Twice(1)')
    workbook.addOp({
      kind: 'upsertDefinedName',
      name: 'Twice',
      value: { kind: 'formula', formula: 'LAMBDA(x,ABS(x)*2)' },
    })
    workbook.format(one, { style: { fill: null } })
  })
  const { status, issues } = checkRuntimeSupport({ ...plan, ops: [...plan.ops, freeze] }, engine)
  expect(status).toBe('unsupported')
  expect(issues.map(({ code, path, opKind, functionName }) => `${code} ${path} ${opKind ?? functionName}`)).toEqual([
    'unsupported_function commands[0] XLOOKUP',
    'unsupported_op commands[1] upsertDefinedName',
    'unsupported_function commands[1] ABS',
    'unsupported_op commands[2] upsertCellStyle',
    'unsupported_op commands[2] setStyleRange',
    'unsupported_op ops[2] clearFreezePane',
  ])
})

it('rules out no function when they are not known', () => {
  const plan = planOf(one, (workbook) => workbook.writeFormula(one, 'ODD.ONE(1)'))
  expect(checkRuntimeSupport(plan, { ...engine, functions: null })).toEqual({
    status: 'supported',
    engine: 'tiny',
    issues: [],
  })
})

it('lists what a plan needs', () => {
  expect(listPlanNeeds(samplePlan())).toEqual({
    capabilities: [
      'appendRows',
      'applyOp',
      'clear',
      'deleteRows',
      'format',
      'read',
      'verifyCheck',
      'writeDate',
      'writeFormula',
      'writeValue',
      'writeValues',
    ],
    ops: [
      'clearCell',
      'clearFreezePane',
      'setCellFormat',
      'setCellFormula',
      'setCellValue',
      'setStyleRange',
      'upsertCellStyle',
    ],
    functions: ['SUM'],
  })
})
