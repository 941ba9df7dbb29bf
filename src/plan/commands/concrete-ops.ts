import { canonicalJson } from '../json/canonical.js'
import type { WorkbookOp } from '../ops/types.js'
import type { WorkbookActionCommand } from './types.js'

/** The op that a command puts in `plan.ops`: its own, or the one that needs no workbook because it is for one cell. */
export function concreteOpOf(command: WorkbookActionCommand): WorkbookOp | undefined {
  if (command.kind === 'op') return command.op
  if (command.target?.kind !== 'range') return undefined
  const { sheetName, startAddress: address, endAddress } = command.target.range
  if (address !== endAddress) return undefined
  if (command.kind === 'writeValue') return { kind: 'setCellValue', sheetName, address, value: command.value }
  if (command.kind === 'writeFormula') return { kind: 'setCellFormula', sheetName, address, formula: command.formula }
  if (command.kind === 'clear') return { kind: 'clearCell', sheetName, address }
  if (command.kind !== 'format' || command.numberFormat === undefined) return undefined
  return { kind: 'setCellFormat', sheetName, address, format: command.numberFormat }
}

export interface OpMatch {
  /** For each command, where its concrete op is in `ops`. */
  readonly opIndexes: readonly (number | undefined)[]
  /** The ops that no command accounts for. */
  readonly unaccounted: readonly number[]
}

export function matchPlanOps(plan: {
  commands: readonly WorkbookActionCommand[]
  ops: readonly WorkbookOp[]
}): OpMatch {
  return matchOps(plan.commands.map(concreteOpOf), plan.ops)
}

/** Pairs wanted ops with equal ones in order. One op may serve several commands once its copies are used up. */
export function matchOps(wanted: readonly (WorkbookOp | undefined)[], ops: readonly WorkbookOp[]): OpMatch {
  // As planned, the ops are exactly the commands' own, in order.
  let next = 0
  const inStep = wanted.map((op) => (op ? next++ : undefined))
  if (next === ops.length && wanted.every((op, i) => !op || isSameOp(op, ops[inStep[i] ?? 0]))) {
    return { opIndexes: inStep, unaccounted: [] }
  }

  const copies = new Map<string, { indexes: number[]; used: number }>()
  ops.forEach((op, index) => {
    const key = canonicalJson(op)
    const known = copies.get(key)
    if (known) known.indexes.push(index)
    else copies.set(key, { indexes: [index], used: 0 })
  })
  const opIndexes = wanted.map((op) => {
    const known = op && copies.get(canonicalJson(op))
    return known && (known.indexes[known.used++] ?? known.indexes.at(-1))
  })
  const accounted = new Set(opIndexes)
  return { opIndexes, unaccounted: [...ops.keys()].filter((index) => !accounted.has(index)) }
}

function isSameOp(a: object, b: object = {}): boolean {
  const keys = Object.keys(a) as (keyof typeof a)[]
  const isShallowEqual = keys.length === Object.keys(b).length && keys.every((key) => a[key] === b[key])
  return isShallowEqual || canonicalJson(a) === canonicalJson(b)
}
