import type { CellError, CellValue } from '../../grid/values.js'
import { textOf } from '../values/coerce.js'
import { foldCase } from '../values/compare.js'
import { NUM, refuse, VALUE } from '../values/errors.js'
import type { Range } from '../values/range.js'
import { isError, type Context } from '../values/value.js'
import { parseCriterion, type Criterion } from './criteria.js'
import { define, type FunctionDefinition, type FunctionTable } from './definition.js'
import { statisticOf, type Statistic } from './subtotals.js'

/** The column under a header; -1 if there is none. */
function columnOf(database: Range, header: CellValue): number {
  const keyOf = (value: CellValue): unknown => (isError(value) ? value : foldCase(textOf(value)))
  for (let column = 0; header !== null && column < database.heldColumns; column++) {
    if (keyOf(database.at(0, column)) === keyOf(header)) return column
  }
  return -1
}

/** One list of conditions for each row of criteria. A record has to meet all of one list. */
function alternativesOf(context: Context, database: Range, criteria: Range): [number, Criterion][][] {
  const alternatives: [number, Criterion][][] = []
  for (let row = 1; row < Math.max(2, criteria.heldRows); row++) {
    const conditions: [number, Criterion][] = []
    for (let i = 0; i < criteria.heldColumns; i++) {
      const value = criteria.at(row, i)
      if (value === null || value === '') continue
      const column = columnOf(database, criteria.at(0, i))
      if (column < 0 && criteria.sheet.formula(criteria.top + row, criteria.left + i)) {
        refuse('has a calculated criterion for a database function')
      }
      conditions.push(column < 0 ? [0, { matches: () => false }] : [column, parseCriterion(value, context, true)])
    }
    alternatives.push(conditions)
  }
  return alternatives
}

/** The field's values in the records that meet the criteria; with no field, a 1 for each record. */
function select(
  context: Context,
  database: Range,
  field: CellValue | undefined,
  criteria: Range,
): CellValue[] | CellError {
  if (context.settle(database).rows < 2 || context.settle(criteria).rows < 2) return VALUE
  const isPosition = typeof field === 'number' || typeof field === 'boolean'
  const column = isPosition ? Math.trunc(Number(field)) - 1 : columnOf(database, field ?? null)
  if (field !== undefined && (column < 0 || column >= database.columns)) return VALUE
  const alternatives = alternativesOf(context, database, criteria)
  const values: CellValue[] = []
  for (let row = 1, rows = field === undefined ? database.rows : database.heldRows; row < rows; row++) {
    const meets = alternatives.some((all) => all.every(([at, criterion]) => criterion.matches(database.at(row, at))))
    if (meets) values.push(field === undefined ? 1 : database.at(row, column))
  }
  return values
}

function databaseFunction(result: (values: readonly CellValue[]) => CellValue, needsField = true): FunctionDefinition {
  return define('range [value] range', (context, database, field, criteria) => {
    const values = field === undefined && needsField ? VALUE : select(context, database, field, criteria)
    return isError(values) ? values : result(values)
  })
}

const statistics: Statistic[] = [
  'AVERAGE',
  'COUNT',
  'COUNTA',
  'MAX',
  'MIN',
  'PRODUCT',
  'STDEV',
  'STDEVP',
  'SUM',
  'VAR',
  'VARP',
]

export const databaseFunctions: FunctionTable = {
  ...Object.fromEntries(
    statistics.map((name) => [
      `D${name}`,
      databaseFunction((values) => statisticOf(name, values), !name.startsWith('COUNT')),
    ]),
  ),
  DGET: databaseFunction((values) => {
    const filled = values.filter((value) => value !== null)
    return filled.length > 1 ? NUM : (filled[0] ?? VALUE)
  }),
}
