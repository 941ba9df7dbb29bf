import { canonicalJson } from '../../plan/json/canonical.js'
import { verifyModel } from '../../plan/verify/verify-model.js'
import { count, paragraphs, printable, shorten } from '../../report/text.js'
import { withPlanFlags, type Register, type WorkbookFlags } from '../flags.js'
import { loadModel } from '../modules.js'
import { inputsFlag, sampleInputs } from '../sample-inputs.js'

const FAULTS_LISTED = 20

export const verify: Register = (program, show) => {
  const command = program
    .command('verify <model>')
    .description('plan and verify every action of a model, with no workbook')
    .option(...inputsFlag)
  withPlanFlags(command).action(async (path: string, flags: WorkbookFlags & { inputs?: string }) => {
    const model = await loadModel(path)
    const { inputs, madeUp } = await sampleInputs(model, flags)
    const verification = verifyModel(model, { ...flags, inputs })
    const actions = verification.actions.map(({ actionName, planning, verification: { issues = [] } = {} }) => {
      const faults = planning.status === 'failed' ? planning.errors : issues
      const { commands, checks } = planning.status === 'planned' ? planning.plan : { commands: [], checks: [] }
      return { actionName, faults, size: `${count(commands.length, 'command')}, ${count(checks.length, 'check')}` }
    })
    const invalid = actions.filter(({ faults }) => faults.length > 0)

    show({
      hasFailed: invalid.length > 0,
      json: { ...verification, madeUpInputs: Object.fromEntries([...madeUp].map((name) => [name, inputs[name]])) },
      text: (paint) => {
        const lines = actions.flatMap(({ actionName, faults, size }) => {
          const sample = madeUp.has(actionName)
            ? ` with the made-up input ${shorten(canonicalJson(inputs[actionName]), 100)}`
            : ''
          const verdict = faults.length > 0 ? paint('bad', 'invalid') : paint('good', 'valid  ')
          return [
            `${verdict}  ${printable(actionName)}${paint('faint', printable(faults.length > 0 ? sample : ` (${size})${sample}`))}`,
            ...faults.slice(0, FAULTS_LISTED).map(({ code, message }) => printable(`           ${code}: ${message}`)),
            ...(faults.length > FAULTS_LISTED
              ? [`           … and ${faults.length - FAULTS_LISTED} more, not shown`]
              : []),
          ]
        })
        return paragraphs(
          lines.join('\n'),
          `${printable(model.name)}: ${actions.length - invalid.length} of ${count(actions.length, 'action')} valid.`,
          invalid.some(({ actionName }) => madeUp.has(actionName) || !Object.hasOwn(inputs, actionName)) &&
            `If an action needs a particular input, give it with --inputs '{"action": input}'.`,
        )
      },
    })
  })
}
