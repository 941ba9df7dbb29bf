import { soleLexeme } from '../../formula/scanner.js'
import { areaOfRange, formatArea } from '../../grid/address.js'
import { serialOfIsoDate } from '../../grid/dates.js'
import { showValue, type LiteralInput } from '../../grid/values.js'
import { formulaOfName } from '../../plan/ops/formulas.js'
import type { DataValidation, OpOf, ValidationRule } from '../../plan/ops/types.js'
import { findSheet } from '../find-sheet.js'
import type { Book } from '../store/book.js'
import { encodeXstring, encodeXstringAttribute } from '../xlsx/xml/escape.js'
import type { EditContext } from './context.js'
import { cutOutOfRules, validationsOf } from './markup/rules.js'
import { cannot, findWorksheet, placeOf, refuseProtected } from './refusals.js'

type Refuse = (reason: string) => never

const textLimits = { promptTitle: 32, promptMessage: 255, errorTitle: 32, errorMessage: 255 } as const
const LONGEST_LIST = 255

export function clearValidation(context: EditContext, { range }: OpOf<'clearDataValidation'>): void {
  const sheet = findWorksheet(context, range.sheetName)
  const area = areaOfRange(range)
  refuseProtected(context, sheet, `clear the validation of ${placeOf(sheet, area)}`)
  cutOutOfRules(validationsOf(context.document.sheetXml(sheet)), area)
}

/** A cell has one validation, so the range is taken out of any others. */
export function setValidation(context: EditContext, { validation }: OpOf<'setDataValidation'>): void {
  const { range, rule } = validation
  const sheet = findWorksheet(context, range.sheetName)
  const area = areaOfRange(range)
  const action = `validate ${placeOf(sheet, area)}`
  const refuse: Refuse = (reason) => {
    throw cannot(action, reason)
  }
  refuseProtected(context, sheet, action)
  const formulas = formulasOf(context.book, rule, refuse)
  const worksheet = context.document.sheetXml(sheet)
  cutOutOfRules(validationsOf(worksheet), area)
  const list = worksheet.ensure('dataValidations')
  const text = (key: keyof typeof textLimits): string | undefined => limitedText(validation, key, refuse)
  const element = list.add('dataValidation', {
    type: rule.kind === 'any' ? undefined : rule.kind === 'checkbox' ? 'list' : rule.kind,
    errorStyle: validation.errorStyle,
    operator: 'operator' in rule ? rule.operator : undefined,
    allowBlank: validation.allowBlank ?? true,
    // The attribute means the opposite of its name.
    showDropDown: validation.showDropdown === false || undefined,
    showInputMessage: true,
    showErrorMessage: true,
    errorTitle: text('errorTitle'),
    error: text('errorMessage'),
    promptTitle: text('promptTitle'),
    prompt: text('promptMessage'),
    sqref: formatArea(area),
  })
  formulas.forEach((formula, index) => element.add(`formula${index + 1}`).setText(encodeXstring(formula)))
  list.set('count', list.children().length)
}

function limitedText(validation: DataValidation, key: keyof typeof textLimits, refuse: Refuse): string | undefined {
  const text = validation[key]
  if (text && text.length > textLimits[key])
    refuse(`${key} has ${text.length} characters, and Excel takes ${textLimits[key]}`)
  return text && encodeXstringAttribute(text)
}

function formulasOf(book: Book, rule: ValidationRule, refuse: Refuse): string[] {
  if (rule.kind === 'any') return []
  if (rule.kind === 'checkbox') return [listOf([rule.checkedValue ?? true, rule.uncheckedValue ?? false], refuse)]
  if (rule.kind === 'list') {
    const { source, values = [] } = rule
    if (!source) return [listOf(values, refuse)]
    if (source.kind === 'named-range') {
      if (soleLexeme(source.name)?.kind !== 'name') refuse(`its source ${showValue(source.name)} is not a name`)
      return [source.name]
    }
    // Excel takes no structured reference in a validation, except as text.
    if (source.kind === 'structured-ref') return [`INDIRECT(${quoted(formulaOfName(source))})`]
    return [formulaOfName({ ...source, sheetName: findSheet(book, source.sheetName).name })]
  }
  const needed = /between$/i.test(rule.operator) ? 2 : 1
  if (rule.values.length !== needed) refuse(`${rule.operator} takes ${needed} values, not ${rule.values.length}`)
  return rule.values.map((value) =>
    String(boundOf(book, value) ?? refuse(`the bound ${showValue(value)} is no number, date or time`)),
  )
}

function listOf(values: readonly LiteralInput[], refuse: Refuse): string {
  const choices = values.map((value) =>
    typeof value === 'boolean' ? String(value).toUpperCase() : String(value ?? ''),
  )
  const text = choices.join(',')
  const advice = 'put the choices in cells and give those as the source'
  if (choices.length === 0) refuse('a list needs values or a source')
  const withComma = choices.find((choice) => choice.includes(','))
  if (withComma !== undefined) refuse(`the choice "${withComma}" holds a comma; ${advice}`)
  if (text.length > LONGEST_LIST) refuse(`the choices come to more than ${LONGEST_LIST} characters; ${advice}`)
  return quoted(text)
}

function quoted(text: string): string {
  return formulaOfName({ kind: 'scalar', value: text })
}

function boundOf({ dateSystem }: Book, value: LiteralInput): number | undefined {
  if (typeof value !== 'string') return typeof value === 'number' ? value : undefined
  const [, hours, minutes = 0, seconds = 0] = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?$/.exec(value) ?? []
  if (hours !== undefined) return (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) / 86_400
  return /^-?\d+(\.\d+)?$/.test(value) ? Number(value) : serialOfIsoDate(value, dateSystem)
}
