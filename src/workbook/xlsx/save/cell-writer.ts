import { cellKey, formatColumn } from '../../../grid/address.js'
import { UNPROVEN, valuesIdentical, type CellValue } from '../../../grid/values.js'
import { Flag } from '../../store/flags.js'
import type { Sheet, StoredValue } from '../../store/sheet.js'
import { markupIn, type FileCell, type FileRow } from '../cells/file-rows.js'
import { valueOfCell } from '../cells/file-values.js'
import { escapeAttribute } from '../xml/escape.js'
import type { SaveContext } from './context.js'
import type { FormulaWriter } from './formula-writer.js'
import { pastedTextsOf, storedIn, withPrefix } from './rich-values.js'
import { textElement } from './string-table.js'

const NOTHING: StoredValue = { type: 'n', markup: '' }
const classicErrors = /^#(NULL!|DIV\/0!|VALUE!|REF!|NAME\?|NUM!|N\/A|GETTING_DATA)$/

/** Writes the cells of a sheet, and takes from the file's cells all that still holds. */
export class CellWriter {
  private readonly pasted: ReadonlyMap<number, StoredValue | null>

  constructor(
    private readonly sheet: Sheet,
    private readonly part: string,
    private readonly prefix: string,
    private readonly formulas: FormulaWriter,
    private readonly context: SaveContext,
  ) {
    this.pasted = pastedTextsOf(sheet)
  }

  /** A cell with no flag in a sheet with no shifts. It changes only if it has lost the master of its formula. */
  untouched(source: FileRow, cell: FileCell): string | undefined {
    if (cell.formula?.group === undefined || this.formulas.holds(cell, cell.row, cell.column)) return undefined
    return this.write(cell.row, cell.column, source, cell)
  }

  /** Notes a cell of the file that is no longer anywhere. */
  drop(cell: FileCell): void {
    if (cell.formula) this.context.formulasMoved = true
    if (cell.type === 's') this.context.strings.gainedCells--
  }

  /** The markup of a cell, empty if it needs none. Undefined if the file's `cell` is right as it stands. */
  write(row: number, column: number, source?: FileRow, cell?: FileCell): string | undefined {
    const { sheet, prefix, context } = this
    const formula = sheet.formula(row, column)
    const flags = sheet.flags(row, column)
    const style = sheet.shownStyle(row, column)
    const held = sheet.value(row, column)
    const value = held === UNPROVEN || flags & Flag.Pending ? null : held
    const isResult = formula !== undefined || (flags & Flag.Spilled) !== 0
    const stays = cell?.row === row && cell.column === column
    const keepsFormula = cell ? this.formulas.holds(cell, row, column) : !formula
    const pasted = this.pasted.size > 0 && !isResult ? this.pasted.get(cellKey(row, column)) : undefined
    const keepsValue =
      cell !== undefined && pasted === undefined && this.holdsValue(cell, value, isResult, keepsFormula)
    if (stays && keepsFormula && keepsValue && cell.style === style) return undefined
    const keepsChain = stays && formula?.kind === 'plain' && cell.formula !== undefined && cell.formula.type !== 'array'
    if ((formula ?? cell?.formula) && !keepsChain && !(stays && keepsFormula)) context.formulasMoved = true

    let content = ''
    let cellMetadata: string | number | undefined
    if (source && cell && keepsFormula) {
      if (cell.formula) content = markupIn(source, cell.formulaStart, cell.formulaEnd)
      if (cell.formula || keepsValue) cellMetadata = cell.cellMetadata
    } else if (formula) {
      content = this.formulas.write(formula, row, column, cell)
      if (formula.kind === 'dynamic') cellMetadata = context.metadata.dynamicArray()
    }
    const rich = pasted && flags & Flag.Rich ? withPrefix(pasted, prefix) : undefined
    const { type, markup, valueMetadata } =
      rich ?? (source && keepsValue ? storedIn(source, cell) : this.store(value, isResult))
    context.strings.gainedCells += Number(type === 's') - Number(cell?.type === 's')
    const kept = flags & Flag.Edited && !keepsValue ? undefined : cell
    content += markup + (kept?.otherChildren ?? '')
    if (content === '' && style === 0 && !kept?.otherAttributes && !this.inheritsStyle(row, column)) return ''

    let start = `<${prefix}c r="${formatColumn(column)}${row + 1}"`
    if (style !== 0) start += ` s="${style}"`
    if (type !== 'n') start += ` t="${escapeAttribute(type)}"`
    if (cellMetadata !== undefined) start += ` cm="${Number(cellMetadata)}"`
    if (valueMetadata !== undefined) start += ` vm="${Number(valueMetadata)}"`
    if (kept) start += kept.otherAttributes
    return content === '' ? `${start}/>` : `${start}>${content}</${prefix}c>`
  }

  private inheritsStyle(row: number, column: number): boolean {
    return !!(this.sheet.rowLines.get(row)?.style ?? this.sheet.columnLines.get(column)?.style)
  }

  private holdsValue(cell: FileCell, value: CellValue, isResult: boolean, keepsFormula: boolean): boolean {
    // The result of a formula is never a shared string, and a typed one always is.
    const wasResult = cell.type === 'str' || cell.formula !== undefined
    if (typeof value === 'string' && !keepsFormula && isResult !== wasResult) return false
    return valuesIdentical(valueOfCell(cell, this.context.file, this.part), value)
  }

  private store(value: CellValue, isResult: boolean): StoredValue {
    const { prefix, context } = this
    const element = (text: string | number): string => `<${prefix}v>${text}</${prefix}v>`
    if (value === null) return NOTHING
    if (typeof value === 'number') return { type: 'n', markup: element(value) }
    if (typeof value === 'boolean') return { type: 'b', markup: element(Number(value)) }
    if (typeof value === 'string') {
      if (isResult) return { type: 'str', markup: textElement(`${prefix}v`, value) }
      return { type: 's', markup: element(context.strings.numberOf(value)) }
    }
    if (classicErrors.test(value.error)) return { type: 'e', markup: element(value.error) }
    // Excel opens no file with an error text that it does not know.
    return { type: 'e', markup: element('#VALUE!'), valueMetadata: context.metadata.error(value.error) }
  }
}
