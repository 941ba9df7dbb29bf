import { rangesOn } from '../../formula/references.js'
import { soleLexeme } from '../../formula/scanner.js'
import { areaContains, areaHasCell, areasEqual, MAX_ROWS, type SheetArea } from '../../grid/address.js'
import { readsAsFigure } from '../../grid/figures.js'
import { showValue, type CellValue } from '../../grid/values.js'
import { canonicalJson } from '../../plan/json/canonical.js'
import { areaAt, groupBy, wholeRows } from '../cells/areas.js'
import { isVisible } from '../cells/content.js'
import type { PlacedCell } from '../cells/snapshot.js'
import { dependenciesOf } from '../dependencies/dependencies.js'
import type { BookView } from '../draft/draft.js'
import type { DriverCell, DriverDependencies, DriverExtra, DriverFormat } from '../driver.js'

/** Units and signs, which often stand between a label and its value. */
const unit =
  /^[([]?(in )?(\p{Sc}|usd|eur|gbp|chf|jpy|cny|cad|aud|inr|sek|nok|dkk|%|x|#|days?|weeks?|months?|years?|yrs?|h|hours?|units?|pcs|p\.?a\.?|k?g|t|[kcm]?m[23²³]?|l|[kmg]?wh?)? ?['’]?(k|m|mn|mm|bn|000s?)?( ?(\/|per ) ?[\p{L}.]+)?[)\]]?$|^[=:]$/iu
const asksForUnit = /\b(currency|units?|uom|ccy|denomination)\b/i

/** How many rows above and below a label show the layout of its block. */
const ROWS_AROUND = 3

export function isText(cell: DriverCell | undefined): cell is DriverCell & { value: string } {
  if (typeof cell?.value !== 'string' || cell.formula !== undefined) return false
  // `$000` would read as a number.
  return unit.test(cell.value.trim()) || !readsAsFigure(cell.value)
}

export function isUnitText(value: CellValue): boolean {
  return typeof value === 'string' && value.trim() !== '' && unit.test(value.trim())
}

export function isSeparator(cell: DriverCell): boolean {
  return isText(cell) && /^\s*[:=]\s*$/.test(cell.value)
}

/** A guess: these words are far more often the label of a form's field than its value. */
export function isFieldName(cell: DriverCell): boolean {
  const words = /^(date|name|title|phone|tel\.?|fax|e-?mail|address|city|state|zip|country|signature|time|department)$/i
  return isText(cell) && words.test(cell.value.trim())
}

export function isUnit(cell: DriverCell | undefined, label: PlacedCell): boolean {
  return isText(cell) && isUnitText(cell.value) && !asksForUnit.test(showValue(label.value))
}

export function isNextLabel(cell: DriverCell | undefined): boolean {
  return isText(cell) && /\S.*[:：]$/s.test(cell.value.trim())
}

/** What the file shows about the cells in a label's row. Each answer is read when it is first needed. */
export class LabelClues {
  private dependencies: DriverDependencies | undefined

  constructor(
    private readonly view: BookView,
    private readonly label: PlacedCell,
  ) {}

  /** The formulas that read just this cell, and not a range around it. */
  async readersOf(column: number): Promise<SheetArea[]> {
    const cell = this.areaAt(column)
    const dependencies = (this.dependencies ??= dependenciesOf(this.view))
    const readers: SheetArea[] = []
    for (const reader of (await dependencies.dependentsOf([cell], 'direct')).slice(0, 16)) {
      const read = await dependencies.precedentsOf([reader], 'direct')
      if (read.some((area) => area.sheetName === cell.sheetName && areasEqual(area, cell))) readers.push(reader)
    }
    return readers
  }

  /** Whether the cell is set up to be typed into: unlocked where its label is not, validated, or named. */
  async isField(column: number): Promise<boolean> {
    const { view, label } = this
    const cell = this.areaAt(column)
    const [own, ofLabel] = [await this.formatAt(column), await this.formatAt(label.column)]
    if (own?.style.protection?.locked === false && ofLabel?.style.protection?.locked !== false) return true
    const isValidated = ({ kind, area }: DriverExtra): boolean =>
      kind === 'validation' && areaContains(area, cell) && !areaHasCell(area, label.row, label.column)
    if (((await view.readExtras?.(cell.sheetName)) ?? []).some(isValidated)) return true
    return view.layout.names.some(({ formula, scope }) => {
      const range = soleLexeme(formula)?.range && rangesOn(formula, scope, cell.sheetName)[0]
      return range && areasEqual(range, cell)
    })
  }

  async isInput(column: number): Promise<boolean> {
    return (await this.isField(column)) || (await this.readersOf(column)).length > 0
  }

  /** Whether the cell has a fill or a line of its own, unlike its label and the cell at `other`. */
  async standsOut(column: number, other: number): Promise<boolean> {
    const looks: string[] = []
    for (const at of [column, this.label.column, other]) {
      const { fill, borders } = (await this.formatAt(at))?.style ?? {}
      looks.push((fill ?? borders) ? canonicalJson([fill ?? null, borders ?? null]) : '')
    }
    return looks[0] !== '' && looks.lastIndexOf(looks[0] ?? '') === 0
  }

  /** Whether any formula reads the cell, alone or in a range. */
  async isRead(column: number): Promise<boolean> {
    const dependencies = (this.dependencies ??= dependenciesOf(this.view))
    return (await dependencies.dependentsOf([this.areaAt(column)], 'direct')).length > 0
  }

  /** Whether the cell is set in bold as its label is, and the field between them is not. */
  async looksLikeLabel(column: number, field: number): Promise<boolean> {
    const bold: boolean[] = []
    for (const at of [this.label.column, column, field]) bold.push((await this.formatAt(at))?.style.font?.bold ?? false)
    return bold.join() === 'true,true,false'
  }

  /** The cell under the label, if it holds a figure. */
  async figureBelow(): Promise<SheetArea | undefined> {
    const { sheetName, row, column } = this.label
    const area = areaAt(sheetName, Math.min(row + 1, MAX_ROWS - 1), column)
    return typeof (await this.view.read(area))[0]?.value === 'number' ? area : undefined
  }

  /** For each labelled row next to this one that has any, the cells to the right of its label. */
  async neighbours(): Promise<DriverCell[][]> {
    const { sheetName, row, column } = this.label
    const around = wholeRows(sheetName, Math.max(0, row - ROWS_AROUND), Math.min(MAX_ROWS - 1, row + ROWS_AROUND))
    const lines = groupBy((await this.view.read({ ...around, left: column })).filter(isVisible), (cell) => cell.row)
    return [...lines.values()].flatMap(([first, ...rest]) =>
      first?.row !== row && first?.column === column && isText(first) && rest.length > 0 ? [rest] : [],
    )
  }

  areaAt(column: number): SheetArea {
    return areaAt(this.label.sheetName, this.label.row, column)
  }

  private async formatAt(column: number): Promise<DriverFormat | undefined> {
    return (await this.view.readFormats?.(this.areaAt(column)))?.[0]
  }
}
