import {
  ArrayValueObject,
  BooleanValueObject,
  ErrorValueObject,
  functionCompatibility,
  functionDatabase,
  functionDate,
  functionEngineering,
  functionFinancial,
  functionLookup,
  functionMath,
  functionStatistical,
  functionText,
  functionWeb,
  NullValueObject,
  NumberValueObject,
  StringValueObject,
  type BaseFunction,
  type BaseValueObject,
  type ErrorType,
} from '@univerjs/engine-formula'
import { messageOf } from '../../../grid/errors.js'
import { cellError, type CellValue } from '../../../grid/values.js'
import type { Context } from '../values/context.js'
import { checked, refuse } from '../values/errors.js'
import { buildMatrix, isMatrix, rowsOf, type Matrix } from '../values/matrix.js'

type ExecutorClass = new (name: string) => BaseFunction
type UniverDateSystem = ReturnType<BaseFunction['getDateSystem']>

export type LibraryArgument = CellValue | Matrix | undefined

let classes: Map<string, ExecutorClass> | undefined
const executors = new Map<string, BaseFunction>()

/** The function classes need no running Univer, so each is simply constructed when it is first called. */
function executorOf(name: string): BaseFunction {
  let executor = executors.get(name)
  if (executor) return executor
  const groups: unknown[][] = [
    ...[functionCompatibility, functionDatabase, functionDate, functionEngineering, functionFinancial],
    ...[functionLookup, functionMath, functionStatistical, functionText, functionWeb],
  ]
  classes ??= new Map((groups.flat() as [ExecutorClass, string][]).map(([type, key]) => [key, type]))
  executor = new (classes.get(name) ?? refuse(`calls ${name}, which the function library lacks`))(name)
  executor.setLocale('enUS' as Parameters<BaseFunction['setLocale']>[0])
  executors.set(name, executor)
  return executor
}

/** Calls one of Univer's functions on arguments that are already converted as Excel converts them. */
export function callLibrary(name: string, context: Context, args: readonly LibraryArgument[]): CellValue | Matrix {
  const executor = executorOf(name)
  const system = `date${context.dateSystem}` as UniverDateSystem
  const given = args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1).map((arg) => toUniver(arg, system))
  executor.setDateSystem(system)
  let result: BaseValueObject
  try {
    result = executor.calculate(...given) as BaseValueObject
  } catch (thrown) {
    return refuse(`calls ${name}, which failed on these arguments (${messageOf(thrown)})`)
  }
  if (!result.isArray()) return fromUniver(name, result)
  const array = result as ArrayValueObject
  const matrix = buildMatrix(array.getRowCount(), array.getColumnCount(), (r, c) => fromUniver(name, array.get(r, c)))
  return matrix.held.length > 1 ? matrix : (matrix.held[0] ?? refuse(`calls ${name}, which gave no result`))
}

/** The constructors take text as it is. Univer's factories would read it as a value, and keep it in global caches. */
function toUniver(value: LibraryArgument, system: UniverDateSystem): BaseValueObject {
  if (typeof value === 'number') return new NumberValueObject(value, system)
  if (typeof value === 'string') return new StringValueObject(value, system)
  if (typeof value === 'boolean') return BooleanValueObject.create(value)
  if (value === null || value === undefined) return NullValueObject.create()
  if (!isMatrix(value)) return new ErrorValueObject(value.error as ErrorType)
  const calculateValueList = rowsOf(value.map((element) => toUniver(element, system)))
  const size = { rowCount: value.rows, columnCount: value.columns }
  return new ArrayValueObject({ calculateValueList, ...size, unitId: '', sheetId: '', row: -1, column: -1 }, system)
}

function fromUniver(name: string, object: BaseValueObject | null | undefined | void): CellValue {
  if (!object || object.isNull()) return null
  if (object.isArray()) return fromUniver(name, (object as ArrayValueObject).getFirstCell())
  const value: unknown = object.getValue()
  if (object.isError()) return cellError(String(value))
  if (typeof value === 'number') return checked(value)
  if (typeof value === 'string' || typeof value === 'boolean') return value
  return refuse(`calls ${name}, which gave no usable result`)
}
