import { formatAddress, formatArea, parseAddress, parseArea, type Area, type SheetArea } from '../grid/address.js'

/** Formulas name sheets without regard to case. */
export function sameSheetName(a: string, b: string): boolean {
  return a === b || a.toLowerCase() === b.toLowerCase()
}

/** Excel takes `Q1` for a cell, and anything that only starts like `R1` or `RC2` for one in R1C1 notation. */
export function readsAsReference(name: string): boolean {
  return parseAddress(name) !== undefined || /^(?:(?:r|c|rc)(?:\d|$)|(?:true|false)$)/i.test(name)
}

/** Quotes a sheet name for a formula, unless it is a plain identifier that cannot be taken for anything else. */
export function quoteSheetName(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) && !readsAsReference(name) ? name : `'${name.replaceAll("'", "''")}'`
}

/** The prefix, with its `!`, for one sheet or a 3-D span of sheets. */
export function formatSheetPrefix(sheetName: string, lastSheetName?: string): string {
  if (lastSheetName === undefined) return `${quoteSheetName(sheetName)}!`
  const span = `${sheetName}:${lastSheetName}`
  const plain = quoteSheetName(sheetName) === sheetName && quoteSheetName(lastSheetName) === lastSheetName
  return `${plain ? span : quoteSheetName(span)}!`
}

/** The prefix of a range ref in a plan's formula. Stored plans hold it, so it must never change; a run quotes it. */
export function formatPlanPrefix(name: string): string {
  const isLeftBare = /^[rc]\w+$/i.test(name) && !parseAddress(name) && !/^(r\d*c?\d*|c\d*)$/i.test(name)
  return isLeftBare ? `${name}!` : formatSheetPrefix(name)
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
