import { areaAt, groupBy } from '../adapter/cells/areas.js'
import { isFixed } from '../evaluate/compile/ranges.js'
import { Uncalculable } from '../evaluate/contract.js'
import { fromFileFormula } from '../formula/file/spelling.js'
import { formatSheetArea } from '../formula/sheet-names.js'
import { intersectAreas, type Area, type SheetArea } from '../grid/address.js'
import { numberIn } from '../grid/figures.js'
import { isCellError, showValue, valuesAgree, type LiteralInput } from '../grid/values.js'
import { warningAt, type WorkbookWarning } from '../run/warnings.js'
import type { Calculator } from './calc/calculator.js'
import type { Cell } from './calc/cell-map.js'
import type { Outcome } from './calc/cell-reader.js'
import type { EditContext } from './edits/context.js'
import { areasOf } from './edits/markup/elements.js'
import { readRule, validationsOf } from './edits/markup/rules.js'
import { cornerOf } from './edits/references/rules.js'
import { sameName } from './edits/tables/table-shape.js'
import { findSheet } from './find-sheet.js'
import { Formula } from './store/formula.js'
import type { Sheet } from './store/sheet.js'
import type { XmlElement } from './xlsx/xml/element.js'

/** Whether a value passes a validation; undefined where the calculator cannot tell. */
type Test = (cell: Cell, value: LiteralInput) => boolean | undefined
/** One of a validation's formulas, as it calculates for a cell. */
type Operand = (cell: Cell) => Outcome

const comparisons: Readonly<Record<string, (value: number, first: number, second: number) => boolean>> = {
  between: (value, first, second) => value >= first && value <= second,
  notBetween: (value, first, second) => value < first || value > second,
  equal: (value, first) => value === first,
  notEqual: (value, first) => value !== first,
  greaterThan: (value, first) => value > first,
  greaterThanOrEqual: (value, first) => value >= first,
  lessThan: (value, first) => value < first,
  lessThanOrEqual: (value, first) => value <= first,
}

/** One doubt for each validation that a constant in the areas breaks. */
export function findInvalid(
  { book, document }: EditContext,
  calculator: Calculator,
  areas: readonly SheetArea[],
): WorkbookWarning[] {
  return [...groupBy(areas, ({ sheetName }) => sheetName)].flatMap(([sheetName, onSheet]) => {
    const sheet = findSheet(book, sheetName)
    return validationsOf(document.sheetXml(sheet)).flatMap((validation) => {
      const met = areasOf(validation).flatMap((validated) =>
        onSheet.flatMap((area) => intersectAreas(area, validated) ?? []),
      )
      const [first, ...others] = met.length > 0 ? invalidCells(sheet, met, testOf(validation, sheet, calculator)) : []
      if (!first) return []
      const at = areaAt(sheetName, first.row, first.column)
      const more = others.length > 0 ? ` So do ${others.length} more written values.` : ''
      const found = `${showValue(sheet.value(first.row, first.column))} in ${formatSheetArea(at)}`
      return warningAt(
        'validation_broken',
        at,
        `${found} breaks the cell's validation: ${describeRule(validation)}.${more}`,
      )
    })
  })
}

function invalidCells(sheet: Sheet, areas: readonly Area[], passes: Test): Cell[] {
  const invalid: Cell[] = []
  for (const area of areas) {
    sheet.forEachCell(area, (row, column) => {
      const [cell, value] = [{ sheet, row, column }, sheet.value(row, column)]
      if (
        value !== null &&
        value !== '' &&
        !isCellError(value) &&
        !sheet.formula(row, column) &&
        passes(cell, value) === false
      )
        invalid.push(cell)
    })
  }
  return invalid
}

function describeRule(validation: XmlElement): string {
  const [type = '', formulas] = [validation.get('type'), readRule(validation).formulas.join(' and ')]
  return type === 'list' || type === 'custom'
    ? `${type} ${formulas}`
    : `${type} ${validation.get('operator') ?? 'between'} ${formulas}`
}

function testOf(validation: XmlElement, sheet: Sheet, calculator: Calculator): Test {
  const { areas, formulas } = readRule(validation)
  const { row, column } = cornerOf(areas)
  const reader = calculator.newReader()
  const [first, second = first] = formulas.map((text): Operand => {
    const compiled = calculator.formulas.of(new Formula(fromFileFormula(text), row, column, 'dynamic'), sheet)
    const isSameForAll =
      !compiled.indirect && !compiled.positional && compiled.precedents.every(({ range }) => isFixed(range))
    let known: Outcome | undefined
    return (cell) =>
      (known = (isSameForAll ? known : undefined) ?? reader.evaluate(compiled, sheet, cell.row, cell.column))
  })
  const type = validation.get('type') ?? 'none'
  if (!first || !second || type === 'none') return () => true
  if (type === 'list') return (cell, value) => isListed(value, first(cell), formulas[0]?.startsWith('"') ?? false)
  if (type === 'custom') return (cell) => truthOf(first(cell))
  const compare = comparisons[validation.get('operator') ?? 'between']
  return (cell, value) => {
    const measure = type === 'textLength' ? String(value).length : value
    if (typeof measure !== 'number' || (type === 'whole' && !Number.isInteger(measure))) return false
    const [low, high] = [first(cell), second(cell)]
    return typeof low === 'number' && typeof high === 'number' ? compare?.(measure, low, high) : undefined
  }
}

function truthOf(outcome: Outcome): boolean | undefined {
  return typeof outcome === 'boolean' || typeof outcome === 'number' ? Boolean(outcome) : undefined
}

/** Choices that are typed into the validation are told apart by case, and those in cells are not. */
function isListed(value: LiteralInput, source: Outcome, isTyped: boolean): boolean | undefined {
  if (source instanceof Uncalculable || isCellError(source)) return undefined
  if (isTyped && typeof source === 'string') {
    const choices = source.split(',').map((choice) => choice.trim())
    if (typeof value === 'number') return choices.some((choice) => valuesAgree(numberIn(choice, '1900') ?? null, value))
    return typeof value === 'boolean'
      ? choices.some((choice) => sameName(choice, String(value)))
      : choices.includes(String(value).trim())
  }
  return [source]
    .flat(2)
    .some((choice) =>
      typeof choice === 'string' && typeof value === 'string' ? sameName(choice, value) : valuesAgree(choice, value),
    )
}
