import { areasOverlap, intersectAreas, type Area } from '../../../grid/address.js'
import type { Sheet } from '../../store/sheet.js'
import type { XmlElement } from '../../xlsx/xml/element.js'
import { decodeXstring, encodeXstring } from '../../xlsx/xml/escape.js'
import { subtractArea, type Shift } from '../lines/geometry.js'
import { ruleOver, shiftRule, type Rule } from '../references/rules.js'
import { areasOf, duplicate, removeAll, setAreas, tidyList } from './elements.js'

const ruleKinds = ['conditionalFormatting', 'dataValidation'] as const

/** The formulas of a conditional format or a validation that are relative to its corner. */
function formulaElementsOf(element: XmlElement): XmlElement[] {
  return element.descendants('formula', 'formula1', 'formula2', 'f').filter(isRuleFormula)
}

export function isRuleFormula(element: XmlElement): boolean {
  if (element.localName !== 'f') return /^formula[12]?$/.test(element.localName) && element.children().length === 0
  return /^(cfRule|formula[12])$/.test(element.parent?.localName ?? '')
}

function readRule(element: XmlElement): Rule {
  return { areas: areasOf(element), formulas: formulaElementsOf(element).map(({ text }) => decodeXstring(text)) }
}

function writeRule(element: XmlElement, { areas, formulas }: Rule): void {
  setAreas(element, areas)
  formulaElementsOf(element).forEach((formula, i) => {
    const text = formulas[i] ?? ''
    if (text !== decodeXstring(formula.text)) formula.setText(encodeXstring(text))
  })
}

/** Makes the conditional formats and validations of one worksheet follow an edit of that sheet or another. */
export function shiftRules(worksheet: XmlElement, own: Sheet, shift: Shift): void {
  const gone: XmlElement[] = []
  let split = false
  const follow = (element: XmlElement): void => {
    const rule = readRule(element)
    if (rule.areas.length === 0) return
    const [first, ...others] = shiftRule(rule, own, shift)
    // A colour scale or a ranking has to stay whole, though a rule beside it comes apart.
    if (others.length > 0 && element.children('cfRule').length > 1) {
      separateRules(element).forEach(follow)
      return
    }
    for (const other of others.reverse()) writeRule(duplicate(element), other)
    if (others.length > 0 && element.parent) tidyList(element.parent)
    split ||= others.length > 0
    if (first) writeRule(element, first)
    else gone.push(element)
  }
  worksheet.descendants(...ruleKinds).forEach(follow)
  removeAll(gone)
  if (split as boolean) renumberPriorities(worksheet)
}

/** Gives each rule of a conditional format a copy of that format to itself. */
function separateRules(format: XmlElement): XmlElement[] {
  const [, ...later] = format.children('cfRule')
  const copies = later.reverse().map((rule) => {
    const copy = duplicate(format)
    copy.setNodes([rule.clone(), ...copy.children().filter(({ localName }) => localName !== 'cfRule')])
    return copy
  })
  removeAll(later)
  return [format, ...copies]
}

function renumberPriorities(worksheet: XmlElement): void {
  worksheet
    .descendants('cfRule')
    .filter((rule) => rule.number('priority') !== undefined)
    .sort((a, b) => (a.number('priority') ?? 0) - (b.number('priority') ?? 0))
    .forEach((rule, index) => rule.set('priority', index + 1))
}

function validationsOf(worksheet: XmlElement): XmlElement[] {
  const extended = worksheet.child('extLst')?.descendants('dataValidation') ?? []
  return (worksheet.child('dataValidations')?.children() ?? []).concat(extended)
}

/** Takes the cells of `hole` out of every validation. */
export function clearValidations(worksheet: XmlElement, hole: Area): void {
  const gone = validationsOf(worksheet).filter((element) => {
    if (!areasOf(element).some((area) => areasOverlap(area, hole))) return false
    const rule = readRule(element)
    const areas = rule.areas.flatMap((area) => subtractArea(area, hole))
    if (areas.length > 0) writeRule(element, ruleOver(rule, areas))
    return areas.length === 0
  })
  removeAll(gone)
}

/** Spreads the rules that end in the row `from` down to `bottom`, over the columns of `from` that no like rule has. */
export function extendRulesDown(worksheet: XmlElement, from: Area, bottom: number): void {
  const validated = validationsOf(worksheet).flatMap(areasOf)
  for (const element of worksheet.descendants(...ruleKinds)) {
    const areas = areasOf(element)
    const taken = element.localName === 'dataValidation' ? validated : areas
    const extended = areas.flatMap((area) => {
      const edge = area.bottom === from.bottom ? intersectAreas(area, from) : undefined
      if (!edge) return area
      const below = { ...edge, top: edge.bottom + 1, bottom }
      if (taken.some((other) => areasOverlap(other, below))) return area
      return edge.left === area.left && edge.right === area.right ? { ...area, bottom } : [area, below]
    })
    setAreas(element, extended)
  }
}
