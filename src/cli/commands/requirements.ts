import { Option } from 'commander'
import { didYouMean } from '../../grid/matching.js'
import type { WorkbookCapabilities } from '../../plan/capabilities.js'
import { knownEngines } from '../../report/requirements-engines.js'
import { requirementsToMarkdown } from '../../report/requirements-markdown.js'
import { reportRequirements, type EngineRequirements, type RequirementReport } from '../../report/requirements.js'
import { paragraphs, printable, section, tableLines, type Field, type Paint } from '../../report/text.js'
import { readPlan } from '../files.js'
import { withPlanFlags, type Register, type WorkbookFlags } from '../flags.js'
import { isModulePath, loadModel } from '../modules.js'
import { badUsage } from '../outcome.js'
import { inputsFlag, sampleInputs } from '../sample-inputs.js'
import { printableLines } from '../terminal.js'

const engineNames = knownEngines.map(({ engine }) => engine)

export const requirements: Register = (program, show) => {
  const engineFlag = new Option('--engine <name>', `one of ${engineNames.join(', ')}; may be repeated (default: all)`)
  const command = program
    .command('requirements <plan>')
    .description('report what a plan, or a whole model, needs and which engines have it')
    .addOption(engineFlag.argParser((name, earlier: string[] | undefined) => [...(earlier ?? []), name]))
    .option('--markdown', 'print Markdown')
    .option(...inputsFlag)
  withPlanFlags(command).action(
    async (path: string, flags: WorkbookFlags & { engine?: string[]; markdown?: boolean; inputs?: string }) => {
      const engines = flags.engine?.map(engineNamed) ?? knownEngines
      const subject = isModulePath(path) ? await loadModel(path) : await readPlan(path, flags)
      const { inputs } = 'commands' in subject ? { inputs: {} } : await sampleInputs(subject, flags)
      const report = reportRequirements(subject, { ...flags, engines, inputs })
      show({
        hasFailed: report.actions.some(({ errors }) => errors.length > 0),
        json: report,
        text: (paint) =>
          flags.markdown ? printableLines(requirementsToMarkdown(report).trimEnd()) : reportText(report, paint),
      })
    },
  )
}

function engineNamed(name: string): WorkbookCapabilities {
  const keyOf = (text: string): string => text.toLowerCase().replace(/[^a-z]/g, '')
  const found = knownEngines.find(({ engine }) => keyOf(engine) === keyOf(name))
  if (found) return found
  throw badUsage(`No engine "${name}". The engines are ${engineNames.join(', ')}.${didYouMean(name, engineNames)}`)
}

function reportText({ modelName, actions, engines }: RequirementReport, paint: Paint): string {
  const needs = actions.map(({ actionName, errors, capabilities, ops, functions }) => {
    const lists = { Capabilities: capabilities, Ops: ops, Functions: functions }
    const rows: Field[][] =
      errors.length > 0
        ? errors.slice(0, 20).map((error) => [{ text: 'invalid', tone: 'bad' }, error])
        : Object.entries(lists).map(([name, list]) => [name, list.join(', ') || 'none'])
    return section(
      printable(`${modelName}.${actionName} needs`),
      tableLines(rows, paint),
      paint,
      Math.max(0, errors.length - 20),
    )
  })
  return paragraphs(...needs, section('Engines', tableLines(engines.map(engineRow), paint), paint))
}

function engineRow({ engine, status, missingOps, missingFunctions }: EngineRequirements): Field[] {
  const tone = ({ supported: 'good', unsupported: 'bad', unknown: 'warning' } as const)[status]
  const missing = [...missingOps, ...missingFunctions].join(', ')
  return [engine, { text: status, tone }, missing && `lacks ${missing}`]
}
