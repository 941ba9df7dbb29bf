import { DateSystem, LocaleType } from '@univerjs/core'
import {
  ArrayValueObject,
  BooleanValueObject,
  ErrorType,
  ErrorValueObject,
  functionCompatibility,
  functionDate,
  functionEngineering,
  functionFinancial,
  functionMath,
  functionStatistical,
  functionText,
  functionWeb,
  NullValueObject,
  NumberValueObject,
  StringValueObject,
  type BaseFunction,
  type BaseValueObject,
} from '@univerjs/engine-formula'
import { messageOf } from '../../grid/errors.js'
import { cellError, type CellValue } from '../../grid/values.js'
import { checked, refuse } from '../values/errors.js'
import { buildMatrix, isMatrix, rowsOf, type Matrix } from '../values/matrix.js'
import type { Context } from '../values/value.js'

type ExecutorClass = new (name: string) => BaseFunction

export type LibraryArgument = CellValue | Matrix | undefined

/** The library needs an object for every cell of an array, blank or not. */
const MOST_PADDING = 100_000

const errorTypes = new Map<string, ErrorType>(Object.values(ErrorType).map((type) => [type, type]))

let classes: Map<string, ExecutorClass> | undefined
const executors = new Map<string, BaseFunction>()

/** The function classes need no running Univer, so each is simply constructed when it is first called. */
function executorOf(name: string): BaseFunction {
  let executor = executors.get(name)
  if (executor) return executor
  const groups: unknown[][] = [
    ...[functionCompatibility, functionDate, functionEngineering, functionFinancial],
    ...[functionMath, functionStatistical, functionText, functionWeb],
  ]
  classes ??= new Map((groups.flat() as [ExecutorClass, string][]).map(([type, key]) => [key, type]))
  executor = new (classes.get(name) ?? refuse(`calls ${name}, which the function library lacks`))(name)
  executor.setLocale(LocaleType.EN_US)
  executors.set(name, executor)
  return executor
}

/** Calls one of Univer's functions on arguments that are already converted as Excel converts them. */
export function callLibrary(name: string, context: Context, args: readonly LibraryArgument[]): CellValue | Matrix {
  const executor = executorOf(name)
  if (args.some((arg) => isMatrix(arg) && arg.rows * arg.columns > arg.held.length + MOST_PADDING)) {
    refuse(`calls ${name} on whole columns, whose blanks it cannot skip`)
  }
  const system = context.dateSystem === '1904' ? DateSystem.Date1904 : DateSystem.Date1900
  const given = args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1).map((arg) => toUniver(arg, system))
  executor.setDateSystem(system)
  let result: BaseValueObject
  try {
    result = executor.calculate(...given) as BaseValueObject
  } catch (thrown) {
    return refuse(`calls ${name}, which failed on these arguments (${messageOf(thrown)})`)
  }
  const array = result
  if (!(array instanceof ArrayValueObject)) return fromUniver(name, array)
  const matrix = buildMatrix(array.getRowCount(), array.getColumnCount(), (r, c) =>
    fromUniver(name, array.get(r, c) || undefined),
  )
  return matrix.held.length > 1 ? matrix : (matrix.held[0] ?? refuse(`calls ${name}, which gave no result`))
}

/** The constructors take text as it is. Univer's factories would read it as a value, and keep it in global caches. */
function toUniver(value: LibraryArgument, system: DateSystem): BaseValueObject {
  if (typeof value === 'number') return new NumberValueObject(value, system)
  if (typeof value === 'string') return new StringValueObject(value, system)
  if (typeof value === 'boolean') return BooleanValueObject.create(value)
  if (value === null || value === undefined) return NullValueObject.create()
  if (!isMatrix(value)) return new ErrorValueObject(errorTypes.get(value.error) ?? ErrorType.VALUE)
  const calculateValueList = rowsOf(value.map((element) => toUniver(element, system)))
  const size = { rowCount: value.rows, columnCount: value.columns }
  return new ArrayValueObject({ calculateValueList, ...size, unitId: '', sheetId: '', row: -1, column: -1 }, system)
}

function fromUniver(name: string, object: BaseValueObject | undefined): CellValue {
  if (!object || object.isNull()) return null
  if (object instanceof ArrayValueObject) return fromUniver(name, object.getFirstCell())
  const value: unknown = object.getValue()
  if (object.isError()) return cellError(String(value))
  if (typeof value === 'number' && !Number.isNaN(value)) return checked(value)
  if (typeof value === 'string' || typeof value === 'boolean') return value
  return refuse(`calls ${name}, which gave no usable result`)
}
