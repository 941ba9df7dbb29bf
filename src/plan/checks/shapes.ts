import { isDateInput, type CellValue, type DateInput } from '../../grid/values.js'
import { compareOperators, refList, refShape } from '../refs/shapes.js'
import { byKind, matrix, object, ofKind } from '../shapes/containers.js'
import { valueInput } from '../shapes/dates.js'
import { formulaText, leaf, natural, nonBlank, nonNegative, oneOf, text } from '../shapes/leaves.js'
import { isPlainObject, Mismatch, nullable, optional, refine, titled, type Shape } from '../shapes/shape.js'
import type { WorkbookCheckExpectation, WorkbookCheckResult } from './types.js'

const errorText = leaf<string>(
  'an error such as "#DIV/0!"',
  (value) => typeof value === 'string' && /^#./.test(value),
  {
    type: 'string',
    pattern: '^#.',
  },
)

const errorValue = object({ error: errorText })
const cellValue: Shape<CellValue | DateInput> = titled('cellValue', {
  read: (value, context) =>
    (isPlainObject(value) && !isDateInput(value) ? errorValue : valueInput).read(value, context),
  schema: { anyOf: [errorValue.schema, valueInput.schema] },
})

export const tolerance = optional(nonNegative)

const comparison = refine(
  ofKind('compare', {
    op: oneOf(...compareOperators),
    value: optional(cellValue),
    other: optional(refShape),
    tolerance,
  }),
  (expectation) => {
    if ('value' in expectation === 'other' in expectation) throw new Mismatch(' needs either a value or an other ref.')
    return expectation as WorkbookCheckExpectation
  },
  { oneOf: [{ required: ['value'] }, { required: ['other'] }] },
)

export const expectationShape: Shape<WorkbookCheckExpectation> = titled(
  'expectation',
  byKind({
    valueEquals: ofKind('valueEquals', { value: cellValue, tolerance }),
    valuesEqual: ofKind('valuesEqual', { values: matrix(cellValue), tolerance }),
    formulaEquals: ofKind('formulaEquals', { formula: formulaText, inputs: refList }),
    formulasEqual: ofKind('formulasEqual', { formulas: matrix(nullable(text)) }),
    compare: comparison,
    unchanged: ofKind('unchanged', { tolerance }),
    rowCount: ofKind('rowCount', { count: natural }),
  }),
)

export const checkShape: Shape<WorkbookCheckResult> = titled(
  'check',
  object({
    status: oneOf('planned', 'passed', 'failed'),
    kind: nonBlank,
    target: optional(refShape),
    refs: optional(refList),
    message: text,
    expectation: optional(expectationShape),
  }),
)
