import { MAX_TEXT_LENGTH, type CellError, type CellValue } from '../../grid/values.js'
import { parameterAt, type FunctionDefinition } from '../functions/definition.js'
import { parameterKinds, type Parameter } from '../functions/parameters.js'
import { checked, VALUE } from '../values/errors.js'
import { broadcast, isMatrix, stretchedAt, type Matrix } from '../values/matrix.js'
import { Range } from '../values/range.js'
import { isError, RangeArray, type Context, type Value } from '../values/value.js'
import { dereferenced, faultyTerm, withArrays } from './scope.js'
import {
  derivedTerm,
  isSingle,
  scalarTerm,
  SINGLE,
  valueTerm,
  widestExtent,
  type Run,
  type Term,
  type Terms,
} from './term.js'
import type { Scope } from './unit.js'

type Argument = Value | undefined

export function scopeOfArgument(parameter: Parameter | undefined, scope: Scope): Scope {
  const arrays = parameter && parameterKinds[parameter.kind].arrays
  return withArrays(scope, arrays === 'always' || (arrays === 'reset' ? scope.asArrayInBranches : scope.asArray))
}

export function callTerm(name: string, definition: FunctionDefinition, args: Terms, scope: Scope): Term {
  const { fewest, most, repeating, traits = [] } = definition
  const hasHalfAGroup = repeating > 1 && (args.length - definition.parameters.length) % repeating !== 0
  if (args.length < fewest || args.length > most || hasHalfAGroup) {
    const count = `${args.length} argument${args.length === 1 ? '' : 's'}`
    return faultyTerm(`calls ${name} with ${count}, which it cannot take`, scope.unit)
  }
  scope.unit.has(...traits)
  if (traits.some((trait) => trait === 'volatile' || trait === 'indirect')) scope.unit.varyingParts++
  const term = definition.link?.(args, scope) ?? evaluatedCall(definition, args, scope)
  return definition.least === undefined ? term : { ...term, least: definition.least }
}

/** A call that evaluates all its arguments, and runs once for each element where it is given an array for a value. */
function evaluatedCall(definition: FunctionDefinition, written: Terms, scope: Scope): Term {
  const parameters = written.map((_, i) => parameterAt(definition, i) as Parameter)
  const kinds = parameters.map(({ kind }) => parameterKinds[kind])
  const args = written.map((arg, i) => {
    if (!arg || !kinds[i]?.isValue) return arg
    return dereferenced(kinds[i].refusesRanges ? withoutRanges(arg) : arg, scope)
  })
  const liftable = args.map((arg, i) => {
    if (kinds[i]?.isValue) return arg && !isSingle(arg) ? arg : undefined
    return kinds[i]?.takesRangeArrays ? arg?.rangeArray : undefined
  })
  const invoke = invoker(definition, parameters)
  const runs = args.map((arg) => arg?.run)
  const evaluate = (context: Context): Argument[] => runs.map((run) => run?.(context))
  const lifts =
    liftable.some(Boolean) || (args.some((arg) => arg && !arg.bounds) && kinds.some((kind) => kind.takesRangeArrays))
  const run: Run = lifts
    ? (context) => lifted(context, definition, parameters, invoke, evaluate(context))
    : (context) => invoke(context, evaluate(context))
  const extent = widestExtent([definition.extent?.(args) ?? SINGLE, ...liftable])
  if (definition.givesReference) {
    const term = derivedTerm(run, extent, args)
    if (definition.givesReference !== 'anywhere') return term
    return { ...term, bounds: undefined, rangeArray: liftable.some(Boolean) ? widestExtent(liftable) : undefined }
  }
  return isSingle(extent) ? scalarTerm((context) => context.first(run(context))) : valueTerm(run, extent)
}

/** The functions that came from the Analysis ToolPak take an array for a value, but not a range. */
function withoutRanges(term: Term): Term {
  if (isSingle(term) || term.bounds?.length === 0) return term
  const run: Run = (context) => {
    const value = term.run(context)
    return value instanceof Range ? (value.isCell ? context.element(value, 0, 0) : VALUE) : value
  }
  return valueTerm(run, term.isWritten ? SINGLE : term)
}

type Invoke = (context: Context, args: Argument[]) => Value

/** Converts the arguments in place, stops at the first that gives an error, and calls the function. */
function invoker({ calculate }: FunctionDefinition, parameters: readonly Parameter[]): Invoke {
  const steps = parameters.map(({ kind, emptyIsDefault }) => ({ ...parameterKinds[kind], emptyIsDefault }))
  return (context, args) => {
    for (let i = 0, step; (step = steps[i]); i++) {
      const arg = args[i]
      if (arg === undefined && step.emptyIsDefault) continue
      const converted = step.convert(arg as never, context)
      if (!step.takesErrors && isError(converted)) return converted
      args[i] = converted
    }
    const result = calculate(context, ...args)
    if (typeof result === 'number') return checked(result)
    return typeof result === 'string' && result.length > MAX_TEXT_LENGTH ? VALUE : result
  }
}

function lifted(
  context: Context,
  definition: FunctionDefinition,
  parameters: readonly Parameter[],
  invoke: Invoke,
  args: Argument[],
): Value {
  const kinds = parameters.map(({ kind }) => parameterKinds[kind])
  const arrays = args.map((arg, i): Matrix<Value> | undefined => {
    if (arg instanceof RangeArray) return kinds[i]?.takesRangeArrays ? arg.ranges : undefined
    return kinds[i]?.isValue && isMatrix(arg) ? arg : undefined
  })
  const matrices = arrays.filter((array) => array !== undefined)
  if (matrices.length === 0) return invoke(context, args)
  const resultAt = (row: number, column: number): Value =>
    invoke(
      context,
      arrays.map((array, i) => (array ? stretchedAt(array, row, column) : args[i])),
    )
  if (definition.givesReference === 'anywhere') {
    return new RangeArray(broadcast(matrices, resultAt) as Matrix<Range | CellError>)
  }
  // Meeting uncalculated cells one by one would start the whole array anew each time.
  for (const arg of args) if (arg instanceof Range) context.settle(arg)
  return broadcast(matrices, (row, column): CellValue => context.first(resultAt(row, column)))
}
