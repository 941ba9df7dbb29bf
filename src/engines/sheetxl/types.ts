/** A rectangle of cells, counted from 0, both ends included. */
export type SheetXLCoords = Readonly<Record<'rowStart' | 'colStart' | 'rowEnd' | 'colEnd', number>>

/** The part of a `Workbook` of `@sheetxl/sdk` 0.7 that the adapter uses. */
export interface SheetXLWorkbook {
  /** The sheets. */
  getSheets(): SheetXLCollection<SheetXLSheet, Partial<Record<'visibility', 'visible' | 'hidden' | 'veryHidden'>>>
  /** Adds a sheet. */
  addSheet(options: Record<'name', string> & Record<'index', number>): unknown
  /** The defined names. */
  getNames(): SheetXLNames
  /** The calculation service. */
  getCalculation(): SheetXLCalculation
  /** Whether days count from 1904. */
  isDate1904?(): boolean
}

/** Items with names. */
export interface SheetXLCollection<Item, Filter = never> {
  /** Lists them. */
  getItems(filter?: Filter): Item[]
  /** Finds one. */
  getByName(name: string): Item | null
}

/** The calculation service. */
export interface SheetXLCalculation {
  /** `off` until it is started. */
  getStatus(): string
  /** Starts it. */
  start(): Promise<void>
  /** Waits for all results. */
  ready(): Promise<void>
}

/** The defined names. */
export interface SheetXLNames extends SheetXLCollection<SheetXLName, Record<'scope', string>> {
  /** Names some cells. */
  addReference(name: string, address: string, replaceExisting: boolean): unknown
}

/** A defined name. */
export interface SheetXLName {
  /** The name. */
  getName(): string
  /** The sheet to which it is local. */
  getScope(): string | null
  /** `reference` if it names cells. */
  getType(): string
  /** What it stands for. */
  toJSON?(): Partial<Record<'ref', string>> | null
  /** Removes it. */
  delete?(): void
}

/** A sheet. */
export interface SheetXLSheet {
  /** Its name. */
  getName(): string
  /** Renames it. */
  setName(name: string): unknown
  /** Moves it. */
  setPosition(index: number): unknown
  /** Removes it. */
  delete(): void
  /** Some of its cells. */
  getRange(address: SheetXLCoords | string): SheetXLRange
  /** Its tables. */
  getTables(): SheetXLTables
}

/** The tables of a sheet. */
export interface SheetXLTables extends SheetXLCollection<SheetXLTable> {
  /** Makes a table. */
  add(address: SheetXLCoords, options: Record<'hasHeader', boolean>): SheetXLTable
}

/** A table. */
export interface SheetXLTable {
  /** Its name. */
  getName(): string
  /** Renames it. */
  setName(name: string): unknown
  /** All of its cells. */
  getRange(): SheetXLRange
  /** Its data rows. */
  getUsedRange(): SheetXLRange | null
  /** Its columns. */
  getColumns(): readonly Readonly<Record<'name', string>>[]
  /** Resizes it. */
  resize(address: SheetXLCoords): unknown
  /** Removes it, and keeps its cells. */
  convertToRange(): unknown
}

/** A rectangle of cells. */
export interface SheetXLRange {
  /** Where it lies. */
  getCoords(): SheetXLCoords
  /** Its first cell. */
  getCell(): SheetXLCell
  /** Its style. */
  getStyle(): SheetXLStyle
  /** Visits its filled cells. */
  forEach(visit: (value: unknown, context: SheetXLVisit) => undefined): unknown
  /** Writes a block. `textParser: false` keeps text as it is. */
  setValues(rows: never, options?: Record<'textParser', boolean>): unknown
  /** Inserts whole rows or columns. */
  insert(options: Record<'orientation', 'row' | 'column'>): unknown
  /** Deletes whole rows or columns. */
  delete(options: Record<'orientation', 'row' | 'column'>): unknown
}

/** A cell that `forEach` has reached. */
export interface SheetXLVisit {
  /** Where it lies. */
  getCoords(): Readonly<Record<'rowIndex' | 'colIndex', number>>
  /** The cell. */
  getCell(): SheetXLCell
}

/** A cell. */
export interface SheetXLCell {
  /** Its formula. */
  getFormulaText(): string | null
  /** Whether it is spilled into. */
  isSpillOverflow(): boolean
  /** What it shows. */
  toText(): string
  /** Its own style. */
  getStyle(): SheetXLStyle
}

/** A style. */
export interface SheetXLStyle {
  /** Its number format code. */
  getNumberFormat(): string
  /** Changes some fields; `null` resets one. */
  update(patch: object): unknown
  /** Its fields. */
  toJSON(): object | null
}
