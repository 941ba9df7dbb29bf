import { showValue } from '../../grid/values.js'
import { toExpression } from '../formulas/formula.js'
import { distinctRefs } from '../refs/collect.js'
import { refList, refShape } from '../refs/shapes.js'
import { object } from '../shapes/containers.js'
import { trimmed } from '../shapes/leaves.js'
import { defaultContext, isObject, optional, readAs, type ReadContext, type Shape } from '../shapes/shape.js'
import { expectationShape, tolerance } from './shapes.js'
import type { WorkbookCheckExpectation, WorkbookCheckNamespace, WorkbookCheckResult } from './types.js'

const targetAndOptions = object({
  target: refShape,
  options: optional(object({ message: optional(trimmed), tolerance })),
})

const customOptions = object({ kind: trimmed, message: trimmed, target: optional(refShape), refs: optional(refList) })

const relations = {
  eq: 'equals',
  neq: 'differs from',
  gt: 'is greater than',
  gte: 'is at least',
  lt: 'is less than',
  lte: 'is at most',
}

/** The `check` helpers. Each passes the check that it makes to `record`. */
export function createChecks(
  context: ReadContext,
  record?: (check: WorkbookCheckResult) => void,
): WorkbookCheckNamespace {
  const read = <T>(shape: Shape<T>, value: unknown, kind: string): T =>
    readAs(shape, value, 'invalid_check', `check.${kind}`, context)

  const finish = (check: WorkbookCheckResult): WorkbookCheckResult => {
    record?.(check)
    return Object.freeze(check)
  }

  const make = (kind: string, ref: unknown, given?: unknown, expects?: object): WorkbookCheckResult => {
    const { target, options } = read(targetAndOptions, { target: ref, options: given }, kind)
    const expectation = expects && read(expectationShape, { kind, ...expects, tolerance: options?.tolerance }, kind)
    const message = options?.message ?? `${target.label} ${claimOf(kind, expectation)}`
    return finish({ status: 'planned', kind, target, message, ...(expectation && { expectation }) })
  }

  return Object.freeze<WorkbookCheckNamespace>({
    exists: (target) => make('exists', target),
    noFormulaErrors: (target) => make('noFormulaErrors', target),
    valueEquals: (target, value, options) => make('valueEquals', target, options, { value }),
    valuesEqual: (target, values, options) => make('valuesEqual', target, options, { values }),
    formulaEquals(target, operand, options) {
      const { source, inputs } = toExpression(operand, 'check.formulaEquals', context)
      return make('formulaEquals', target, options, { formula: source, inputs })
    },
    formulasEqual: (target, formulas, options) => make('formulasEqual', target, options, { formulas }),
    compare: (target, op, other, options) =>
      make('compare', target, options, isObject(other) && 'kind' in other ? { op, other } : { op, value: other }),
    unchanged: (target, options) => make('unchanged', target, options, {}),
    rowCount: (target, count, options) => make('rowCount', target, options, { count }),
    custom(options) {
      const { kind, message, target, refs } = read(customOptions, options, 'custom')
      const further = refs?.length ? { refs: distinctRefs(refs) } : {}
      return finish({ status: 'planned', kind, ...(target && { target }), ...further, message })
    },
  })
}

function claimOf(kind: string, expectation: WorkbookCheckExpectation | undefined): string {
  if (!expectation) return kind === 'exists' ? 'exists' : 'has no formula errors'
  const margin = 'tolerance' in expectation ? ` within ${String(expectation.tolerance)}` : ''
  switch (expectation.kind) {
    case 'valueEquals':
      return `equals ${showValue(expectation.value)}${margin}`
    case 'valuesEqual':
      return `has the expected values${margin}`
    case 'formulaEquals':
      return 'has the expected formula'
    case 'formulasEqual':
      return 'has the expected formulas'
    case 'compare':
      return `${relations[expectation.op]} ${'other' in expectation ? expectation.other.label : showValue(expectation.value)}${margin}`
    case 'unchanged':
      return `is unchanged${margin}`
    case 'rowCount':
      return `has a row count of ${expectation.count}`
  }
}

/**
 * Makes checks without recording them, for a model's `checks` to return. In an action, use `workbook.check`.
 *
 * @example
 * ```ts
 * import { check, findName } from 'sheetplan'
 *
 * console.log(check.compare(findName('Payment'), 'lte', 2000).status) // planned
 * ```
 */
export const check: WorkbookCheckNamespace = createChecks(defaultContext)
