import { sameSheetName } from '../../../grid/formula-rewrite.js'
import type { Book, DefinedName, Layout, Table } from '../../store/book.js'
import type { Sheet } from '../../store/sheet.js'
import { LinkedSheet } from '../values/linked-sheet.js'
import { rootScope, Unit, type Scope } from './scope.js'
import type { Term } from './term.js'

/** The formula of a name. Its term is undefined while it is being compiled, which a recursive name gets to see. */
export interface CompiledName {
  readonly unit: Unit
  term: Term | undefined
}

/** The names, tables and linked sheets of one layout, each looked up or compiled when it is first needed. */
export class Symbols {
  readonly layout: Layout
  private namesByKey: Map<string, DefinedName[]> | undefined
  private tablesByKey: Map<string, Table> | undefined
  private readonly compiled = new Map<Sheet, Map<object, CompiledName>>()
  private readonly linked = new Map<object, LinkedSheet>()

  constructor(
    readonly book: Book,
    private readonly compileText: (text: string, scope: Scope) => Term,
  ) {
    this.layout = book.layout
  }

  /** A sheet's own name hides the workbook's. */
  name(name: string, scope: Sheet | undefined): DefinedName | undefined {
    if (!this.namesByKey) {
      this.namesByKey = new Map()
      for (const defined of this.layout.names) {
        const key = defined.name.toLowerCase()
        this.namesByKey.set(key, [...(this.namesByKey.get(key) ?? []), defined])
      }
    }
    const namesakes = this.namesByKey.get(name.toLowerCase())
    return namesakes?.find((defined) => defined.scope === scope) ?? namesakes?.find((defined) => !defined.scope)
  }

  table(name: string): Table | undefined {
    this.tablesByKey ??= new Map(this.layout.tables.map((table) => [table.name.toLowerCase(), table]))
    return this.tablesByKey.get(name.toLowerCase())
  }

  /** A name as it reads from `sheet`. Excel always evaluates a name's formula as an array. */
  compileName(name: { formula: string; scope?: Sheet | undefined }, sheet: Sheet, link?: number): CompiledName {
    let ofSheet = this.compiled.get(sheet)
    if (!ofSheet) this.compiled.set(sheet, (ofSheet = new Map<object, CompiledName>()))
    let compiled = ofSheet.get(name)
    if (!compiled) {
      const unit = new Unit(this, { sheet, row: 0, column: 0, nameScope: name.scope, kind: 'name', link })
      ofSheet.set(name, (compiled = { unit, term: undefined }))
      compiled.term = this.compileText(name.formula, rootScope(unit, true))
    }
    return compiled
  }

  linkedName(link: number, name: string): { formula: string } | undefined {
    const key = name.toLowerCase()
    return this.book.externalBooks[link - 1]?.names.find((defined) => defined.name.toLowerCase() === key)
  }

  linkedSheet(link: number, name: string): LinkedSheet | undefined {
    const stored = this.book.externalBooks[link - 1]?.sheets.find((sheet) => sameSheetName(sheet.name, name))
    if (!stored) return undefined
    let sheet = this.linked.get(stored)
    if (!sheet) this.linked.set(stored, (sheet = new LinkedSheet(`[${link}]${stored.name}`, stored.values)))
    return sheet
  }
}
