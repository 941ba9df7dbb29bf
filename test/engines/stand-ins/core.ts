import { createEmbeddedDriver } from '../../../src/workbook/driver.js'
import { OpenDocument } from '../../../src/workbook/open-document.js'
import { XlsxDocument } from '../../../src/workbook/xlsx/document.js'
import { formatAddress, rangeOfArea, WHOLE_SHEET } from '../../../src/grid/address.js'

/**
 * What every stand-in keeps its cells in: the embedded workbook, called synchronously. A stand-in adds its engine's
 * calls, their argument checks and their traps. It shows that a driver uses those calls as they are declared, and
 * nothing about how the real engine calculates.
 */
export async function createCore(sheetNames: string[]) {
  const open = new OpenDocument(XlsxDocument.blank(), {})
  await open.withEditor(() => undefined)
  const driver: any = createEmbeddedDriver(open)
  const formats: string[] = []

  const core = {
    apply(...ops: any[]) {
      driver.apply(ops)
      driver.recalculate()
    },
    layout: () => driver.describe(),
    sheetNames: (): string[] => driver.describe().sheetNames,
    cells: (sheetName: string, area = WHOLE_SHEET): any[] => driver.read({ ...area, sheetName }),
    cell: (sheetName: string, row: number, column: number) =>
      core.cells(sheetName, { top: row, left: column, bottom: row, right: column })[0],
    write(sheetName: string, row: number, column: number, content: any) {
      const at = { sheetName, address: formatAddress(row, column) }
      if (content?.formula) core.apply({ kind: 'setCellFormula', ...at, formula: content.formula.replace(/^=/, '') })
      else core.apply({ kind: 'setCellValue', ...at, value: content })
    },
    lines: (kind: string, sheetName: string, start: number, count: number) =>
      core.apply({ kind, sheetName, start, count }),
    name: (name: string, formula: string) =>
      core.apply({ kind: 'upsertDefinedName', name, value: { kind: 'formula', formula: formula.replace(/^=/, '') } }),
    table(name: string, area: any, totalsRow = false) {
      const columnNames = core.cells(area.sheetName, { ...area, bottom: area.top }).map(({ value }) => String(value))
      core.apply({
        kind: 'upsertTable',
        table: { name, ...rangeOfArea(area), columnNames, headerRow: true, totalsRow },
      })
    },
    /** An engine's own format record rides in the number format, so that it moves with its cell. */
    format(sheetName: string, row: number, column: number) {
      const [{ numberFormat }] = driver.readFormats({ sheetName, top: row, left: column, bottom: row, right: column })
      return numberFormat === null ? undefined : JSON.parse(formats[Number(JSON.parse(numberFormat))]!)
    },
    setFormat(sheetName: string, row: number, column: number, record: unknown) {
      const format = `"${formats.push(JSON.stringify(record)) - 1}"`
      core.apply({ kind: 'setCellFormat', sheetName, address: formatAddress(row, column), format })
    },
  }
  sheetNames.forEach((name, order) => core.apply({ kind: 'upsertSheet', name, order }))
  return core
}

export function insist(holds: unknown, message: string): asserts holds {
  if (!holds) throw new TypeError(message)
}

/** Merges a patch whose keys the engine has to know. `null` takes a key back to its default. */
export function patched(record: any, patch: any, defaults: any): any {
  const result = { ...record }
  for (const [key, value] of Object.entries(patch)) {
    insist(key in defaults && value !== undefined, `unknown or undefined key ${key}`)
    const isGroup = typeof defaults[key] === 'object' && defaults[key] !== null && !('kind' in defaults[key])
    result[key] = value === null ? defaults[key] : isGroup ? patched(record[key], value, defaults[key]) : value
  }
  return result
}
