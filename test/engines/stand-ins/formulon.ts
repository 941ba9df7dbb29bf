import { formatArea, parseArea } from '../../../src/grid/address.js'
import { createCore, insist, patched } from './core.js'

const errors = [
  '#NULL!',
  '#DIV/0!',
  '#VALUE!',
  '#REF!',
  '#NAME?',
  '#NUM!',
  '#N/A',
  '#GETTING_DATA',
  '#SPILL!',
  '#CALC!',
]
const areaOf = ({ firstRow, firstCol, lastRow, lastCol }: any) => ({
  top: firstRow,
  left: firstCol,
  bottom: lastRow,
  right: lastCol,
})
const rectOf = ({ top, left, bottom, right }: any) => ({
  firstRow: top,
  firstCol: left,
  lastRow: bottom,
  lastCol: right,
})
const bySide = (side: object) => ({ left: side, right: side, top: side, bottom: side })

/** The typed setters of both APIs. */
function setters(write: (content: unknown, ...at: any[]) => unknown, places: number) {
  const typed =
    (type: string, wrap = (value: any) => value) =>
    (...args: any[]) => {
      insist(args.length === places + 1 && typeof args[places] === type, `expected a ${type}`)
      return write(wrap(args[places]), ...args)
    }
  return {
    setNumber: typed('number'),
    setText: typed('string'),
    setBool: typed('boolean'),
    setError: typed('number', (code) => ({ formula: errors[code] })),
    setFormula: typed('string', (formula) => ({ formula })),
    setBlank: (...at: any[]) => write(null, ...at),
  }
}

const noColor = { kind: 0, argb: 0, theme: 0, tint: 0, indexed: 0 }
const plainFormat = {
  numberFormat: 'General',
  font: {
    name: 'Calibri',
    sizePt: 11,
    bold: null,
    italic: null,
    strike: null,
    underline: 0,
    color: { ...noColor, kind: 2, theme: 1 },
  },
  fill: { pattern: 0, foreground: noColor },
  border: bySide({ style: 0, color: noColor }),
  alignment: {
    horizontal: 0,
    vertical: 2,
    wrapText: false,
    indent: 0,
    shrinkToFit: false,
    textRotation: 0,
    readingOrder: 0,
    justifyLastLine: false,
  },
  protection: { locked: true, hidden: false },
}

/** The 0.19 API: handles, inclusive spans, and exceptions. */
export async function createFormulonStandIn(sheetNames: string[]) {
  const core = await createCore(sheetNames)
  const withColors = (patch: any) =>
    JSON.parse(JSON.stringify(patch), (_key, value) =>
      /^#[\dA-F]{6}$/i.test(value) ? { ...noColor, kind: 1, argb: Number.parseInt(`ff${value.slice(1)}`, 16) } : value,
    )

  function sheet(name: string): any {
    const index = core.sheetNames().indexOf(name)
    insist(index >= 0, `no such sheet ${name}`)
    const span = (kind: string) => (first: number, last: number) => {
      insist(first <= last, 'first > last')
      core.lines(kind, name, first, last - first + 1)
    }
    const getCellFormat = (row: number, col: number) => core.format(name, row, col) ?? plainFormat
    const table = ({ name: tableName, area, headerRow, totalsRow, columnNames }: any) => ({
      getProperties: () => ({
        name: tableName,
        range: { sheet: index, rect: rectOf(area) },
        headerRow,
        totalsRow,
        columns: columnNames.map((name: string) => ({ name })),
      }),
      update({ range }: any) {
        insist(range.lastCol - range.firstCol === area.right - area.left, 'a table keeps its column count')
        core.table(tableName, { sheetName: name, ...areaOf(range) }, totalsRow)
      },
    })
    return {
      name,
      index,
      rename: (newName: string) => core.apply({ kind: 'renameSheet', oldName: name, newName }),
      move: (before: number) => core.apply({ kind: 'upsertSheet', name, order: before > index ? before - 1 : before }),
      ...setters((content, row, col) => core.write(name, row, col, content), 2),
      listCells: (rect: any) =>
        core.cells(name, areaOf(rect)).map(({ row, column, formula, value }) => ({
          row,
          col: column,
          formula: formula ? `=${formula}` : null,
          value: value?.error ? { code: errors.indexOf(value.error) } : value,
        })),
      getSpill: (row: number, col: number) => (core.cell(name, row, col)?.spilled ? { blocked: false } : null),
      getCellFormat,
      updateCellFormat({ firstRow, firstCol, lastRow, lastCol }: any, patch: any) {
        insist(firstRow === lastRow && firstCol === lastCol && patch.numberFormat !== '', 'one cell, and a format code')
        core.setFormat(
          name,
          firstRow,
          firstCol,
          patched(getCellFormat(firstRow, firstCol), withColors(patch), plainFormat),
        )
      },
      insertRows: span('insertRows'),
      deleteRows: span('deleteRows'),
      insertColumns: span('insertColumns'),
      deleteColumns: span('deleteColumns'),
      listTables: () =>
        core
          .layout()
          .tables.filter(({ area }: any) => area.sheetName === name)
          .map(table),
      addTable: (input: any) => core.table(input.name, { sheetName: name, ...areaOf(input.range) }, input.totalsRow),
      removeTable: (tableName: string) => core.apply({ kind: 'deleteTable', name: tableName }),
    }
  }

  const listDefinedNames = () =>
    core.layout().names.map(({ name, formula }: any) => ({ name, formula: `=${formula}`, scope: null }))
  return {
    dispose: () => undefined,
    sheet,
    listSheets: () => core.sheetNames().map(sheet),
    addSheet(name: string) {
      insist(!core.sheetNames().includes(name), 'already exists')
      core.apply({ kind: 'upsertSheet', name, order: core.sheetNames().length })
      return sheet(name)
    },
    removeSheet: (name: string) => core.apply({ kind: 'deleteSheet', name }),
    recalc: () => undefined,
    listDefinedNames,
    setDefinedName: ({ name, formula }: any) => core.name(name, formula),
    removeDefinedName(name: string) {
      insist(
        listDefinedNames().some((other: any) => other.name === name),
        'not found',
      )
      core.apply({ kind: 'deleteDefinedName', name })
    },
  }
}

/** The status API as of 0.`minor`: a failure is only a status, and results are stale until `recalc`. */
export async function createFormulonStatusStandIn(sheetNames: string[], minor: number) {
  const core = await createCore(sheetNames)
  const status = { ok: true, status: 0, message: '', context: '' }
  const nameOf = (sheet: number) => core.sheetNames()[sheet] ?? (insist(false, 'sheet index out of range') as never)
  const count = (value: number) => (minor < 12 ? value : { status, value })
  const lists: any = {
    Font: [
      { name: 'Calibri', size: 11, bold: false, italic: false, strike: false, underline: 0, colorArgb: 0xff000000 },
    ],
    Fill: [{ pattern: 0, fgArgb: 0, bgArgb: 0 }],
    Border: [{ ...bySide({ style: 0, colorArgb: 0 }), diagonalUp: false }],
    Xf: [
      {
        fontIndex: 0,
        fillIndex: 0,
        borderIndex: 0,
        numFmtId: 0,
        horizontalAlign: 0,
        verticalAlign: 2,
        wrapText: false,
      },
    ],
  }
  const codes = ['General']
  let isStale = false

  const action =
    (run: (...args: any[]) => unknown) =>
    (...args: any[]) => {
      try {
        run(...args)
        isStale = true
        return status
      } catch (error) {
        return { ok: false, status: 2, message: (error as Error).message, context: '' }
      }
    }
  const add = (list: any[]) => (record: any) => {
    insist(Object.keys(record).sort().join() === Object.keys(list[0]).sort().join(), 'a record needs all of its fields')
    return { status, index: list.push(record) - 1 }
  }
  function valueOf(cell: any) {
    const value = isStale && cell?.formula ? 'stale' : (cell?.value ?? null)
    const kind = value === null ? 0 : { number: 1, boolean: 2, string: 3, object: 4 }[typeof value]
    return {
      kind,
      number: kind === 1 ? value : 0,
      boolean: Number(value === true),
      text: kind === 3 ? value : '',
      errorCode: kind === 4 ? errors.indexOf(value.error) : 0,
    }
  }
  const stored = (sheet: number) =>
    core
      .cells(nameOf(sheet))
      .filter(({ spilled }) => !spilled)
      .reverse()
  const formulaOf = (cell: any) => (cell?.formula ? `=${cell.formula}` : null)
  const lines = (kind: string) => action((sheet, start, length) => core.lines(kind, nameOf(sheet), start, length))
  const tableAt = (index: number) => core.layout().tables[index]
  const writers = setters((content, sheet, row, col) => core.write(nameOf(sheet), row, col, content), 3)

  return {
    delete: () => undefined,
    sheetCount: () => count(core.sheetNames().length),
    sheetName: (sheet: number) => ({ status, value: nameOf(sheet) }),
    addSheet: action((name) => core.apply({ kind: 'upsertSheet', name, order: core.sheetNames().length })),
    renameSheet: action((sheet, newName) => core.apply({ kind: 'renameSheet', oldName: nameOf(sheet), newName })),
    removeSheet: action((sheet) => core.apply({ kind: 'deleteSheet', name: nameOf(sheet) })),
    moveSheet: action((from, order) => core.apply({ kind: 'upsertSheet', name: nameOf(from), order })),
    ...Object.fromEntries(Object.entries(writers).map(([name, write]) => [name, action(write)])),
    getValue: (sheet: number, row: number, col: number) => ({
      status,
      value: valueOf(core.cell(nameOf(sheet), row, col)),
    }),
    cellCount: (sheet: number) => count(stored(sheet).length),
    cellAt(sheet: number, index: number) {
      const cell = stored(sheet)[index]
      return { status, row: cell.row, col: cell.column, formula: formulaOf(cell), value: valueOf(cell) }
    },
    spillInfo(sheet: number, row: number, col: number) {
      const isSpilled = (down: number, across: number) => core.cell(nameOf(sheet), row + down, col + across)?.spilled
      let [rows, cols] = [1, 1]
      while (isSpilled(rows, 0)) rows++
      while (isSpilled(0, cols)) cols++
      const engaged = isSpilled(0, 0) || (Boolean(core.cell(nameOf(sheet), row, col)?.formula) && rows * cols > 1)
      return { engaged, anchorRow: row, anchorCol: col, rows, cols }
    },
    recalc: () => ((isStale = false), status),
    definedNameCount: () => count(core.layout().names.length),
    definedNameAt(index: number) {
      const { name, formula } = core.layout().names[index]
      return { status, name, formula: minor < 15 ? `=${formula}` : formula }
    },
    setDefinedName: action((name, formula) =>
      formula ? core.name(name, formula) : core.apply({ kind: 'deleteDefinedName', name }),
    ),
    tableCount: () => count(core.layout().tables.length),
    tableAt(index: number) {
      const { name, area } = tableAt(index)
      return {
        status,
        name,
        displayName: name,
        ref: formatArea(area),
        sheetIndex: core.sheetNames().indexOf(area.sheetName),
      }
    },
    insertRows: lines('insertRows'),
    deleteRows: lines('deleteRows'),
    insertCols: lines('insertColumns'),
    deleteCols: lines('deleteColumns'),
    getCellXfIndex: (sheet: number, row: number, col: number) => ({
      status,
      xfIndex: core.format(nameOf(sheet), row, col) ?? 0,
    }),
    setCellXfIndex: action((sheet, row, col, index) => core.setFormat(nameOf(sheet), row, col, index)),
    getCellXf: (index: number) => ({ status, ...lists.Xf[index] }),
    getNumFmt: (id: number) => ({ status, numFmtId: id, formatCode: codes[id] }),
    addNumFmt: (code: string) => ({ status, numFmtId: codes.push(code) - 1 }),
    addXf: add(lists.Xf),
    ...Object.fromEntries(
      ['Font', 'Fill', 'Border'].flatMap((part) => [
        [`get${part}`, (index: number) => ({ status, ...lists[part][index] })],
        [`add${part}`, add(lists[part])],
      ]),
    ),
    ...(minor >= 13 && {
      getFormula: (sheet: number, row: number, col: number) => ({
        status,
        formula: formulaOf(core.cell(nameOf(sheet), row, col)),
      }),
      createTable: action(({ sheetIndex, ref, name }) =>
        core.table(name, { sheetName: nameOf(sheetIndex), ...parseArea(ref) }),
      ),
      updateTable: action((index, { ref }) =>
        core.table(tableAt(index).name, { ...tableAt(index).area, ...parseArea(ref) }),
      ),
      removeTable: action((index) => core.apply({ kind: 'deleteTable', name: tableAt(index).name })),
    }),
  } as any
}
