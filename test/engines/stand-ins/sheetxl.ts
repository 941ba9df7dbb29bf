import { heightOf, parseArea, widthOf, MAX_COLUMNS, MAX_ROWS } from '../../../src/grid/address.js'
import { createCore, insist, patched } from './core.js'

const areaOf = ({ rowStart, colStart, rowEnd, colEnd }: any) => ({
  top: rowStart,
  left: colStart,
  bottom: rowEnd,
  right: colEnd,
})
const keys = (names: string) => Object.fromEntries(names.split(' ').map((name) => [name, null]))
const plainStyle = {
  ...keys('numberFormat fill'),
  font: keys('family size weight style underline strike fill'),
  alignment: keys('horizontal vertical overflow indent justifyLastLine'),
  border: keys('left right top bottom'),
}

/** As typed input is parsed. */
function parsed(text: string) {
  if (text.startsWith("'")) return text.slice(1)
  if (text.startsWith('=')) return { formula: text }
  return /^(true|false)$/i.test(text)
    ? /^t/i.test(text)
    : text.trim() !== '' && !Number.isNaN(Number(text))
      ? Number(text)
      : text
}

/** With `parsesFormulasAlways`, `textParser: false` does not stop a formula, which the declarations leave open. */
export async function createSheetXLStandIn(sheetNames: string[], { parsesFormulasAlways = false } = {}) {
  const core = await createCore(sheetNames)
  let [status, isStale] = ['off', true]
  const change = <T>(result: T) => ((isStale = true), result)
  const collection = (items: any[]) => ({
    getItems: (filter?: any) => (filter?.visibility ? [] : items),
    getByName: (name: string) => items.find((item) => item.getName().toLowerCase() === name.toLowerCase()) ?? null,
  })

  function range(sheetName: string, area: any): any {
    const { top, left, bottom, right } = area
    const style = () => core.format(sheetName, top, left) ?? plainStyle
    const getStyle = () => ({
      getNumberFormat: () => style().numberFormat ?? 'General',
      toJSON: () => JSON.parse(JSON.stringify(style(), (_key, value) => value ?? undefined)),
      update: (patch: any) => core.setFormat(sheetName, top, left, patched(style(), patch, plainStyle)),
    })
    const cell = (found: any) => ({
      getFormulaText: () => (found?.formula ? `=${found.formula}` : null),
      isSpillOverflow: () => found?.spilled === true,
      toText: () => String(found?.value ?? ''),
      getStyle,
    })
    const lines =
      (verb: string) =>
      ({ orientation }: any) => {
        const isRows = orientation === 'row'
        insist(
          isRows ? widthOf(area) === MAX_COLUMNS : orientation === 'column' && heightOf(area) === MAX_ROWS,
          'whole lines',
        )
        change(
          core.lines(
            verb + (isRows ? 'Rows' : 'Columns'),
            sheetName,
            isRows ? top : left,
            isRows ? heightOf(area) : widthOf(area),
          ),
        )
      }
    return {
      getCoords: () => ({ rowStart: top, colStart: left, rowEnd: bottom, colEnd: right }),
      getCell: () => cell(core.cell(sheetName, top, left)),
      getStyle,
      forEach(visit: any) {
        for (const found of core.cells(sheetName, area)) {
          const error =
            found.value?.error &&
            Object.assign(new Error(), { isFormulaError: true, getLabel: () => found.value.error })
          const value = isStale && found.formula ? 'stale' : (error ?? found.value)
          visit(value, {
            getCoords: () => ({ rowIndex: found.row, colIndex: found.column }),
            getCell: () => cell(found),
          })
        }
      },
      setValues(rows: any[][], { textParser = true, ...unknown }: any = {}) {
        insist(rows.length === heightOf(area) && rows[0]!.length === widthOf(area), 'a smaller block would repeat')
        insist(Object.keys(unknown).length === 0, 'unknown option')
        for (const [i, values] of rows.entries()) {
          for (const [j, value] of values.entries()) {
            const parses = typeof value === 'string' && (textParser || (parsesFormulasAlways && value.startsWith('=')))
            change(core.write(sheetName, top + i, left + j, parses ? parsed(value) : value))
          }
        }
      },
      insert: lines('insert'),
      delete: lines('delete'),
    }
  }

  const table = ({ name, area, columnNames, totalsRow }: any) => ({
    getName: () => name,
    getRange: () => range(area.sheetName, area),
    getUsedRange: () => range(area.sheetName, { ...area, top: area.top + 1, bottom: area.bottom - Number(totalsRow) }),
    getColumns: () => columnNames.map((name: string) => ({ name })),
    resize: (coords: any) => change(core.table(name, { ...area, ...areaOf(coords) }, totalsRow)),
    convertToRange: () => change(core.apply({ kind: 'deleteTable', name })),
  })

  const sheet = (name: string) => ({
    getName: () => name,
    setName: (newName: string) => change(core.apply({ kind: 'renameSheet', oldName: name, newName })),
    setPosition: (order: number) => core.apply({ kind: 'upsertSheet', name, order }),
    delete: () => change(core.apply({ kind: 'deleteSheet', name })),
    getRange: (address: any) => range(name, typeof address === 'string' ? parseArea(address) : areaOf(address)),
    getTables: () => ({
      ...collection(
        core
          .layout()
          .tables.filter(({ area }: any) => area.sheetName === name)
          .map(table),
      ),
      add(coords: any, options: any) {
        insist(options?.hasHeader === true, 'the header would be guessed')
        return { setName: (tableName: string) => core.table(tableName, { sheetName: name, ...areaOf(coords) }) }
      },
    }),
  })

  const named = ({ name, formula }: any) => ({
    getName: () => name,
    getScope: () => null,
    getType: () => 'reference',
    toJSON: () => ({ name, ref: formula }),
    delete: () => change(core.apply({ kind: 'deleteDefinedName', name })),
  })

  return {
    getSheets: () => collection(core.sheetNames().map(sheet)),
    addSheet: ({ name, index }: any) => core.apply({ kind: 'upsertSheet', name, order: index }),
    getNames() {
      const names = collection(core.layout().names.map(named))
      function addReference(name: string, address: string, replaceExisting: boolean) {
        insist(
          address.includes('!') && (replaceExisting || !names.getByName(name)),
          'not a range, or the name is taken',
        )
        change(core.name(name, address))
      }
      return { ...names, addReference }
    },
    getCalculation: () => ({
      getStatus: () => status,
      start: async () => void (status = 'ready'),
      ready: async () => void (isStale = status === 'off'),
    }),
  } as any
}
