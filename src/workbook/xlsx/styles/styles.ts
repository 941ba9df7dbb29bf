import type { CellStyle } from '../../../plan/ops/style-types.js'
import type { Journal } from '../../store/journal.js'
import type { OpenedPackage } from '../package/open.js'
import { checkRanges, normalForm } from './normal-form.js'
import { isGeneral } from './number-formats.js'
import { fillStyleSheet, StyleSheet } from './style-sheet.js'

const PLAIN: CellStyle = normalForm({})
const MAX_ANCESTORS = 64

/** What the style numbers of cells mean, and new numbers for changed styles. */
export class Styles {
  private readonly state: { sheet: StyleSheet | undefined }
  private readonly looks = new Map<number, CellStyle>()
  private readonly results = new Map<string, number>()
  /** The styles that each style was made from, the latest first. */
  private readonly sources = new Map<number, readonly number[]>()

  constructor(
    private readonly opened: OpenedPackage,
    private readonly journal: Journal,
  ) {
    const part = this.findPart()
    this.state = { sheet: part === undefined ? undefined : this.load(part) }
  }

  /** Null for General. */
  numberFormat(style: number): string | null {
    return this.state.sheet?.numberFormat(style) ?? null
  }

  /** Members at their default are left out, and colours of every kind read as `#rrggbb`. */
  cellStyle(style: number): CellStyle {
    let look = this.looks.get(style)
    if (!look) this.journal.put(this.looks, style, (look = this.state.sheet?.cellStyle(style) ?? PLAIN))
    return look
  }

  isLocked(style: number): boolean {
    return this.cellStyle(style).protection?.locked ?? true
  }

  withNumberFormat(style: number, given: string | null): number {
    const code = given === null || isGeneral(given) ? null : given
    return this.derive(style, code, this.cellStyle(style), (sheet) => sheet.withNumberFormat(style, code))
  }

  /** Changes only the members that differ, so all that a `CellStyle` cannot express stays. */
  withCellStyle(style: number, given: CellStyle): number {
    const old = this.cellStyle(style)
    if (JSON.stringify(normalForm(given)) === JSON.stringify(old)) return style
    const wanted = this.writable().withoutDefaults(given)
    checkRanges(wanted, old)
    return this.derive(style, this.numberFormat(style), wanted, (sheet) => sheet.withCellStyle(style, old, wanted))
  }

  /** Adds a styles part if there is none, and returns its name. */
  ensurePart(): string {
    const { parts, workbookPart } = this.opened
    let part = this.findPart()
    if (part !== undefined) return part
    part = parts.nameBeside(workbookPart, 'styles')
    parts.addPart(workbookPart, 'styles', part, 'styleSheet')
    fillStyleSheet(parts.xml(part))
    return part
  }

  private derive(style: number, code: string | null, look: CellStyle, make: (sheet: StyleSheet) => number): number {
    const wanted = JSON.stringify([code, look])
    let result = this.results.get(`${style}${wanted}`)
    if (result !== undefined) return result
    result = this.findAncestor(style, wanted)
    if (result === undefined) {
      result = make(this.writable())
      this.journal.put(this.sources, result, [style, ...(this.sources.get(result) ?? []).slice(0, MAX_ANCESTORS)])
    }
    this.journal.put(this.results, `${style}${wanted}`, result)
    return result
  }

  /** Going back to an earlier look, as an undo does, brings back the very record with its theme colours and all. */
  private findAncestor(style: number, wanted: string): number | undefined {
    const ancestors = new Set([style])
    for (const other of ancestors) {
      if (JSON.stringify([this.numberFormat(other), this.cellStyle(other)]) === wanted) return other
      if (ancestors.size < MAX_ANCESTORS) for (const source of this.sources.get(other) ?? []) ancestors.add(source)
    }
    return undefined
  }

  private writable(): StyleSheet {
    const sheet = this.state.sheet ?? this.load(this.ensurePart())
    this.journal.assign(this.state, 'sheet', sheet)
    return sheet
  }

  private findPart(): string | undefined {
    return this.opened.parts.related(this.opened.workbookPart, 'styles')[0]
  }

  private load(part: string): StyleSheet {
    const { parts, workbookPart } = this.opened
    const [theme] = parts.related(workbookPart, 'theme')
    return new StyleSheet(parts.xml(part), theme === undefined ? undefined : parts.xmlIfSound(theme), this.journal)
  }
}
