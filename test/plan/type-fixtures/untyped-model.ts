import {
  buildWorkbookActionPlan,
  defineModel,
  describeModel,
  describePlan,
  find,
  findName,
  formula,
  planWorkbookAction,
  runWorkbookAction,
  verifyModel,
  verifyPlan,
  type WorkbookAction,
  type WorkbookActionConfig,
  type WorkbookActionContext,
  type WorkbookActionDefinition,
  type WorkbookActionInput,
  type WorkbookActionInputDescription,
  type WorkbookActionPlan,
  type WorkbookCheckContext,
  type WorkbookCheckResult,
  type WorkbookFindWorkbook,
  type WorkbookModel,
  type WorkbookOp,
  type WorkbookRef,
  type WorkbookRunAdapter,
} from 'sheetplan'

interface Refs {
  readonly cell: WorkbookRef
}

declare const adapter: WorkbookRunAdapter
declare const nameFromUser: string
declare const inputFromUser: WorkbookActionInput | undefined

function findRefs(workbook: WorkbookFindWorkbook): Refs {
  return { cell: workbook.findRange({ sheetName: 'Sheet1', address: 'A1' }) }
}

function checks({ refs, workbook }: WorkbookCheckContext<Refs>): WorkbookCheckResult[] {
  return [workbook.check.exists(refs.cell)]
}

function write({ refs, workbook, input }: WorkbookActionContext<Refs>): void {
  if (typeof input === 'number') workbook.writeValue(refs.cell, input)
}

const op: WorkbookOp = { kind: 'insertRows', sheetName: 'Sheet1', start: 0, count: 1 }
const description: WorkbookActionInputDescription = { kind: 'number' }
const action: WorkbookAction<Refs> = ({ workbook }) => workbook.addOp(op)
const config: WorkbookActionConfig<Refs> = { input: description, run: write }
const definition: WorkbookActionDefinition<Refs> = config

const model = defineModel({
  name: 'plain',
  find: findRefs,
  checks,
  actions: {
    write,
    action,
    config,
    definition,
    loose: { input: description, run: write },
    inline: { input: { kind: 'object', fields: { value: { kind: 'number', required: true } } }, run: write },
    narrows({ refs, workbook, input }) {
      if (typeof input !== 'object' || input === null || Array.isArray(input)) throw new Error('No input')
      const value = input['value']
      if (typeof value === 'number') workbook.writeFormula(refs.cell, formula.add(value, 1))
    },
  },
})

const explicit = defineModel<Refs>({
  name: 'explicit',
  find: findRefs,
  actions: { write, long: { input: { kind: 'number' }, run: write } },
})

const widened: WorkbookModel<Refs> = model
const fromRecord = defineModel({ name: 'record', find: findRefs, actions: {} as Record<string, WorkbookAction<Refs>> })

planWorkbookAction(model, nameFromUser, inputFromUser)
planWorkbookAction(model, 'inline', inputFromUser)
planWorkbookAction(model, 'write', { any: ['JSON', 1, null] })
planWorkbookAction(model, 'loose', 3)
planWorkbookAction(explicit, 'anything', 3)
planWorkbookAction(fromRecord, 'anything')
planWorkbookAction<Refs>(widened, 'anything', { a: 1 })
void runWorkbookAction(widened, nameFromUser, adapter, inputFromUser)
describeModel(model)
verifyModel(model, { inputs: { write: 1 } })

export function planAny<R>(
  anyModel: WorkbookModel<R>,
  name: string,
  input?: WorkbookActionInput,
): WorkbookActionPlan<R> {
  return buildWorkbookActionPlan(anyModel, name, input)
}

const target = findName('Total')
const byHand: WorkbookActionPlan<{ target: WorkbookRef }> = {
  modelName: 'hand',
  actionName: 'write',
  refs: { target },
  refsUsed: [target, find.table({ name: 'T' }).column('A')],
  commands: [{ kind: 'writeValue', target, value: 1 }],
  ops: [],
  changed: [{ kind: 'writeValue', target, message: 'Write' }],
  checks: [{ status: 'planned', kind: 'custom', message: 'Holds' }],
}
verifyPlan(byHand)
describePlan(byHand).commands.map((command) => command.target?.label)
