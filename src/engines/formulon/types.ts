/** A rectangle of cells, counted from 0, both ends included. */
export type FormulonRect = Readonly<Record<'firstRow' | 'firstCol' | 'lastRow' | 'lastCol', number>>

/** The part of a Formulon 0.19 workbook that the adapter uses. */
export interface FormulonHandleWorkbook {
  /** Tells this API from the older one. The adapter never calls it. */
  dispose(): void
  /** The sheets, in order. */
  listSheets(): readonly FormulonSheet[]
  /** Finds a sheet. */
  sheet(name: string): FormulonSheet
  /** Appends a sheet. */
  addSheet(name: string): FormulonSheet
  /** Removes a sheet. */
  removeSheet(name: string): void
  /** Calculates what is out of date. */
  recalc(): void
  /** Whether days count from 1904. */
  getDate1904?(): boolean
  /** The defined names. */
  listDefinedNames(): readonly FormulonName[]
  /** Sets a name. */
  setDefinedName(name: FormulonName): void
  /** Removes a name. */
  removeDefinedName(name: string): void
}

/** A defined name. */
export interface FormulonName {
  /** The name. */
  readonly name: string
  /** What it stands for. */
  readonly formula: string
  /** The index of the sheet to which it is local. */
  readonly scope?: number | null
}

/** A sheet of a Formulon 0.19 workbook. Spans of rows and columns include their last one. */
export interface FormulonSheet {
  /** Its name. */
  readonly name: string
  /** Its position. */
  readonly index: number
  /** Renames it. */
  rename(name: string): void
  /** Moves it before the sheet now at this position. */
  move(insertBefore: number): void
  /** Writes a number. */
  setNumber(row: number, col: number, value: number): void
  /** Writes text, which is never parsed. */
  setText(row: number, col: number, value: string): void
  /** Writes a boolean. */
  setBool(row: number, col: number, value: boolean): void
  /** Writes an error by its code. */
  setError(row: number, col: number, code: never): void
  /** Clears a cell. */
  setBlank(row: number, col: number): void
  /** Writes a formula. */
  setFormula(row: number, col: number, formula: string): void
  /** The filled cells of a rectangle. */
  listCells(rect: FormulonRect): readonly FormulonCell[]
  /** The spill that a cell belongs to. */
  getSpill(row: number, col: number): object | null
  /** Reads a cell's format. */
  getCellFormat(row: number, col: number): object
  /** Changes some fields of a format. */
  updateCellFormat(rect: FormulonRect, patch: object): void
  /** Inserts rows. */
  insertRows(first: number, last: number): void
  /** Deletes rows. */
  deleteRows(first: number, last: number): void
  /** Inserts columns. */
  insertColumns(first: number, last: number): void
  /** Deletes columns. */
  deleteColumns(first: number, last: number): void
  /** Its tables. */
  listTables(): readonly FormulonTable[]
  /** Makes a table of cells whose headers are in place. */
  addTable(
    table: Record<'range', FormulonRect> & Record<'name', string> & Record<'headerRow' | 'totalsRow', boolean>,
  ): unknown
  /** Removes a table, and keeps its cells. */
  removeTable(name: string): void
}

/** A filled cell of a Formulon 0.19 sheet. */
export interface FormulonCell {
  /** Row. */
  readonly row: number
  /** Column. */
  readonly col: number
  /** Its formula. */
  readonly formula: string | null
  /** Its value. */
  readonly value: unknown
}

/** A table of a Formulon 0.19 sheet. */
export interface FormulonTable {
  /** Describes it. */
  getProperties(): Readonly<
    Record<'name', string> &
      Record<'range', Readonly<Record<'rect', FormulonRect>>> &
      Record<'headerRow' | 'totalsRow', boolean> &
      Record<'columns', readonly Readonly<Record<'name', string>>[]>
  >
  /** Resizes it. */
  update(patch: Record<'range', FormulonRect> & Partial<Record<'headerRow' | 'totalsRow', boolean>>): void
}

/** How a call of the status API ended. */
export interface FormulonStatus {
  /** Whether it worked. */
  readonly ok: boolean
  /** Why not. */
  readonly message: string
}

/** Fields that come with a status. */
export type WithStatus<Fields> = Readonly<Fields & Record<'status', FormulonStatus>>

/** A bare number up to 0.11, and one with a status from 0.12. */
export type FormulonCount = number | WithStatus<Record<'value', number>>

/** A value of the status API. Only the field of its kind counts. */
export type FormulonValue = Readonly<
  Record<'kind' | 'number' | 'errorCode', number> & Record<'boolean', number | boolean> & Record<'text', string>
>

type AtCell<Result, Rest extends unknown[] = []> = (sheet: number, row: number, col: number, ...rest: Rest) => Result
type OnSpan = (sheet: number, start: number, count: number) => FormulonStatus
type Get = (index: number) => WithStatus<object>
type Add = (record: never) => WithStatus<Record<'index', number>>

/** The part of a Formulon workbook up to 0.18 that the adapter uses. The optional calls came in later versions. */
export interface FormulonStatusWorkbook {
  /** Counts the sheets. */
  sheetCount(): FormulonCount
  /** Names a sheet. */
  sheetName(sheet: number): WithStatus<Record<'value', string>>
  /** Appends a sheet. */
  addSheet(name: string): FormulonStatus
  /** Renames a sheet. */
  renameSheet(sheet: number, name: string): FormulonStatus
  /** Removes a sheet. */
  removeSheet(sheet: number): FormulonStatus
  /** Moves a sheet. */
  moveSheet(from: number, to: number): FormulonStatus
  /** Writes a number. */
  setNumber: AtCell<FormulonStatus, [value: number]>
  /** Writes text. */
  setText: AtCell<FormulonStatus, [value: string]>
  /** Writes a boolean. */
  setBool: AtCell<FormulonStatus, [value: boolean]>
  /** Writes an error by its code. */
  setError?: AtCell<FormulonStatus, [code: never]>
  /** Clears a cell. */
  setBlank: AtCell<FormulonStatus>
  /** Writes a formula. */
  setFormula: AtCell<FormulonStatus, [formula: string]>
  /** Reads a value. */
  getValue: AtCell<WithStatus<Record<'value', FormulonValue>>>
  /** Reads a formula. */
  getFormula?: AtCell<WithStatus<Record<'formula', string | null>>>
  /** Counts a sheet's stored cells. */
  cellCount(sheet: number): FormulonCount
  /** One of a sheet's stored cells. */
  cellAt(
    sheet: number,
    index: number,
  ): WithStatus<Partial<Omit<FormulonCell, 'value'> & Record<'value', FormulonValue>>>
  /** The spill that a cell belongs to. */
  spillInfo: AtCell<
    Readonly<
      Record<'engaged', boolean> &
        Record<'anchorRow' | 'anchorCol' | 'rows' | 'cols', number> &
        Partial<Record<'status', FormulonStatus>>
    >
  >
  /** Calculates what is out of date. */
  recalc(): FormulonStatus
  /** Counts the defined names. */
  definedNameCount(): FormulonCount
  /** One of the defined names. */
  definedNameAt(
    index: number,
  ): WithStatus<Partial<Record<'name' | 'formula', string> & Record<'localSheetId' | 'scope', number>>>
  /** Sets a name, or with an empty formula removes it. */
  setDefinedName(name: string, formula: string): FormulonStatus
  /** Counts the tables. */
  tableCount(): FormulonCount
  /** One of the tables. */
  tableAt(
    index: number,
  ): WithStatus<Partial<Record<'name' | 'displayName' | 'ref', string> & Record<'sheetIndex', number>>>
  /** Makes a table. */
  createTable?(
    table: Record<'sheetIndex', number> & Record<'ref' | 'name', string> & Record<'columns', string[]>,
  ): FormulonStatus | WithStatus<object>
  /** Resizes a table. */
  updateTable?(index: number, patch: Record<'ref', string>): FormulonStatus
  /** Removes a table. */
  removeTable?(index: number): FormulonStatus
  /** Inserts rows. */
  insertRows: OnSpan
  /** Deletes rows. */
  deleteRows: OnSpan
  /** Inserts columns. */
  insertCols: OnSpan
  /** Deletes columns. */
  deleteCols: OnSpan
  /** The index of a cell's format record. */
  getCellXfIndex: AtCell<WithStatus<Record<'xfIndex', number>>>
  /** Gives a cell a format record. */
  setCellXfIndex: AtCell<FormulonStatus, [index: number]>
  /** Reads a format record. */
  getCellXf(
    index: number,
  ): WithStatus<
    Record<'fontIndex' | 'fillIndex' | 'borderIndex' | 'numFmtId' | 'horizontalAlign' | 'verticalAlign', number> &
      Record<'wrapText', boolean>
  >
  /** Reads a font. */
  getFont: Get
  /** Reads a fill. */
  getFill: Get
  /** Reads a border. */
  getBorder?: Get
  /** Reads a number format. */
  getNumFmt(id: number): WithStatus<Record<'formatCode', string>>
  /** Registers a format record. */
  addXf: Add
  /** Registers a font. */
  addFont: Add
  /** Registers a fill. */
  addFill: Add
  /** Registers a border. */
  addBorder?: Add
  /** Registers a number format. */
  addNumFmt(code: string): WithStatus<Record<'numFmtId', number>>
}

/** A workbook of `@libraz/formulon`, in either of its APIs. */
export type FormulonWorkbook = FormulonHandleWorkbook | FormulonStatusWorkbook
