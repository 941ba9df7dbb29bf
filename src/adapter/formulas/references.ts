import type { SheetArea } from '../../grid/address.js'
import { splitReferences, type FormulaReference } from '../../grid/formula-references.js'
import { boundsOf, groupBy, wholeSheet, type SheetCell } from '../cells/areas.js'
import type { DriverName, WorkbookLayout } from '../driver.js'
import { isNotFound } from '../resolve/lookup.js'
import { tablePartOf } from './dialect.js'
import { structuredArea } from './structured.js'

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

const word = String.raw`[\w.\\?\u00a1-\uffff]`
const textOrName = new RegExp(
  String.raw`"(?:[^"]|"")*"|(${word}*\[(?:'.|[^[\]']|\[(?:'.|[^[\]'])*\])*\])|(${word}+)(\(?)`,
  'gs',
)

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
    const mayReadAnySheet = [formula, ...names.map((name) => name.formula)].some((text) => /INDIRECT/i.test(text))
    return (mayReadAnySheet ? this.#layout.sheetNames : areas.map((area) => area.sheetName)).map(wholeSheet)
  }

  #scan(formula: string, at: SheetCell, reads: FormulaReads): void {
    const start = reads.areas.length
    let scope = at.sheetName
    let joinsRanges = false
    for (const part of splitReferences(formula)) {
      if (typeof part !== 'string') {
        this.#addRange(part, at, reads)
        scope = (!part.range && part.sheetName) || at.sheetName
      } else if (/[^-+*/^&=<>,()\d. ]/.test(part)) joinsRanges = this.#scanText(part, at, scope, reads) || joinsRanges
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

  /** Says whether the text holds the range operator. */
  #scanText(text: string, at: SheetCell, scope: string, reads: FormulaReads): boolean {
    const rest = text.replace(textOrName, (_, structured?: string, name?: string, opens?: string) => {
      const key = name?.toLowerCase() ?? ''
      if (opens && /^(offset|indirect)$/.test(key)) reads.isDynamic = true
      if (opens && /^(_xlfn\.)?(now|today|rand|randbetween|randarray)$/.test(key)) reads.isVolatile = true
      const names = this.#names.get(key)
      const defined =
        names?.find((one) => one.scope?.toLowerCase() === scope.toLowerCase()) ??
        names?.find((one) => one.scope === undefined)
      if (defined && !reads.names.includes(defined)) reads.names.push(defined)
      if (structured || this.#tables.has(key)) this.#addTablePart(structured ?? key, at, reads)
      return ''
    })
    return rest.includes(':')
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
