import type { WorkbookOp } from '../../plan/ops/types.js'
import type { WorkbookTableRef } from '../../plan/refs/types.js'
import { refusal } from '../../run/failure.js'
import type { WorkbookWarning } from '../../run/warnings.js'
import { areasOfCells } from '../cells/areas.js'
import { finalWrites, type ContentOp } from '../cells/content.js'
import { opsForFormats, type CellFormat } from '../cells/formats.js'
import type { Draft } from '../draft/draft.js'
import type { WorkbookDriver } from '../driver.js'
import type { Dialect } from '../formulas/dialect.js'
import type { Resolver } from '../resolve/resolver.js'
import type { Footprint } from './footprint.js'

/** What the commands of one plan share while they are turned into ops. */
export interface CommandContext {
  readonly draft: Draft
  readonly resolver: Resolver
  readonly dialect: Dialect
  readonly footprint: Footprint
  readonly warnings: WorkbookWarning[]
  /** Upkeep that depends on what the rest of the plan does. */
  readonly lastSteps: (() => Promise<void>)[]
  /** The plan's table refs that have a name, which formula text may use. */
  readonly namedTables: readonly WorkbookTableRef[]
}

export function supports({ draft }: CommandContext, kind: WorkbookOp['kind']): boolean {
  return draft.driver.capabilities.ops.includes(kind)
}

/** Adds writes that the plan did not ask for cell by cell, and that `protectFormulas` is therefore not about. */
export function addUpkeep({ draft, footprint }: CommandContext, ops: readonly ContentOp[]): void {
  footprint.add(areasOfCells(finalWrites(ops)), 'upkeep')
  for (const op of ops) {
    footprint.upkeep.add(op)
    draft.add(op)
  }
}

export function addFormats({ draft, footprint }: CommandContext, cells: readonly CellFormat[]): void {
  footprint.add(areasOfCells(cells), 'upkeep')
  for (const op of opsForFormats(cells)) draft.add(op)
}

const opSets = new WeakMap<readonly string[], Set<string>>()

export function requireSupport({ capabilities }: WorkbookDriver, ops: readonly WorkbookOp[], from = 0): void {
  let supported = opSets.get(capabilities.ops)
  if (!supported) opSets.set(capabilities.ops, (supported = new Set(capabilities.ops)))
  for (let i = from, op; (op = ops[i]); i++) {
    if (!supported.has(op.kind))
      throw refusal('unsupported_op', `This needs the op ${op.kind}, which ${capabilities.engine} does not support.`)
  }
}

/** Whether the engine holds things on its cells that the runtime cannot read, and so cannot carry along. */
export function hasUnseenExtras(context: CommandContext): boolean {
  const kinds = ['upsertNote', 'upsertChart', 'setDataValidation', 'upsertConditionalFormat'] as const
  return kinds.some((kind) => supports(context, kind))
}
