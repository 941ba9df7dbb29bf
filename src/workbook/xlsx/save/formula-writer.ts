import { areaHasCell, cellArea, formatArea, type Area } from '../../../grid/address.js'
import { isCellError } from '../../../grid/values.js'
import type { Table } from '../../store/book.js'
import { Flag } from '../../store/flags.js'
import { Formula } from '../../store/formula.js'
import type { Sheet } from '../../store/sheet.js'
import { dataTableAttributes, kindOfFormula, textOfFormula } from '../cells/file-formulas.js'
import type { FileCell } from '../cells/file-rows.js'
import type { Metadata } from '../cells/metadata.js'
import { toFileFormula } from '../formula-dialect.js'
import { readAttribute, withAttributes } from '../xml/attributes.js'
import { encodeXstring, escapeText } from '../xml/escape.js'

/** Decides, cell by cell in the order of writing, whether the file's `<f>` still holds, and writes it anew if not. */
export class FormulaWriter {
  /** By `si`, the shared formulas whose master has been written as it was. Members of others get their full text. */
  private readonly groups = new Map<string, Formula>()
  private readonly tables: readonly Table[]

  constructor(
    private readonly sheet: Sheet,
    tables: readonly Table[],
    private readonly metadata: Metadata,
    private readonly prefix: string,
  ) {
    this.tables = tables.filter((table) => table.sheet === sheet)
  }

  /** Whether what `cell` has of a formula, or its lack of one, is right for the cell now at `row` and `column`. */
  holds(cell: FileCell, row: number, column: number): boolean {
    const { sheet } = this
    const written = cell.formula
    const formula = sheet.formula(row, column)
    const flags = sheet.flags(row, column)
    if (!written) return !formula
    const stays = cell.row === row && cell.column === column
    const untouched = stays && sheet.edits.length === 0 && !(flags & (Flag.Edited | Flag.Reworded))
    const isStub = written.text === '' && written.type !== 'dataTable'
    // Excel leaves an empty `<f>` in the members of a volatile array, which must go when the array shrinks.
    if (!formula) return isStub && untouched && (flags & (Flag.Recalculated | Flag.Spilled)) !== Flag.Recalculated
    if (isStub) {
      const group = this.groups.get(written.group ?? '')
      if (!group || !stays) return false
      return untouched || (formula.kind === 'plain' && group.textAt(row, column) === formula.textAt(row, column))
    }
    if (formula.kind !== kindOfFormula(cell, this.metadata)) return false
    if (formula.kind !== 'plain' && readAttribute(written.attributes, 'ref') !== formatArea(this.areaOf(row, column))) {
      if (!untouched || formula.kind === 'dynamic') return false
    }
    if (!untouched && textOfFormula(written) !== formula.textAt(row, column)) return false
    if (written.group === undefined) return true
    if (readAttribute(written.attributes, 'ref') === undefined) return stays && this.groups.has(written.group)
    if (stays) this.groups.set(written.group, new Formula(textOfFormula(written), row, column, 'plain'))
    return stays
  }

  write(formula: Formula, row: number, column: number, cell: FileCell | undefined): string {
    const { sheet, prefix } = this
    const text = formula.textAt(row, column)
    const old = sheet.flags(row, column) & Flag.Edited ? '' : (cell?.formula?.attributes ?? '')
    let attributes = old && withAttributes(old, { t: undefined, ref: undefined, si: undefined })
    if (formula.kind !== 'plain') {
      const type = formula.kind === 'dataTable' ? 'dataTable' : 'array'
      attributes = withAttributes('', { t: type, ref: formatArea(this.areaOf(row, column)) }) + attributes
      if (type === 'dataTable') return `<${prefix}f${withAttributes(attributes, dataTableAttributes(text))}/>`
      // Excel has to try a blocked spill again to learn how far it would reach.
      if (this.isBlocked(row, column)) attributes = withAttributes(attributes, { aca: true, ca: true })
    }
    const table = text.includes('[') ? this.tables.find(({ area }) => areaHasCell(area, row, column)) : undefined
    return `<${prefix}f${attributes}>${escapeText(encodeXstring(toFileFormula(text, table?.name)))}</${prefix}f>`
  }

  private areaOf(row: number, column: number): Area {
    return this.isBlocked(row, column) ? cellArea(row, column) : this.sheet.resultArea(row, column)
  }

  /** A blocked spill keeps the area that it wants, but has put nothing in it. */
  private isBlocked(row: number, column: number): boolean {
    const { sheet } = this
    if (sheet.formula(row, column)?.kind !== 'dynamic') return false
    const { bottom, right } = sheet.resultArea(row, column)
    if (bottom > row || right > column) {
      const [nextRow, nextColumn] = right > column ? [row, column + 1] : [row + 1, column]
      const value = sheet.value(row, column)
      return (
        !(sheet.flags(nextRow, nextColumn) & Flag.Spilled) ||
        (isSpillError(value) && !isSpillError(sheet.value(nextRow, nextColumn)))
      )
    }
    return isSpillError(sheet.value(row, column))
  }
}

function isSpillError(value: unknown): boolean {
  return isCellError(value) && value.error === '#SPILL!'
}
