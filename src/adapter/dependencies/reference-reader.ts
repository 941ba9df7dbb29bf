import { referenceTo, type FormulaReference } from '../../formula/references.js'
import { scanFormula, type Lexeme } from '../../formula/scanner.js'
import { sameSheetName } from '../../formula/sheet-names.js'
import { calledName, calledNames } from '../../formula/tokens.js'
import type { SheetArea } from '../../grid/address.js'
import { boundsOf, groupBy, wholeSheet, type SheetCell } from '../cells/areas.js'
import type { DriverName, WorkbookLayout } from '../driver.js'
import { structuredArea, tablePartOf } from '../formulas/structured.js'
import { isNotFound } from '../resolve/lookup.js'

/** What a formula reads, as far as its text tells. */
export interface FormulaReads {
  readonly areas: SheetArea[]
  /** The defined names that it uses, directly or through others. */
  readonly names: DriverName[]
  /** It works out references as it goes, with `OFFSET` or `INDIRECT`, so it may read other cells too. */
  isDynamic: boolean
  /** It reads the clock or a random source. */
  isVolatile: boolean
}

/** Reads the references out of formula text, through the names and tables of one layout. */
export class ReferenceReader {
  readonly #layout: WorkbookLayout
  readonly #names: Map<string, DriverName[]>
  readonly #tables: Set<string>
  readonly #sheets: Map<string, number>

  constructor(layout: WorkbookLayout) {
    this.#layout = layout
    this.#names = groupBy(layout.names, ({ name }) => name.toLowerCase())
    this.#tables = new Set(layout.tables.map(({ name }) => name.toLowerCase()))
    this.#sheets = new Map(layout.sheetNames.map((name, index) => [name.toLowerCase(), index]))
  }

  readsOf(formula: string, at: SheetCell): FormulaReads {
    const reads: FormulaReads = { areas: [], names: [], isDynamic: false, isVolatile: false }
    this.#scan(formula, at, reads)
    // An array's loop also visits what is pushed meanwhile.
    for (const name of reads.names) this.#scan(name.formula, at, reads)
    return reads
  }

  /** The sheets on which a dynamic formula may read any cell. */
  dynamicReach(formula: string, { areas, names }: FormulaReads): SheetArea[] {
    const mayReadAnySheet = [formula, ...names.map((name) => name.formula)].flatMap(calledNames).includes('INDIRECT')
    return (mayReadAnySheet ? this.#layout.sheetNames : areas.map((area) => area.sheetName)).map(wholeSheet)
  }

  #scan(formula: string, at: SheetCell, reads: FormulaReads): void {
    const start = reads.areas.length
    let joinsRanges = false
    for (const lexeme of scanFormula(formula)) {
      const { kind, text, prefix, range } = lexeme
      if (range) this.#addRange(referenceTo(prefix, range), at, reads)
      else if (kind === 'name' || kind === 'call' || kind === 'table') this.#addWord(lexeme, at, reads)
      else joinsRanges ||= text === ':'
    }
    if (!joinsRanges) return
    // `A1:INDEX(A:A,n)` also reads what lies between its ends.
    for (const onSheet of groupBy(reads.areas.slice(start), (area) => area.sheetName).values()) {
      reads.areas.push(boundsOf(onSheet[0] as SheetArea, onSheet))
    }
  }

  #addRange({ range, external, sheetName, lastSheetName }: FormulaReference, at: SheetCell, reads: FormulaReads): void {
    if (!range || external) return
    const { top, left, bottom, right } = range
    if (sheetName === undefined) return void reads.areas.push({ sheetName: at.sheetName, top, left, bottom, right })
    const [from, to] = [sheetName, lastSheetName ?? sheetName].map((name) => this.#sheets.get(name.toLowerCase()))
    if (from === undefined || to === undefined) return
    for (const name of this.#layout.sheetNames.slice(Math.min(from, to), Math.max(from, to) + 1)) {
      reads.areas.push({ sheetName: name, top, left, bottom, right })
    }
  }

  #addWord(lexeme: Lexeme, at: SheetCell, reads: FormulaReads): void {
    const { sheetName: scope = at.sheetName, external } = referenceTo(lexeme.prefix)
    if (external) return
    const [key, called = ''] = [lexeme.body.toLowerCase(), calledName(lexeme)]
    reads.isDynamic ||= /^(OFFSET|INDIRECT)$/.test(called)
    reads.isVolatile ||= /^(NOW|TODAY|RAND|RANDBETWEEN|RANDARRAY)$/.test(called)
    const names = this.#names.get(key)
    const defined =
      names?.find((one) => one.scope !== undefined && sameSheetName(one.scope, scope)) ??
      names?.find((one) => one.scope === undefined)
    if (defined && !reads.names.includes(defined)) reads.names.push(defined)
    if (lexeme.kind === 'table' || this.#tables.has(key)) this.#addTablePart(lexeme.body, at, reads)
  }

  #addTablePart(value: string, at: SheetCell, reads: FormulaReads): void {
    const part = tablePartOf({ type: value.endsWith(']') ? 'structured' : 'range_named', value }, this.#layout, at)
    try {
      const area = part && structuredArea(part.owner, part)
      if (area) reads.areas.push(part.thisRow ? { ...area, top: at.row, bottom: at.row } : area)
    } catch (thrown) {
      if (!isNotFound(thrown)) throw thrown
    }
  }
}
