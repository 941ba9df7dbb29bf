import { scanFormula } from '../../formula/scanner.js'
import { formatSheetArea } from '../../formula/sheet-names.js'
import { parseStructured } from '../../formula/structured.js'
import { positionOf, type SheetArea } from '../../grid/address.js'
import { SheetplanError } from '../../grid/errors.js'
import { describePlan } from '../../plan/describe.js'
import { canonicalJson } from '../../plan/json/canonical.js'
import type { WorkbookActionPlan } from '../../plan/types.js'
import { isContentOp } from '../cells/content.js'
import { Digest } from '../cells/digest.js'
import type { CheckSites } from '../checks/sites.js'
import type { CommandContext } from '../commands/context.js'
import type { Draft } from '../draft/draft.js'
import { globalName, named } from '../draft/layout.js'
import type { DriverName } from '../driver.js'
import type { FormulaCell, FormulaGraph } from '../formulas/graph.js'
import { ReferenceReader } from '../formulas/references.js'

/** What a plan relies on in a workbook. */
export interface Reliance {
  readonly fingerprint: string
  /** The formulas that its changes reach. */
  readonly reached: ReadonlySet<FormulaCell>
}

/**
 * A digest of the plan, its ops, and the content of every cell that bears on the outcome: those it changes, filters
 * or checks, the formulas that the changes reach, and all that those read. It holds nothing of this process.
 */
export function relianceOf(
  plan: WorkbookActionPlan,
  context: CommandContext,
  sites: CheckSites,
  graph: FormulaGraph,
): Reliance {
  const { draft, footprint, resolver } = context
  const origins = (areas: readonly SheetArea[], step?: number): SheetArea[] =>
    areas.flatMap((area) => draft.origin(area, step) ?? [])
  const changed = footprint.touches.flatMap(({ areas, step }) => origins(areas, step))
  const places = [...sites.places.values()].map((place) => (place instanceof SheetplanError ? undefined : place))
  const checked = origins(places.flatMap((place) => place?.areas ?? []))
  const baselines = [...sites.baselines.values()].flatMap(({ before }) => before.areas)
  const newReads = readsOfNewFormulas(draft)

  const redefined = redefinitions(draft, graph)
  const reached = graph.dependents([...changed, ...redefined])
  const outputs = [...reached].map((cell) => cell.output)
  const behind = graph.precedents([
    ...outputs,
    ...redefined,
    ...checked,
    ...baselines,
    ...resolver.tested,
    ...newReads.areas,
  ])

  const digest = new Digest().value(canonicalJson(describePlan(plan)))
  for (const op of draft.ops) {
    if (!isContentOp(op)) digest.value(canonicalJson(op))
    else
      digest
        .value(op.sheetName)
        .value(op.address)
        .value('formula' in op)
        .value('formula' in op ? op.formula : 'value' in op ? op.value : null)
  }
  digest.value(
    JSON.stringify(
      places.map((place) => place && [place.areas.map(formatSheetArea), place.matched, place.name?.formula]),
    ),
  )
  const names = newReads.names
  for (const { reads } of behind.formulas) for (const name of reads.names) names.add(name)
  for (const op of draft.ops) {
    const old = 'name' in op && globalName(graph.layout, op.name)
    if (old) names.add(old)
  }
  digest.value([...new Set([...names].map(({ name, formula }) => `${name}=${formula}`))].sort().join('\n'))

  const isRandom = graph.formulas.some(({ reads }) => reads.isVolatile)
  let sheetName = ''
  for (const cell of graph.cellsIn([...behind.areas, ...changed])) {
    if (cell.sheetName !== sheetName) digest.value((sheetName = cell.sheetName))
    // A spill follows from its formula, which is covered, and it may differ from one calculation to the next.
    if (!cell.spilled || !isRandom) digest.cell(cell)
  }
  return { fingerprint: digest.hex(), reached }
}

/** What the formulas that the plan writes will read, as it is before the run. */
function readsOfNewFormulas(draft: Draft): { areas: SheetArea[]; names: Set<DriverName> } {
  const reader = new ReferenceReader(draft.layout)
  const areas: SheetArea[] = []
  const names = new Set<DriverName>()
  const add = (formula: string, sheetName: string, address: string, step?: number): void => {
    const reads = reader.readsOf(formula, { sheetName, ...positionOf(address) })
    for (const name of reads.names) names.add(name)
    for (const area of reads.isDynamic ? reader.dynamicReach(formula, reads) : reads.areas) {
      const origin = draft.origin(area, step)
      if (origin) areas.push(origin)
    }
  }
  for (const [index, step] of draft.steps.entries()) {
    if (step.kind === 'cells')
      for (const op of step.ops) if (op.kind === 'setCellFormula') add(op.formula, op.sheetName, op.address, index)
  }
  for (const op of draft.ops) if (op.kind === 'upsertDefinedName') add(op.name, draft.layout.sheetNames[0] ?? '', 'A1')
  return { areas, names }
}

/** The formulas that use a name or a table that the plan redefines. */
function redefinitions({ ops }: Draft, graph: FormulaGraph): SheetArea[] {
  const names = new Set(
    ops.flatMap((op) =>
      op.kind === 'upsertDefinedName' || op.kind === 'deleteDefinedName' ? op.name.toLowerCase() : [],
    ),
  )
  for (const op of ops) {
    const table = op.kind === 'upsertTable' ? op.table.name : op.kind === 'deleteTable' && op.name
    if (table && named(graph.layout.tables, table)) names.add(table.toLowerCase())
  }
  if (names.size === 0) return []
  const mentions = (text: string): boolean =>
    scanFormula(text).some(({ body }) => names.has((parseStructured(body)?.table ?? body).toLowerCase()))
  return graph.formulas
    .filter(({ formula, reads }) => mentions(formula) || reads.names.some((name) => mentions(name.formula)))
    .map((cell) => cell.output)
}
