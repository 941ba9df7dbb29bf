import type { CellValue } from 'sheetplan'
import { at, boxOf, contains, everyTag, Parts, unescapeText, type Tag } from './package-check/parts.js'

/** A cell as a reader that does not calculate sees it. `value` is undefined where no result is stored. */
export interface StoredCell {
  readonly value: CellValue | undefined
  /** The `t` of its formula, `normal` if that has none; undefined for a constant. */
  readonly formulaKind: string | undefined
  readonly formulaArea: string | undefined
}

export interface StoredSheet {
  readonly part: string
  readonly cells: ReadonlyMap<string, StoredCell>
}

/** Reads a file's sheets with none of Sheetplan's own reader, which could repeat a fault of its writer. */
export function readStoredSheets(bytes: Uint8Array): Map<string, StoredSheet> {
  const parts = new Parts(bytes, () => undefined)
  const [workbook = ''] = parts.linked('', 'officeDocument')
  const strings = at(parts.xml(parts.linked(workbook, 'sharedStrings')[0]), 'si').map(textOf)
  const sheets = new Map<string, StoredSheet>()
  for (const { attributes } of at(parts.xml(workbook), 'sheets', 'sheet')) {
    const link = parts.links(workbook).find(({ id }) => id === attributes['r:id'])
    if (link?.type !== 'worksheet' || link.part === undefined) continue
    const cells = new Map<string, StoredCell>()
    for (const cell of at(parts.xml(link.part), 'sheetData', 'row', 'c')) {
      const [formula] = at(cell, 'f')
      const formulaKind = formula && (formula.attributes.t ?? 'normal')
      cells.set(cell.attributes.r ?? '', {
        value: valueOf(cell, strings),
        formulaKind,
        formulaArea: formula?.attributes.ref,
      })
    }
    sheets.set(unescapeText(attributes.name ?? ''), { part: link.part, cells })
  }
  return sheets
}

/** The kind of the formula whose area takes in a cell, such as `array` or `dataTable`. */
export function formulaKindOver(sheet: StoredSheet | undefined, address: string): string | undefined {
  const cell = boxOf(address)
  for (const { formulaKind, formulaArea } of sheet?.cells.values() ?? []) {
    const area = formulaKind === 'shared' ? undefined : boxOf(formulaArea)
    if (area && cell && contains(area, cell)) return formulaKind
  }
  return undefined
}

function valueOf(cell: Tag, strings: readonly string[]): CellValue | undefined {
  const type = cell.attributes.t ?? 'n'
  if (type === 'inlineStr') return textOf(cell)
  const text = at(cell, 'v')[0]?.text
  if (text === undefined) return undefined
  if (type === 's') return strings[Number(text)]
  if (type === 'b') return text === '1'
  if (type === 'e') return { error: text }
  return type === 'n' ? (text === '' ? undefined : Number(text)) : unescapeText(text)
}

function textOf(tag: Tag): string {
  return unescapeText(
    everyTag(tag)
      .filter(({ name }) => name === 't')
      .map(({ text }) => text)
      .join(''),
  )
}
