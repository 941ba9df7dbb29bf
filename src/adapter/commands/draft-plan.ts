import { SheetplanError } from '../../grid/errors.js'
import { matchPlanOps } from '../../plan/commands/concrete-ops.js'
import type { CommandOf, WorkbookActionCommand } from '../../plan/commands/types.js'
import type { WorkbookOp } from '../../plan/ops/types.js'
import type { WorkbookTableRef } from '../../plan/refs/types.js'
import type { WorkbookActionPlan } from '../../plan/types.js'
import { refuseExternal } from '../../run/external.js'
import { refusal } from '../../run/failure.js'
import type { WorkbookRunGuards } from '../../run/options.js'
import { guardTextBesideLabel, writesFigureByLabel } from '../doubts/label-writes.js'
import { doubtWrites } from '../doubts/writes.js'
import { Draft } from '../draft/draft.js'
import type { WorkbookDriver, WorkbookLayout } from '../driver.js'
import { Dialect } from '../formulas/dialect.js'
import { appendRows } from '../lists/append-rows.js'
import { deleteRows } from '../lists/delete-rows.js'
import { valuesByColumn } from '../lists/records.js'
import { Resolver, type Place } from '../resolve/resolver.js'
import type { TextCache } from '../resolve/text-search.js'
import type { CommandContext } from './context.js'
import { Footprint } from './footprint.js'
import { addRawOp } from './raw-ops.js'
import { writeCells } from './writes.js'

const opSets = new WeakMap<readonly string[], Set<string>>()

/** Turns a plan's commands into the ops of a draft, or refuses them. Writes nothing. */
export async function draftPlan(
  plan: WorkbookActionPlan,
  driver: WorkbookDriver,
  layout: WorkbookLayout,
  guards: WorkbookRunGuards,
  texts: TextCache | undefined,
): Promise<CommandContext> {
  if (!guards.allowExternal) refuseExternal(plan, layout.sheetNames)
  const draft = new Draft(driver, layout)
  const resolver = new Resolver(draft, texts)
  const context: CommandContext = {
    draft,
    resolver,
    dialect: new Dialect(resolver),
    footprint: new Footprint(draft, guards),
    warnings: resolver.warnings,
    lastSteps: [],
    namedTables: plan.refsUsed.filter((ref): ref is WorkbookTableRef => ref.kind === 'table' && ref.name !== undefined),
  }

  const { commands } = plan
  let [list, index] = ['commands', 0]
  try {
    for (let command; (command = commands[index]);) {
      const from = draft.ops.length
      let count = 1
      if (command.kind === 'op') addRawOp(context, command.op)
      else if (command.kind === 'appendRows' || command.kind === 'deleteRows') {
        const series = seriesFrom(commands, index, command)
        count = series.length
        await (command.kind === 'appendRows'
          ? appendRows(
              context,
              command.target,
              valuesByColumn(
                await resolver.table(command.target),
                series.flatMap((one) => ('records' in one ? one.records : [])),
              ),
            )
          : deleteRows(
              context,
              series.flatMap((one) => (one.kind === 'deleteRows' ? one.target : [])),
            ))
      } else {
        const place = resolver.known(command.target) ?? (await resolver.place(command.target))
        if (writesFigureByLabel(command) && place.areas[0])
          await guardTextBesideLabel(context, command.target.label, place.areas[0])
        guardRecords(context, place)
        const reading = writeCells(context, command, place)
        if (reading) await reading
      }
      requireSupport(driver, draft.ops, from)
      index += count
    }
    list = 'ops'
    for (index of matchPlanOps(plan).unaccounted) {
      addRawOp(context, plan.ops[index] as WorkbookOp)
      requireSupport(driver, draft.ops, draft.ops.length - 1)
    }
  } catch (thrown) {
    throw withPath(thrown, `${list}[${index}]`)
  }
  for (const step of context.lastSteps) await step()
  await context.footprint.enforce()
  await doubtWrites(context)
  return context
}

/** An undo by ops must not hit another record that has come to stand there, so it also looks at the first column. */
function guardRecords({ footprint }: CommandContext, { table, matched, areas }: Place): void {
  if (!table || matched === undefined) return
  for (const area of areas) footprint.addBorder({ ...area, left: table.area.left, right: table.area.left })
}

type TableCommand = CommandOf<'appendRows' | 'deleteRows'>

/** A loop that appends or deletes one record at a time becomes one change to the table. */
function seriesFrom(commands: readonly WorkbookActionCommand[], start: number, first: TableCommand): TableCommand[] {
  const tableOf = ({ target }: TableCommand): string =>
    target.kind === 'table' ? target.id : JSON.stringify([target.sheetName, target.table?.id ?? target.where.column])
  const series: TableCommand[] = []
  for (let next; (next = commands[start + series.length]);) {
    if (next.kind !== first.kind || tableOf(next) !== tableOf(first)) break
    series.push(next)
  }
  return series
}

export function requireSupport({ capabilities }: WorkbookDriver, ops: readonly WorkbookOp[], from = 0): void {
  let supported = opSets.get(capabilities.ops)
  if (!supported) opSets.set(capabilities.ops, (supported = new Set(capabilities.ops)))
  for (let i = from, op; (op = ops[i]); i++) {
    if (!supported.has(op.kind))
      throw refusal('unsupported_op', `This needs the op ${op.kind}, which ${capabilities.engine} does not support.`)
  }
}

export function withPath(thrown: unknown, path: string): unknown {
  if (!(thrown instanceof SheetplanError) || thrown.path !== undefined) return thrown
  return new SheetplanError(thrown.code, thrown.message, { path, cause: thrown.cause })
}
