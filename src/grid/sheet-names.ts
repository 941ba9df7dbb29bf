import { formatAddress, formatArea, parseAddress, parseArea, type Area, type SheetArea } from './address.js'

/** Quotes a sheet name for a formula, unless it is a plain identifier that cannot be taken for anything else. */
export function quoteSheetName(name: string): string {
  const plain = /^[A-Za-z_]\w*$/.test(name) && !parseAddress(name) && !/^(r\d*c?\d*|c\d*|true|false)$/i.test(name)
  return plain ? name : `'${name.replaceAll("'", "''")}'`
}

export function unquoteSheetName(text: string): string {
  return /^'.*'$/s.test(text) ? text.slice(1, -1).replaceAll("''", "'") : text
}

/** Why Excel would refuse this sheet name, if it would. */
export function sheetNameFault(name: string): string | undefined {
  if (name.trim() === '') return 'it is blank'
  if (name.length > 31) return 'it is longer than 31 characters'
  if (/[\\/?*[\]:\p{Cc}]/u.test(name)) return 'it holds a control character or one of \\ / ? * [ ] :'
  if (name.startsWith("'") || name.endsWith("'")) return 'it starts or ends with an apostrophe'
  return undefined
}

export function formatSheetCell(sheetName: string, row: number, column: number): string {
  return `${quoteSheetName(sheetName)}!${formatAddress(row, column)}`
}

export function formatSheetArea(area: SheetArea): string {
  return `${quoteSheetName(area.sheetName)}!${formatArea(area)}`
}

/** Reads `'P&L'!A1:B2`, or an area with no sheet. */
export function parseSheetArea(text: string): (Area & { readonly sheetName?: string }) | undefined {
  const bang = text.lastIndexOf('!')
  const area = parseArea(text.slice(bang + 1).trim())
  if (!area || bang < 0) return area
  return { sheetName: unquoteSheetName(text.slice(0, bang).trim()), ...area }
}
