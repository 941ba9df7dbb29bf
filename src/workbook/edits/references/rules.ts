import { pointsAt, splitReferences } from '../../../formula/references.js'
import { shiftFormula } from '../../../formula/rewrite.js'
import type { Area, Position } from '../../../grid/address.js'
import { axisLength, isInBand, shiftIndex, spanOf, withSpan } from '../../../grid/axis-edit.js'
import type { Sheet } from '../../store/sheet.js'
import { carryArea, carrySpan, cutsOf, joinSpans, splitSpan, type Shift, type Span } from '../lines/geometry.js'
import { copyWrapping, distanceBetween, edgesOf, shiftFixedEdges } from './relative.js'

/** Formulas that hold for every cell of some areas, written as they read in the areas' top left corner. */
export interface Rule {
  readonly areas: readonly Area[]
  readonly formulas: readonly string[]
}

export function cornerOf(areas: readonly Area[]): Position {
  const least = (edge: 'top' | 'left'): number => areas.reduce((line, area) => Math.min(line, area[edge]), Infinity)
  return { row: least('top'), column: least('left') }
}

/** The same rule for other cells. */
export function ruleOver(rule: Rule, areas: readonly Area[]): Rule {
  const [from, to] = [cornerOf(rule.areas), cornerOf(areas)]
  return {
    areas,
    formulas: rule.formulas.map((text) => copyWrapping(text, to.row - from.row, to.column - from.column)),
  }
}

/**
 * Follows an edit as if each cell held the rule's formulas itself. So a rule that reads other lines than its own
 * may come apart into several, as it does in Excel; and with all of its cells deleted, there is none.
 */
export function shiftRule(rule: Rule, own: Sheet, shift: Shift): Rule[] {
  const { edit } = shift
  const isMoved = (area: Area): boolean => own === shift.sheet && isInBand(area, edit)
  const base = cornerOf(rule.areas)[edit.axis]
  const { distances, keepsDistances } = distancesIn(rule, base, own, shift)
  const alike = rule.formulas.map((text) => shiftFixedEdges(text, own, shift))
  const groups = new Map<string, { formulas: readonly string[]; areas: Area[] }>()
  if (keepsDistances) {
    groups.set('', {
      formulas: alike,
      areas: rule.areas.flatMap((area) => (isMoved(area) ? carryArea(area, edit) : area)),
    })
  } else {
    const along = (text: string, step: number): string =>
      edit.axis === 'row' ? copyWrapping(text, step, 0) : copyWrapping(text, 0, step)
    const lastSafe = axisLength(edit.axis) - 1 - (edit.kind === 'insert' ? edit.count : 0)
    const formulasFor = (line: number, moves: boolean): string => {
      // References that leave the grid are no reason to split a rule over a whole column.
      if (distances.some((step) => line + step < 0 || line + step > lastSafe)) return alike.join('\0')
      const back = base - (moves ? (shiftIndex(line, edit) ?? line) : line)
      const follow = (text: string): string => shiftFormula(along(text, line - base), own.name, shift.sheet.name, edit)
      return rule.formulas.map((text) => along(follow(text), back)).join('\0')
    }
    const cuts = [0, ...distances].flatMap((step) => cutsOf(edit).map((cut) => cut - step)).sort((a, b) => a - b)
    const distinctCuts = [...new Set(cuts)]
    for (const area of rule.areas) {
      const moves = isMoved(area)
      const spansByText = new Map<string, Span[]>()
      for (const piece of splitSpan(spanOf(area, edit.axis), distinctCuts)) {
        if (moves && shiftIndex(piece[0], edit) === undefined) continue
        forEachStretch(
          piece,
          (line) => formulasFor(line, moves),
          (stretch, text) => {
            const carried = moves ? carrySpan(stretch, edit) : stretch
            if (carried) (spansByText.get(text) ?? spansByText.set(text, []).get(text))?.push(carried)
          },
        )
      }
      for (const [text, spans] of spansByText) {
        const group = groups.get(text) ?? { formulas: text.split('\0'), areas: [] }
        groups.set(text, group)
        for (const span of joinSpans(spans)) group.areas.push(withSpan(area, edit.axis, span))
      }
    }
  }
  return [...groups.values()]
    .filter(({ areas }) => areas.length > 0)
    .map(({ formulas, areas }) => ruleOver({ areas: rule.areas, formulas }, areas))
}

/** How far from its own line a cell reads on the edited sheet, and whether the edit is sure to keep all distances. */
function distancesIn(
  rule: Rule,
  base: number,
  own: Sheet,
  { sheet, edit }: Shift,
): { distances: number[]; keepsDistances: boolean } {
  const distances = new Set<number>()
  let keepsDistances = true
  for (const part of rule.formulas.flatMap(splitReferences)) {
    if (typeof part === 'string' || !part.range) continue
    const { first, fixedFirst, last, fixedLast } = edgesOf(part.range, edit.axis)
    const onEditedSheet = pointsAt(part, own.name, sheet.name)
    for (const edge of [...(fixedFirst ? [] : [first]), ...(fixedLast ? [] : [last])]) {
      if (onEditedSheet) distances.add(distanceBetween(base, edge, edit.axis))
      keepsDistances &&=
        own === sheet ? onEditedSheet && first === last && edge === base && !fixedFirst && !fixedLast : !onEditedSheet
    }
  }
  return { distances: [...distances], keepsDistances }
}

/** Halves a span until `textFor` is the same at both ends of each stretch. */
function forEachStretch(
  [first, last]: Span,
  textFor: (line: number) => string,
  visit: (stretch: Span, text: string) => void,
): void {
  const text = textFor(first)
  if (first === last || text === textFor(last)) {
    visit([first, last], text)
    return
  }
  const middle = (first + last) >> 1
  forEachStretch([first, middle], textFor, visit)
  forEachStretch([middle + 1, last], textFor, visit)
}
