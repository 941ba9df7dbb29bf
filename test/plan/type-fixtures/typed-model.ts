import {
  buildWorkbookActionPlan,
  defineModel,
  formula,
  inspectModel,
  planWorkbookAction,
  runWorkbookAction,
  verifyModel,
  type WorkbookLabelRef,
  type WorkbookModel,
  type WorkbookRunAdapter,
} from 'sheetplan'
import * as v from 'valibot'
import { z } from 'zod'

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
declare function typeOf<Actual>(value: Actual): { is<Expected>(proof: Same<Actual, Expected>): void }
declare const adapter: WorkbookRunAdapter

const loan = defineModel({
  name: 'loan',
  find: (workbook) => ({
    rate: workbook.findByLabel({ label: 'Rate' }),
    fees: workbook.findTable({ name: 'Fees' }),
  }),
  checks: ({ refs, workbook }) => [workbook.check.exists(refs.rate)],
  actions: {
    reprice: {
      input: { kind: 'object', fields: { rate: { kind: 'number', required: true }, note: { kind: 'string' } } },
      run({ refs, workbook, input }) {
        typeOf(input.rate).is<number>(true)
        typeOf(input.note).is<string | undefined>(true)
        typeOf(refs.rate).is<WorkbookLabelRef>(true)
        // @ts-expect-error a wrong input field
        workbook.writeValue(refs.rate, input.rat)
        // @ts-expect-error a wrong ref key
        workbook.clear(refs.rat)
        // @ts-expect-error only a table takes new rows
        workbook.appendRows(refs.rate, [])
        // @ts-expect-error a record holds values only
        workbook.appendRows(refs.fees, [{ Due: new Date() }])
        workbook.appendRows(refs.fees, [{ Note: input.note }, { Amount: 1 }])
      },
    },
    addFees: {
      input: {
        kind: 'array',
        required: true,
        items: { kind: 'object', fields: { Amount: { kind: 'number', required: true } } },
      },
      run: ({ refs, workbook, input }) => {
        typeOf(input[0]?.Amount).is<number | undefined>(true)
        workbook.appendRows(refs.fees, input)
      },
    },
    maybe: {
      input: { kind: 'number' },
      run({ input }) {
        typeOf(input).is<number | undefined>(true)
      },
    },
    withZod: {
      input: z.object({ mode: z.enum(['a', 'b']), months: z.string().transform(Number), fee: z.number().default(0) }),
      run({ input }) {
        typeOf(input).is<{ mode: 'a' | 'b'; months: number; fee: number }>(true)
      },
    },
    withValibot: {
      input: v.object({ id: v.string() }),
      run({ input }) {
        typeOf(input.id).is<string>(true)
      },
    },
    described: {
      description: 'Takes no declared input',
      run({ refs, workbook }) {
        workbook.clear(refs.rate)
      },
    },
    bare({ refs, workbook }) {
      workbook.writeFormula(refs.rate, formula.expr`SUM(${refs.fees.column('Amount')})`)
      // @ts-expect-error a wrong ref key
      workbook.clear(refs.missing)
    },
  },
})

planWorkbookAction(loan, 'reprice', { rate: 0.05 })
planWorkbookAction(loan, 'addFees', [{ Amount: 1 }])
planWorkbookAction(loan, 'withZod', { mode: 'a', months: '12' })
planWorkbookAction(loan, 'described')
typeOf(buildWorkbookActionPlan(loan, 'bare').refs.rate).is<WorkbookLabelRef>(true)
void runWorkbookAction(loan, 'reprice', adapter, { rate: 0.05 })

// @ts-expect-error a wrong action name
planWorkbookAction(loan, 'repric')
// @ts-expect-error a wrong action name
buildWorkbookActionPlan(loan, 'toString')
// @ts-expect-error a wrong action name
void runWorkbookAction(loan, 'repric', adapter)
// @ts-expect-error a wrong input field
planWorkbookAction(loan, 'reprice', { rat: 0.05 })
// @ts-expect-error one input field too many
planWorkbookAction(loan, 'reprice', { rate: 0.05, extra: 1 })
// @ts-expect-error a wrong input type
void runWorkbookAction(loan, 'reprice', adapter, { rate: '5%' })
// @ts-expect-error a required field left out
planWorkbookAction(loan, 'reprice', {})
// @ts-expect-error the caller gives the schema's input, not its output
planWorkbookAction(loan, 'withZod', { mode: 'a', months: 12 })

const onlyBare = defineModel({
  name: 'bare',
  find: (workbook) => ({ cell: workbook.findName('Cell') }),
  actions: {
    reset({ refs, workbook }) {
      workbook.clear(refs.cell)
    },
  },
})
planWorkbookAction(onlyBare, 'reset')
// @ts-expect-error a wrong action name
planWorkbookAction(onlyBare, 'rest')

const onlyRun = defineModel({
  name: 'run',
  find: (workbook) => ({ cell: workbook.findName('Cell') }),
  actions: {
    reset: {
      run({ refs, workbook }) {
        workbook.clear(refs.cell)
      },
    },
  },
})
planWorkbookAction(onlyRun, 'reset')
// @ts-expect-error a wrong action name
planWorkbookAction(onlyRun, 'rest')

defineModel({
  name: 'bad',
  find: () => ({}),
  // @ts-expect-error an unknown input kind
  actions: { go: { input: { kind: 'integer' }, run() {} } },
})

const anyModels: WorkbookModel[] = [loan, onlyBare, onlyRun]
anyModels.map(inspectModel)
verifyModel(loan, { inputs: { reprice: { rate: 0.05 } } })
